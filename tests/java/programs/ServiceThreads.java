import java.lang.ref.Cleaner;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/** A program with one thread of its own still meets those of the JDK, even where its own locks are ignored. */
public class ServiceThreads {
    static final int COUNT = 20_000;

    public static void main(String[] arguments) throws InterruptedException {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        List<WeakReference<Object>> references = new ArrayList<>();
        Cleaner cleaner = Cleaner.create();
        CountDownLatch cleaned = new CountDownLatch(COUNT);
        int received = 0;
        for (int i = 0; i < COUNT; i++) {
            references.add(new WeakReference<>(new Object(), queue));
            cleaner.register(new Object(), cleaned::countDown);
            if (i % 5000 == 0) System.gc();
            if (queue.poll() != null) received++;
        }
        System.gc();
        for (; received < COUNT; received++) queue.remove();
        cleaned.await();
        System.out.println(received + " of " + references.size() + " queued, and then " + queue.poll());

        Object lock = new Object();
        synchronized (lock) {
            lock.notifyAll();
            lock.wait(1);
        }
        lock = null;
        try {
            synchronized (lock) {
                System.out.println("locked nothing");
            }
        } catch (NullPointerException e) {
            System.out.println(e.getMessage());
        }
    }
}
