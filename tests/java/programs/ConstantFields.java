import java.lang.invoke.*;
import java.lang.reflect.Field;
import java.util.function.IntSupplier;

/** Fields and call sites that hot code has come to treat as constants, and that then change under it. */
public class ConstantFields {
    static final int HOT = 60_000;

    static class Settings {
        final int limit;
        final String name;

        Settings(int limit, String name) {
            this.limit = limit;
            this.name = name;
        }
    }

    static int byBytecode = 3, byReflection = 5, byUnsafe = 7, byVarHandle = 11, bySetter = 13, byThread = 17;
    static String lazy;
    static Settings settings = new Settings(19, "first");
    static final MutableCallSite SITE = new MutableCallSite(MethodHandles.constant(int.class, 23));
    static final MethodHandle INVOKER = SITE.dynamicInvoker();
    static final SwitchPoint POINT = new SwitchPoint();
    static final MethodHandle SWITCHED =
            POINT.guardWithTest(MethodHandles.constant(int.class, 29), MethodHandles.constant(int.class, 31));

    interface Change {
        void make() throws Throwable;
    }

    static int call(MethodHandle handle) {
        try {
            return (int) handle.invokeExact();
        } catch (Throwable thrown) {
            throw new AssertionError(thrown);
        }
    }

    static int everything() {
        int fields = byBytecode + byReflection + byUnsafe + byVarHandle + bySetter + byThread;
        return fields + (lazy == null ? 0 : 100) + settings.limit + settings.name.length() + call(INVOKER) + call(SWITCHED);
    }

    /** The change comes from a call that is made on every round, so the frame is still optimised when it does. */
    static long sumAround(IntSupplier[] steps) {
        long sum = 0;
        for (int round = 0; round < HOT; round++) {
            sum += everything();
            sum += steps[round == HOT - 10 ? 3 : round % 3].getAsInt();
            sum += everything();
        }
        return sum;
    }

    static void check(String what, Change change) {
        IntSupplier changing = () -> {
            try {
                change.make();
                return 0;
            } catch (Throwable thrown) {
                throw new AssertionError(thrown);
            }
        };
        System.out.println(what + " " + sumAround(new IntSupplier[] {() -> 0, () -> 1, () -> 2, changing}));
    }

    static Field field(Class<?> holder, String name) throws Exception {
        Field field = holder.getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }

    public static void main(String[] args) throws Throwable {
        sun.misc.Unsafe unsafe = (sun.misc.Unsafe) field(sun.misc.Unsafe.class, "theUnsafe").get(null);
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        Class<?> self = ConstantFields.class;
        check("nothing", () -> {});
        check("bytecode", () -> byBytecode = 1000);
        check("null", () -> lazy = "set");
        check("reflection", () -> field(self, "byReflection").setInt(null, 2000));
        check("unsafe", () -> {
            Field field = field(self, "byUnsafe");
            unsafe.putInt(unsafe.staticFieldBase(field), unsafe.staticFieldOffset(field), 3000);
        });
        check("var handle", () -> lookup.findStaticVarHandle(self, "byVarHandle", int.class).set(4000));
        check("setter", () -> lookup.findStaticSetter(self, "bySetter", int.class).invoke(5000));
        check("thread", () -> {
            Thread writer = new Thread(() -> byThread = 6000);
            writer.start();
            writer.join();
        });
        check("final int", () -> field(Settings.class, "limit").setInt(settings, 7000));
        check("final reference", () -> field(Settings.class, "name").set(settings, "a longer name"));
        check("switch point", () -> SwitchPoint.invalidateAll(new SwitchPoint[] {POINT}));
        for (int target = 0; target < 8; target++) {
            MethodHandle next = MethodHandles.constant(int.class, target * 100);
            check("call site", () -> SITE.setTarget(next));
        }
    }
}
