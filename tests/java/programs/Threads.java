import java.util.concurrent.locks.LockSupport;

/** A thread's life: states, joining, interruption, parking, daemons, and outliving main. */
public class Threads {
    static volatile boolean released;

    interface Blocking { void block() throws InterruptedException; }

    static void awaitState(Thread thread, Thread.State state) {
        while (thread.getState() != state) Thread.yield();
        System.out.println(state);
    }

    static void interruptWhile(Thread.State state, Blocking action) throws InterruptedException {
        Thread thread = new Thread(() -> {
            try {
                action.block();
                System.out.println("returned, interrupted: " + Thread.interrupted());
            } catch (InterruptedException e) {
                System.out.println(e + ", interrupted: " + Thread.interrupted());
            }
        });
        thread.start();
        awaitState(thread, state);
        StackTraceElement[] stack = thread.getStackTrace();
        System.out.println(stack[0] + " " + stack.length + " " + Thread.getAllStackTraces().get(thread).length);
        thread.interrupt();
        thread.join();
    }

    public static void main(String[] arguments) throws InterruptedException {
        Thread main = Thread.currentThread();
        System.out.println(main + " " + main.isAlive() + " " + main.isDaemon());

        ThreadLocal<String> local = ThreadLocal.withInitial(() -> "fresh");
        local.set("main's");
        Thread spinner = new Thread(() -> {
            while (!released) Thread.onSpinWait();
            System.out.println(Thread.currentThread().getName() + " sees " + local.get());
        }, "spinner");
        System.out.println(spinner.getState());
        spinner.start();
        System.gc();
        released = true;
        spinner.join();
        System.out.println(spinner.getState() + " " + spinner.isAlive());

        Object lock = new Object();
        interruptWhile(Thread.State.TIMED_WAITING, () -> Thread.sleep(100_000));
        interruptWhile(Thread.State.WAITING, () -> { synchronized (lock) { lock.wait(); } });
        interruptWhile(Thread.State.WAITING, main::join);
        interruptWhile(Thread.State.WAITING, () -> {
            while (!Thread.currentThread().isInterrupted()) LockSupport.park();
        });
        LockSupport.unpark(main);
        LockSupport.park();
        LockSupport.parkNanos(1000);
        LockSupport.parkUntil(System.currentTimeMillis() + 2);

        int[] count = new int[1];
        for (int i = 0; i < 300; i++) {
            Thread brief = new Thread(() -> count[0]++);
            brief.start();
            brief.join();
        }
        System.out.println(count[0]);

        Thread daemon = new Thread(() -> { while (true) LockSupport.park(); });
        daemon.setDaemon(true);
        daemon.start();
        new Thread(() -> {
            awaitState(main, Thread.State.TERMINATED);
            System.out.println("after main");
        }).start();
    }
}
