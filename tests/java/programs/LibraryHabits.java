import java.lang.invoke.MethodHandles;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** What no specification promises, or few programs need, and libraries rely on all the same. */
public class LibraryHabits {
    static short setting = 12;

    static class Lazy {
        static { System.out.println("Lazy is initialised"); }
        static int answer() { return 42; }
    }

    /** Has the fields of AccessibleObject, which reflection hides. */
    static class Twin { boolean override; Object cache; }

    public static class Missing {}
    public static class Tolerant implements IntSupplier {
        Missing neverCalled(Missing given) { return given != null ? given : new Missing(); }
        public int getAsInt() { return 7; }
    }

    static long collections() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream().mapToLong(GarbageCollectorMXBean::getCollectionCount).sum();
    }

    static void throughUnsafe() throws ReflectiveOperationException {
        Class<?> type = Class.forName("sun.misc.Unsafe");
        Field instance = type.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        Object unsafe = instance.get(null);
        Field field = LibraryHabits.class.getDeclaredField("setting");
        Object base = type.getMethod("staticFieldBase", Field.class).invoke(unsafe, field);
        Object offset = type.getMethod("staticFieldOffset", Field.class).invoke(unsafe, field);
        System.out.println(type.getMethod("getShort", Object.class, long.class).invoke(unsafe, base, offset));

        Method hidden = String.class.getDeclaredMethod("isLatin1");
        offset = type.getMethod("objectFieldOffset", Field.class).invoke(unsafe, Twin.class.getDeclaredField("override"));
        type.getMethod("putBoolean", Object.class, long.class, boolean.class).invoke(unsafe, hidden, offset, true);
        System.out.println(hidden.invoke("plain"));
    }

    public static void main(String[] arguments) throws Exception {
        System.out.println(IntStream.range(0, 50_000).allMatch(i -> System.identityHashCode(new int[0]) >= 0));
        IntSupplier answer = Lazy::answer;
        System.out.println("Lazy is only referred to");
        System.out.println(answer.getAsInt());

        byte[] bytes = ClassLoader.getSystemResourceAsStream("LibraryHabits$Tolerant.class").readAllBytes();
        Class<?> tolerant = new ClassLoader(null) { Class<?> defined = defineClass(null, bytes, 0, bytes.length); }.defined;
        System.out.println(((IntSupplier) tolerant.getConstructor().newInstance()).getAsInt());

        long before = collections();
        System.gc();
        System.out.println(collections() > before);
        throughUnsafe();
        System.out.println(MethodHandles.lookup().findStaticVarHandle(LibraryHabits.class, "setting", short.class).describeConstable());
    }
}
