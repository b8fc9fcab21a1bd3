import java.lang.annotation.*;
import java.lang.reflect.Array;
import java.nio.file.*;
import jdk.internal.org.objectweb.asm.*;

/** `Limits CASE SIZE` does something of that size, with `-Dstack` bytes of stack, and prints the result or the error. */
public class Limits implements Opcodes {
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Nested {}

    static String[] above(int level) {
        return level == 0 ? null : new String[] {"Level" + (level - 1)};
    }

    static byte[] level(int level, boolean isInterface) {
        String superclass = isInterface || level == 0 ? Assembly.OBJECT : above(level)[0];
        return Assembly.bytesOf("Level" + level, isInterface ? ACC_INTERFACE | ACC_ABSTRACT : 0, superclass,
            isInterface ? above(level) : null, writer -> {
                if (level == 0) writer.visitField(ACC_PUBLIC | ACC_STATIC | ACC_FINAL, "root", "I", null, 42);
            });
    }

    /** Defined from the top, so it is initialising and looking up a field that must go all the way. */
    static int hierarchy(int depth, boolean isInterface) throws Throwable {
        Assembly loader = new Assembly();
        for (int i = 0; i < depth; i++) loader.define(level(i, isInterface));
        String last = above(depth)[0];
        Class.forName(last, true, loader);
        return readRoot(loader, last);
    }

    static int readRoot(Assembly loader, String last) throws Throwable {
        return Assembly.call(loader.define("User", Assembly.OBJECT, writer -> Assembly.method(writer, "run", code -> {
            code.visitFieldInsn(GETSTATIC, last, "root", "I");
            code.visitVarInsn(ISTORE, 0);
        })), "run", 0);
    }

    /** Each interface extends the two before it, so the paths to the top are beyond counting. */
    static int diamonds(int depth) throws Throwable {
        Assembly loader = new Assembly();
        for (int i = 0; i < depth; i++) {
            String[] parents = i < 2 ? null : new String[] {"Level" + (i - 1), "Level" + (i - 2)};
            loader.define(Assembly.bytesOf("Level" + i, ACC_INTERFACE | ACC_ABSTRACT, Assembly.OBJECT, parents, writer -> {}));
        }
        return readRoot(loader, above(depth)[0]);
    }

    /** The boot loader runs no Java code between one class and its superclass. The folder must be on its path. */
    static String bootHierarchy(int depth) throws Exception {
        for (int i = 0; i < depth; i++) Files.write(Path.of(System.getProperty("folder"), "Level" + i + ".class"), level(i, false));
        return Class.forName(above(depth)[0], true, null).getName();
    }

    static int annotations(int depth) {
        Class<?> annotated = new Assembly().define("Annotated", Assembly.OBJECT, writer -> {
            AnnotationVisitor[] open = new AnnotationVisitor[depth];
            open[0] = writer.visitAnnotation("LLimits$Nested;", true);
            for (int i = 1; i < depth; i++) open[i] = open[i - 1].visitAnnotation("value", "LLimits$Nested;");
            for (AnnotationVisitor each : open) each.visitEnd();
        });
        return annotated.getAnnotations().length;
    }

    static int method(int branches) throws Throwable {
        Class<?> large = new Assembly().define("Large", Assembly.OBJECT,
            writer -> Assembly.method(writer, "run", code -> Assembly.branches(code, branches)));
        int sum = 0;
        for (int i = 0; i < 3000; i++) sum += Assembly.call(large, "run", i);
        return sum;
    }

    /** Each field is set from the method of the same name. */
    static int members(int count) throws Throwable {
        return Assembly.call(new Assembly().define("Wide", Assembly.OBJECT, writer -> {
            for (int i = 0; i < count; i++) {
                int step = i;
                writer.visitField(ACC_STATIC, "member" + i, "I", null, null);
                Assembly.method(writer, "member" + i, code -> code.visitIincInsn(0, step));
            }
            Assembly.method(writer, "run", code -> {
                code.visitInsn(ICONST_0);
                for (int i = 0; i < count; i++) {
                    code.visitMethodInsn(INVOKESTATIC, "Wide", "member" + i, "(I)I", false);
                    code.visitFieldInsn(PUTSTATIC, "Wide", "member" + i, "I");
                    code.visitFieldInsn(GETSTATIC, "Wide", "member" + i, "I");
                }
                code.visitVarInsn(ISTORE, 0);
            });
        }), "run", 0);
    }

    static String stack(long size) throws InterruptedException {
        Thread thread = new Thread(null, null, "", size);
        thread.start();
        thread.join();
        return "ran";
    }

    static Object attempt(String name, long size) {
        try {
            return switch (name) {
                case "classes" -> hierarchy((int) size, false);
                case "interfaces" -> hierarchy((int) size, true);
                case "diamonds" -> diamonds((int) size);
                case "boot" -> bootHierarchy((int) size);
                case "annotations" -> annotations((int) size);
                case "method" -> method((int) size);
                case "members" -> members((int) size);
                case "dimensions" -> Array.newInstance(int.class, new int[(int) size]).getClass().getName().length();
                case "array" -> new long[(int) size].length;
                case "stack" -> stack(size);
                default -> throw new AssertionError(name);
            };
        } catch (Throwable thrown) {
            return thrown.getClass().getName();
        }
    }

    public static void main(String[] arguments) {
        Runnable report = () -> System.out.println(attempt(arguments[0], Long.parseLong(arguments[1])));
        new Thread(null, report, "limits", Long.getLong("stack", 0)).start();
    }
}
