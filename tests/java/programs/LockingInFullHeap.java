// flags: -Xmx12m
/** Taking a lock, queueing for one and waiting on one never throw, even when the heap has no room left at all. */
public class LockingInFullHeap {
    static final int LOCKS = 40;
    static final Object[] locks = new Object[LOCKS];
    static Object[] ballast;
    static volatile boolean isFull;
    static int holds;

    static void fill() {
        for (int size = 1 << 16; size > 0; size >>= 4) {
            try {
                while (true) {
                    Object[] link = new Object[size];
                    link[0] = ballast;
                    ballast = link;
                }
            } catch (OutOfMemoryError expected) {
                // Smaller pieces may still fit.
            }
        }
    }

    /** Each lock is held for long enough that the other thread has to queue for it. */
    static void visit(Object[] objects) throws InterruptedException {
        for (Object object : objects) {
            synchronized (object) {
                Thread.sleep(1);
                object.wait(1);
                synchronized (LockingInFullHeap.class) { holds++; }
            }
        }
    }

    public static void main(String[] arguments) throws InterruptedException {
        for (int i = 0; i < LOCKS; i++) locks[i] = new Object();
        visit(new Object[] {new Object()});
        Thread other = new Thread(() -> {
            try {
                while (!isFull) Thread.sleep(1);
                visit(locks);
            } catch (InterruptedException unexpected) {
                throw new AssertionError(unexpected);
            }
        });
        other.start();
        other.join(20);
        fill();
        isFull = true;
        visit(locks);
        other.join();
        ballast = null;
        System.out.println(holds);
    }
}
