// flags: -Xmx64m
import java.util.ArrayDeque;

/** Monitors: contention, deep recursion, hash codes of locked objects, wait and notify, all while objects move. */
public class Locks {
    static long counter;
    static Object garbage;

    static class Mailbox {
        private final ArrayDeque<Integer> items = new ArrayDeque<>();

        synchronized void put(int item) throws InterruptedException {
            while (items.size() == 4) wait();
            items.add(item);
            notifyAll();
        }

        synchronized int take() throws InterruptedException {
            while (items.isEmpty()) wait();
            notifyAll();
            return items.remove();
        }
    }

    interface Work { void run() throws InterruptedException; }

    static Thread start(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        });
        thread.start();
        return thread;
    }

    static void together(Work... works) throws InterruptedException {
        Thread[] threads = new Thread[works.length];
        for (int i = 0; i < works.length; i++) threads[i] = start(works[i]);
        for (Thread thread : threads) thread.join();
    }

    static synchronized void add(long amount) {
        counter += amount;
    }

    static boolean waitWhileNested(Object lock, int depth) throws InterruptedException {
        synchronized (lock) {
            if (depth == 0) lock.wait(1);
            return (depth == 0 || waitWhileNested(lock, depth - 1)) && Thread.holdsLock(lock);
        }
    }

    public static void main(String[] arguments) throws InterruptedException {
        Object lock = new Object();
        Work increment = () -> {
            for (int i = 0; i < 200_000; i++) {
                synchronized (lock) {
                    garbage = new byte[200];
                    counter++;
                }
            }
        };
        together(increment, increment, increment, increment);
        System.out.println(counter);

        Object hashed = new Object();
        int hash;
        synchronized (hashed) {
            hash = hashed.hashCode();
            System.gc();
        }
        System.out.println(waitWhileNested(hashed, 600) && !Thread.holdsLock(hashed) && hash == hashed.hashCode());

        Mailbox mailbox = new Mailbox();
        Work produce = () -> { for (int i = 0; i < 1000; i++) mailbox.put(i); };
        Work consume = () -> { for (int i = 0; i < 1000; i++) add(mailbox.take()); };
        together(produce, consume, produce, consume);
        System.out.println(counter);

        Thread blocked;
        synchronized (lock) {
            blocked = start(() -> { synchronized (lock) { System.out.println("entered"); } });
            while (blocked.getState() != Thread.State.BLOCKED) Thread.yield();
            System.gc();
            System.out.println("leaving");
        }
        blocked.join();
    }
}
