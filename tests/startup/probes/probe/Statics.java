package probe;

import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import sun.misc.Unsafe;

/** Initialises the classes that a file lists, and prints the plain values in their static fields. It needs no option. */
public class Statics {
    public static void main(String[] arguments) throws Exception {
        Field instance = Unsafe.class.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        Unsafe unsafe = (Unsafe) instance.get(null);
        StringBuilder lines = new StringBuilder();
        for (String name : Files.readAllLines(Path.of(arguments[0]))) {
            for (Field field : fieldsOf(name)) {
                Object value = Modifier.isStatic(field.getModifiers()) ? valueOf(unsafe, field) : null;
                if (value == null) continue;
                lines.append(name).append('.').append(field.getName()).append(' ');
                lines.append(value.toString().replace("\n", "\\n")).append('\n');
            }
        }
        System.out.print(lines);
    }

    private static Field[] fieldsOf(String name) {
        try {
            Class<?> type = Class.forName(name);
            return type.isRecord() ? new Field[0] : type.getDeclaredFields();
        } catch (ClassNotFoundException | LinkageError absent) {
            return new Field[0];
        }
    }

    /** A number that is not final is mostly a count of what the VM has done so far. */
    private static Object valueOf(Unsafe unsafe, Field field) {
        Object base = unsafe.staticFieldBase(field);
        long offset = unsafe.staticFieldOffset(field);
        Class<?> type = field.getType();
        if (type == boolean.class) return unsafe.getBoolean(base, offset);
        if (type == int.class && Modifier.isFinal(field.getModifiers())) return unsafe.getInt(base, offset);
        if (type == long.class) return unsafe.getLong(base, offset);
        if (type.isPrimitive()) return null;
        Object value = unsafe.getObject(base, offset);
        boolean isPlain = value instanceof String || value instanceof Charset || value instanceof Locale
            || value instanceof File || value instanceof Path || value instanceof AtomicLong;
        return isPlain ? value : null;
    }
}
