import java.io.*;
import java.util.*;
import java.util.concurrent.locks.*;
import java.util.function.IntSupplier;
import java.util.zip.*;

/** `Exhaustion RESOURCE` uses it up, and tries each awkward thing with a little more to spare each time until it works. */
public class Exhaustion {
    interface Step { int run() throws Throwable; }

    /** A failed initialiser leaves its class useless, so each attempt has a new copy. */
    public static class Fresh implements IntSupplier {
        static final int[] TABLE = new int[2000];
        static { for (int i = 0; i < TABLE.length; i++) TABLE[i] = i; }

        public int getAsInt() {
            IntSupplier length = () -> ("size " + TABLE.length).length();
            return length.getAsInt();
        }
    }

    record Pair(int left, int right) {}

    static final Map<String, Step> STEPS = new LinkedHashMap<>();
    static final Object LOCK = new Object();
    static final ReentrantLock REENTRANT = new ReentrantLock();
    static final ReentrantReadWriteLock READ_WRITE = new ReentrantReadWriteLock();
    static final int WARM_CALLS = 30_000;
    static Object escaped;
    static Throwable surprise;
    static int failures, result;

    /** The branch has never run when this is optimised, and needs an object that was never made. */
    static int speculate(int value) {
        Pair pair = new Pair(value, 1);
        synchronized (LOCK) {
            if (value < 0) escaped = pair;
        }
        return pair.left + pair.right;
    }

    static int whileHolding(Lock lock) {
        lock.lock();
        try {
            return 1;
        } finally {
            lock.unlock();
        }
    }

    static void prepare() throws Throwable {
        byte[] fresh = Exhaustion.class.getResourceAsStream("Exhaustion$Fresh.class").readAllBytes();
        byte[] large = Assembly.bytesOf("Large", 0, Assembly.OBJECT, null,
            writer -> Assembly.method(writer, "run", code -> Assembly.branches(code, 300)));
        STEPS.put("initialising and linking",
            () -> ((IntSupplier) new Assembly().define(fresh).getConstructor().newInstance()).getAsInt());
        STEPS.put("verifying and compiling", () -> Assembly.call(new Assembly().define(large), "run", 1));
        STEPS.put("calling C", () -> {
            Deflater deflater = new Deflater();
            deflater.setInput(fresh);
            deflater.finish();
            deflater.deflate(new byte[4000]);
            deflater.end();
            return new File("/absent/../name").getCanonicalPath().length();
        });
        STEPS.put("waiting and interning", () -> {
            Object lock = new Object();
            synchronized (lock) { lock.wait(1); }
            return String.valueOf(System.nanoTime()).intern().isEmpty() ? 0 : 1;
        });
        STEPS.put("starting a thread", () -> {
            Thread thread = new Thread();
            thread.start();
            thread.join();
            return 1;
        });
        STEPS.put("locking and unlocking",
            () -> whileHolding(REENTRANT) + whileHolding(READ_WRITE.readLock()) + whileHolding(READ_WRITE.writeLock()));
        // The JDK's own classes must not be the ones that fail to initialise.
        for (Step step : STEPS.values()) step.run();
        STEPS.put("deoptimising", () -> speculate(-5));
        for (int i = 0; i < WARM_CALLS; i++) speculate(i);
        succeeds(() -> { throw new InternalError(new OutOfMemoryError()); }, OutOfMemoryError.class);
    }

    /** The JDK wraps some of the errors that it meets. */
    static boolean succeeds(Step step, Class<?> allowed) {
        try {
            result = step.run();
            return true;
        } catch (Throwable thrown) {
            failures++;
            Throwable cause = thrown;
            while (cause != null && cause.getClass() != allowed) cause = cause.getCause();
            if (cause == null) surprise = thrown;
            return false;
        }
    }

    static void atEndOfStack(Step step) {
        try {
            atEndOfStack(step);
        } catch (StackOverflowError full) {
            if (!succeeds(step, StackOverflowError.class)) throw full;
        }
    }

    static void inFullHeap(Step step) {
        Object[] ballast = null;
        for (int size = 1 << 14; size > 0; size >>= 4) {
            try {
                while (true) ballast = new Object[] {ballast, new byte[size]};
            } catch (OutOfMemoryError full) {
                failures++;
            }
        }
        for (int links = 1; !succeeds(step, OutOfMemoryError.class) && ballast != null; links += 1 + links / 2) {
            for (int i = 0; i < links && ballast != null; i++) ballast = (Object[]) ballast[0];
        }
    }

    static void withoutFiles(Step step) throws IOException {
        List<InputStream> open = new ArrayList<>();
        try {
            while (true) open.add(new FileInputStream("/dev/null"));
        } catch (FileNotFoundException full) {
            if (full.getMessage().contains("Too many open files")) failures++;
        }
        System.gc();
        succeeds(step, IOException.class);
        for (InputStream file : open) file.close();
    }

    static void withoutThreads(Step step) throws InterruptedException {
        Deque<Thread> threads = new ArrayDeque<>();
        try {
            while (true) {
                Thread thread = new Thread(null, () -> { while (!Thread.interrupted()) LockSupport.park(); }, "", 256 << 20);
                thread.start();
                threads.add(thread);
            }
        } catch (OutOfMemoryError full) {
            if (full.getMessage().startsWith("unable to create native thread")) failures++;
        }
        while (!succeeds(step, OutOfMemoryError.class)) end(threads.remove());
        for (Thread thread : threads) end(thread);
    }

    static void end(Thread thread) throws InterruptedException {
        thread.interrupt();
        thread.join();
    }

    /** Only a collection can free code, and it must be the VM that asks for one. */
    static void withoutRoomForCode(Step step) throws Throwable {
        List<Class<?>> kept = new ArrayList<>();
        List<Step> fillers = new ArrayList<>();
        for (int branches : new int[] {2000, 200, 20}) {
            byte[] bytes = Assembly.bytesOf("Filler", 0, Assembly.OBJECT, null,
                writer -> Assembly.method(writer, "run", code -> Assembly.branches(code, branches)));
            fillers.add(() -> {
                kept.add(new Assembly().define(bytes));
                return Assembly.call(kept.get(kept.size() - 1), "run", 0);
            });
        }
        // Once the cache is full, no method can run for the first time.
        kept.add(null);
        kept.remove(0);
        kept.clear();
        fillers.iterator().next();
        for (Step fill : fillers) while (succeeds(fill, OutOfMemoryError.class)) continue;
        while (!succeeds(step, OutOfMemoryError.class)) kept.remove(0);
        kept.clear();
    }

    public static void main(String[] arguments) throws Throwable {
        prepare();
        for (String name : STEPS.keySet()) {
            Step step = STEPS.get(name);
            failures = result = 0;
            switch (arguments[0]) {
                case "stack" -> atEndOfStack(step);
                case "heap" -> inFullHeap(step);
                case "files" -> withoutFiles(step);
                case "threads" -> withoutThreads(step);
                case "code" -> withoutRoomForCode(step);
                default -> result = step.run();
            }
            if (surprise != null) throw surprise;
            if (failures == 0 && !arguments[0].matches("stack|nothing")) throw new AssertionError("nothing ran out");
            System.out.println(name + ": " + result + ", then " + step.run());
            boolean isHeld = REENTRANT.isLocked() || READ_WRITE.isWriteLocked() || READ_WRITE.getReadLockCount() > 0;
            if (isHeld || Thread.holdsLock(LOCK)) throw new AssertionError("a lock stayed held");
        }
    }
}
