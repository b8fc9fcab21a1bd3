import java.lang.reflect.*;
import java.nio.ByteBuffer;
import java.util.*;

/** The Java half of natives.c. Each step prints what it sees. */
public class Natives {
    interface Named {
        default String name() { return "default"; }
    }

    static class Base implements Named {
        String describe() { return "base"; }
        private String secret() { return "base's secret"; }
    }

    static class Derived extends Base {
        @Override String describe() { return "derived"; }
        String secret() { return "derived's secret"; }
    }

    static class Values {
        boolean z; byte b; char c; short s; int i; long j; float f; double d; Object l;
        static boolean Z; static byte B; static char C; static short S; static int I; static long J;
        static float F; static double D; static Object L;

        Values(boolean z, byte b, char c, short s, int i, long j, float f, double d, Object l) {
            this.z = z; this.b = b; this.c = c; this.s = s; this.i = i; this.j = j; this.f = f; this.d = d; this.l = l;
        }

        boolean z() { return z; }
        byte b() { return b; }
        char c() { return c; }
        short s() { return s; }
        int i() { return i; }
        long j() { return j; }
        float f() { return f; }
        double d() { return d; }

        @Override public String toString() {
            return List.of(z, b, (int) c, s, i, j, f, d, l) + " " + Arrays.asList(Z, B, (int) C, S, I, J, F, D, L);
        }
    }

    public static class Defined {}

    static native String manyArguments(byte b, double d1, char c, float f1, short s, double d2, int i, double d3, long j,
        double d4, boolean z, double d5, String l, double d6, int i2, double d7, float f2, double d8);
    static native int overloaded(int x);
    static native int overloaded(int[] x, String y);
    static native int größe_1();
    static native boolean nonZeroByte();
    static native int registered();
    static native void unregister();
    synchronized native boolean holdsOwnLock();
    static native void fieldsAndCalls();
    static native void dispatch(Base derived);
    static native void strings(String text);
    static native void arrays(int[] numbers, String[] texts);
    static native void criticalArrays(int[] numbers);
    static native void failures();
    static native void throwAndCallBack();
    static native int recurse(int depth);
    static native void references();
    static native int walk(Object[] ring, int steps);
    static native Object reflection(Method method, Field field);
    static native Class<?> define(ClassLoader loader, byte[] bytes);
    static native ByteBuffer buffers(ByteBuffer direct, ByteBuffer onHeap);
    static native int useStack(int kilobytes);
    static native void runThreads(Object lock);

    static native void rewrite(Object holder, String name, int value, Object text);
    static native void leaveDetachingToDestructor();

    static class Constants {
        static final Constants INSTANCE = new Constants();
        static int SHARED = 1;
        static Object TEXT = new String("a");
        final int own = Integer.parseInt("10");

        static int sum() { return SHARED + INSTANCE.own + ((String) TEXT).length(); }

        static long sumWhenHot() {
            long total = 0;
            for (int i = 0; i < 100_000; i++) total += sum();
            return total;
        }
    }

    /** Fields that only their initialisers have written, and that optimised code has therefore folded. */
    public static class Rewriting {
        public static void main(String[] arguments) {
            System.loadLibrary("natives");
            show(Constants.sumWhenHot());
            rewrite(null, "SHARED", 2, null);
            show(Constants.sumWhenHot());
            rewrite(Constants.INSTANCE, "own", 20, null);
            show(Constants.sumWhenHot());
            rewrite(null, "TEXT", 0, "abc");
            show(Constants.sumWhenHot());
        }
    }

    static native int attachAnother();
    static native boolean keepsErrno();

    public static class FullHeap {
        public static void main(String[] arguments) {
            System.loadLibrary("natives");
            Object[] ballast = null;
            int status = attachAnother();
            // It takes the thread that has just become spare.
            Thread sleeper = new Thread(java.util.concurrent.locks.LockSupport::park);
            sleeper.setDaemon(true);
            sleeper.start();
            for (int size = 1 << 14; size > 0; size >>= 4) {
                try {
                    while (true) ballast = new Object[] {ballast, new byte[size]};
                } catch (OutOfMemoryError full) {
                    continue;
                }
            }
            int refusal = attachAnother();
            java.lang.ref.Reference.reachabilityFence(ballast);
            ballast = null;
            show(status + " " + (refusal < 0) + " " + attachAnother());
        }
    }

    public static class Collecting {
        static volatile int collections;

        public static void main(String[] arguments) {
            System.loadLibrary("natives");
            Thread collector = new Thread(() -> { for (; collections < 300; collections++) Thread.getAllStackTraces(); });
            collector.start();
            boolean isKept = true;
            while (collections < 300) isKept &= keepsErrno();
            show(isKept);
        }
    }

    static void show(Object value) {
        System.out.println(value);
    }

    static int recurseInJava(int depth) {
        return depth == 0 ? 0 : 1 + recurse(depth - 1);
    }

    static void callNative() {
        show("a native method under a pending exception: " + overloaded(1));
    }

    static void fail() {
        throw new IllegalStateException("from Java");
    }

    static int attachedCalls;

    static synchronized void fromAttachedThread() {
        attachedCalls++;
        if (attachedCalls % 500 == 0) System.gc();
    }

    static void attempt(Runnable step) {
        try {
            step.run();
        } catch (StackOverflowError e) {
            show("stack overflow");
        } catch (Throwable e) {
            show(e);
        }
    }

    public static void main(String[] args) throws Exception {
        attempt(() -> overloaded(1));
        System.loadLibrary("natives");
        show(manyArguments((byte) -1, 1, '\uffff', 2.5f, (short) -3, 2, 4, 3, 1L << 40, 4, true, 5, "text", 6, 7, 7, 8.5f, 8));
        show(overloaded(1) + " " + overloaded(new int[3], "ab") + " " + größe_1() + " " + nonZeroByte() + " " + registered());
        show(new Natives().holdsOwnLock());
        fieldsAndCalls();
        dispatch(new Derived());
        strings("a\0é€\ud83d\ude00");
        int[] numbers = {1, 2, 3, 4};
        arrays(numbers, new String[2]);
        criticalArrays(numbers);
        show(Arrays.toString(numbers));
        failures();
        attempt(Natives::throwAndCallBack);
        show(recurse(100));
        attempt(() -> recurse(Integer.MAX_VALUE));
        references();
        Object[] ring = new Object[1];
        ring[0] = ring;
        show(walk(ring, 5_000_000));
        show(reflection(String.class.getMethod("length"), Integer.class.getField("MAX_VALUE")));
        ClassLoader loader = new ClassLoader() {};
        show(define(loader, Natives.class.getResourceAsStream("Natives$Defined.class").readAllBytes()).getClassLoader() == loader);
        ByteBuffer wrapped = buffers(ByteBuffer.allocateDirect(8).put((byte) 42), ByteBuffer.allocate(8));
        show(wrapped + " " + wrapped.get(1));

        show(useStack(800));
        Thread thread = new Thread(() -> show(useStack(800)));
        thread.start();
        thread.join();

        Object lock = new Object();
        runThreads(lock);
        synchronized (lock) {
            show("calls from attached threads: " + attachedCalls);
        }
        leaveDetachingToDestructor();
        show(Thread.getAllStackTraces().keySet().stream().anyMatch(each -> each.getName().equals("ending")));
        unregister();
        attempt(Natives::registered);
    }
}
