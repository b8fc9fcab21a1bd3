// flags: -Xmx32m
import java.lang.ref.WeakReference;
import java.util.concurrent.SynchronousQueue;

/** What each monitor scheme and layout does on the side: deflation, revocation, and hashes of locked objects. */
public class Monitors {
    static class Counter { int count, hash; }

    /** Deeper than a lock word can count, so the lock inflates. */
    static int nest(Object lock, int depth) {
        synchronized (lock) {
            return depth == 0 ? 0 : 1 + nest(lock, depth - 1);
        }
    }

    /** Together they are far larger than the heap. */
    static void inflatedObjectsDie() throws InterruptedException {
        long total = 0;
        for (int i = 0; i < 2000; i++) total += nest(new byte[64 << 10], 70);
        System.out.println(total);

        Object waitedOn = new Object();
        synchronized (waitedOn) {
            waitedOn.wait(1);
        }
        WeakReference<Object> weak = new WeakReference<>(waitedOn);
        waitedOn = null;
        System.gc();
        System.out.println(weak.get());
    }

    static void busyMonitorsSurvive() throws InterruptedException {
        Object idle = new Object(), waitedOn = new Object();
        nest(idle, 70);
        Thread waiter = new Thread(() -> {
            synchronized (waitedOn) {
                try {
                    waitedOn.wait();
                } catch (InterruptedException e) {
                    System.out.println("interrupted, holding the lock: " + Thread.holdsLock(waitedOn));
                }
            }
        });
        waiter.start();
        while (waiter.getState() != Thread.State.WAITING) Thread.yield();
        System.gc();
        System.out.println(nest(idle, 70) + nest(waitedOn, 70));
        waiter.interrupt();
        waiter.join();
    }

    static void hashesOutlastLocks() {
        Object[] kept = new Object[100];
        int[] hashes = new int[kept.length];
        for (int i = 0; i < 100_000; i++) {
            Object object = new int[i % 100];
            int hash = i % 2 == 0 ? object.hashCode() : 0;
            synchronized (object) {
                if (hash == 0) hash = object.hashCode();
            }
            if (i % 997 == 0) {
                kept[i / 997 % kept.length] = object;
                hashes[i / 997 % kept.length] = hash;
            }
        }
        System.gc();
        int unchanged = 0;
        for (int i = 0; i < kept.length; i++) {
            if (nest(kept[i], i) == i && kept[i].hashCode() == hashes[i] && !Thread.holdsLock(kept[i])) unchanged++;
        }
        System.out.println(unchanged);
    }

    static void bump(Counter counter) {
        for (int i = 0; i < 2000; i++) {
            synchronized (counter) {
                counter.count++;
            }
        }
    }

    /** The second thread arrives while the first, which locked the object before, is still at it. */
    static void locksPassBetweenThreads() throws InterruptedException {
        Counter[] counters = new Counter[60];
        SynchronousQueue<Counter> handOver = new SynchronousQueue<>();
        Thread other = new Thread(() -> {
            try {
                for (int i = 0; i < counters.length; i++) {
                    Counter counter = handOver.take();
                    if (i % 3 == 0) counter.hash = counter.hashCode();
                    bump(counter);
                }
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        });
        other.start();
        for (int i = 0; i < counters.length; i++) {
            bump(counters[i] = new Counter());
            if (i % 2 == 0) handOver.put(counters[i]);
            else synchronized (counters[i]) { handOver.put(counters[i]); }
            bump(counters[i]);
        }
        other.join();
        long total = 0;
        for (Counter counter : counters) if (counter.hash == 0 || counter.hash == counter.hashCode()) total += counter.count;
        System.out.println(total);
    }

    public static void main(String[] arguments) throws InterruptedException {
        inflatedObjectsDie();
        busyMonitorsSurvive();
        hashesOutlastLocks();
        locksPassBetweenThreads();
    }
}
