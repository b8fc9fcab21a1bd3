import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/** Traces name the right methods and lines, inlined or not, and leave out the frames that HotSpot hides. */
public class StackTraces {
    static class Custom extends RuntimeException {
        Custom() { super("custom"); }
    }

    static class Failing {
        static { inner(0); }
    }

    StackTraces() {
        inner(0);
    }

    static int inner(int i) {
        if (i == 0) throw new Custom();
        return 100 / (i + 1);
    }

    static int middle(int i) { return inner(i) + 1; }
    static int outer(int i) { return middle(i) + 1; }

    /** The walk reads its later batches after other walks have come and gone. */
    static long walkFrom(int depth) {
        if (depth > 0) return walkFrom(depth - 1);
        return StackWalker.getInstance().walk(frames -> frames.mapToLong(
            frame -> frame.getLineNumber() + StackWalker.getInstance().walk(inner -> inner.limit(2).count())).sum());
    }

    interface Action { void run() throws Throwable; }

    static void trace(Action action) {
        try {
            action.run();
        } catch (Throwable thrown) {
            thrown.printStackTrace(System.out);
        }
    }

    public static void main(String[] arguments) {
        trace(() -> outer(0));
        trace(StackTraces::new);
        trace(Failing::new);
        trace(() -> List.of(0).forEach(StackTraces::outer));
        trace(() -> System.arraycopy(arguments, 0, arguments, 0, 1));
        trace(() -> StackTraces.class.getDeclaredMethod("outer", int.class).invoke(null, 0));
        trace(() -> MethodHandles.lookup()
            .findStatic(StackTraces.class, "outer", MethodType.methodType(int.class, int.class))
            .invoke(0));
        trace(() -> {
            for (int i = 5_000_000; ; i--) outer(i);
        });
        trace(() -> outer(-1));
        trace(() -> System.out.println(List.of(Thread.currentThread().getStackTrace())));
        trace(() -> StackWalker.getInstance().forEach(System.out::println));
        System.out.println(walkFrom(500));
    }
}
