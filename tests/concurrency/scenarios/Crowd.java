import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** Many threads live at once, each with an object that only its stack holds. Every eighth seed has thousands. */
class Crowd {
    static void run() throws Exception {
        int count = Round.seed % 8 == 0 ? 3000 : 200;
        Object gate = new Object();
        CountDownLatch arrived = new CountDownLatch(count), open = new CountDownLatch(1);
        AtomicInteger intact = new AtomicInteger();
        Thread[] threads = new Thread[count];
        for (int i = 0; i < count; i++) {
            int index = i;
            threads[i] = new Thread(() -> {
                int[] own = {index};
                int hash = own.hashCode();
                try {
                    arrived.countDown();
                    if (index % 2 == 0) open.await();
                    synchronized (gate) { while (open.getCount() > 0) gate.wait(); }
                } catch (InterruptedException e) {
                    throw new AssertionError(e);
                }
                if (own[0] == index && own.hashCode() == hash) intact.incrementAndGet();
            });
            threads[i].start();
        }
        arrived.await();
        System.gc();
        open.countDown();
        synchronized (gate) { gate.notifyAll(); }
        System.gc();
        for (Thread thread : threads) thread.join();
        Round.check(intact.get() == count, "every thread keeps its object");
    }
}
