import java.util.concurrent.locks.LockSupport;

/** Thread.stop, suspend and resume. */
@SuppressWarnings({"deprecation", "removal"})
public class StoppedThreads {
    static final Object lock = new Object();
    static volatile long progress;

    interface Endless { void run() throws InterruptedException; }

    static void count() { while (true) progress++; }

    static Thread start(Endless work) {
        Thread thread = new Thread(() -> {
            try {
                synchronized (lock) { work.run(); }
            } catch (ThreadDeath | InterruptedException death) {
                System.out.println(death + ", locked: " + Thread.holdsLock(lock));
            }
        });
        thread.start();
        return thread;
    }

    static void stop(Thread thread, Thread.State state) throws InterruptedException {
        while (thread.getState() != state) Thread.yield();
        thread.stop();
        thread.join();
    }

    static void awaitProgress() {
        for (long goal = progress + 200_000; progress < goal; ) Thread.yield();
    }

    public static void main(String[] arguments) throws InterruptedException {
        stop(start(() -> Thread.sleep(100_000)), Thread.State.TIMED_WAITING);
        stop(start(() -> { while (true) lock.wait(); }), Thread.State.WAITING);
        stop(start(() -> { while (true) LockSupport.park(); }), Thread.State.WAITING);

        Thread counter = start(StoppedThreads::count);
        awaitProgress();
        counter.suspend();
        long before = progress;
        System.gc();
        Thread.sleep(20);
        System.out.println("stood still: " + (progress == before));
        counter.resume();
        awaitProgress();
        stop(counter, Thread.State.RUNNABLE);
    }
}
