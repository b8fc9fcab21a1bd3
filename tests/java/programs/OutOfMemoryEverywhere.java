// flags: -Xmx16m
import java.lang.ref.*;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** A full heap in optimised code, under locks, and in many threads at once. Everything works again afterwards. */
public class OutOfMemoryEverywhere {
    record Link(Link next, byte[] load) {}

    static final Object LOCK = new Object();
    static int finallyCount;

    static synchronized Link extend(Link chain, int size) {
        synchronized (LOCK) {
            return new Link(chain, new byte[size]);
        }
    }

    /** The handler has never run when this is optimised. */
    static int build(int length, int size) {
        Link chain = null;
        int progress = 0;
        try {
            for (; progress < length; progress++) chain = extend(chain, size);
            return 0;
        } catch (OutOfMemoryError error) {
            return chain != null && progress > 0 ? 1 : -1;
        } finally {
            finallyCount++;
        }
    }

    /** While the heap may be full, no thread does anything but `build`. */
    static int work(AtomicInteger arrivals, int parties, int length) {
        meet(arrivals, parties);
        int result = build(length, 2000);
        meet(arrivals, 2 * parties);
        return result * result;
    }

    static void meet(AtomicInteger arrivals, int count) {
        arrivals.incrementAndGet();
        do LockSupport.parkNanos(1_000_000);
        while (arrivals.get() < count);
    }

    public static void main(String[] arguments) throws InterruptedException {
        for (int i = 0; i < 20_000; i++) build(10, 1);
        for (int size : new int[] {3000, 200}) System.out.println(build(Integer.MAX_VALUE, size));
        System.out.println(finallyCount + " " + Thread.holdsLock(LOCK) + " " + Thread.holdsLock(OutOfMemoryEverywhere.class));

        Thread[] threads = new Thread[4];
        int[] results = new int[threads.length];
        work(new AtomicInteger(), 1, 1);
        AtomicInteger arrivals = new AtomicInteger();
        for (int i = 0; i < threads.length; i++) {
            int index = i;
            threads[i] = new Thread(() -> results[index] = work(arrivals, threads.length + 1, Integer.MAX_VALUE));
            threads[i].start();
        }
        work(arrivals, threads.length + 1, 0);
        for (Thread thread : threads) thread.join();
        System.out.println(java.util.Arrays.toString(results));

        // Small objects: a heap that moves nothing may by now have a survivor in every block.
        System.out.println(build(5000, 1));
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        Reference<Object> weak = new WeakReference<>(new Object(), queue);
        System.gc();
        System.out.println(queue.remove() == weak);
    }
}
