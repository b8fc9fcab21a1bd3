import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.LongStream;

/** java.util.concurrent, which stands on compare-and-set, parking and variable handles. */
public class ConcurrentLibrary {
    static int guarded;

    public static void main(String[] arguments) throws Exception {
        AtomicInteger ints = new AtomicInteger();
        AtomicLong longs = new AtomicLong();
        AtomicReference<Long> boxes = new AtomicReference<>(0L);
        AtomicIntegerArray cells = new AtomicIntegerArray(3);
        LongAdder adder = new LongAdder();
        ReentrantLock lock = new ReentrantLock();
        ConcurrentHashMap<Integer, Integer> counts = new ConcurrentHashMap<>();
        ConcurrentLinkedQueue<Integer> queue = new ConcurrentLinkedQueue<>();
        CyclicBarrier barrier = new CyclicBarrier(4);
        ExecutorService pool = Executors.newFixedThreadPool(4);
        List<Callable<Integer>> tasks = new ArrayList<>();
        for (int task = 0; task < 4; task++) {
            int number = task;
            tasks.add(() -> {
                barrier.await();
                for (int i = 0; i < 20_000; i++) {
                    ints.incrementAndGet();
                    longs.addAndGet(1L << 32);
                    boxes.updateAndGet(value -> value + 1);
                    cells.getAndAdd(i % 3, number);
                    adder.add(i);
                    counts.merge(i % 7, 1, Integer::sum);
                    queue.add(i);
                    lock.lock();
                    guarded++;
                    lock.unlock();
                }
                return number;
            });
        }
        for (Future<Integer> result : pool.invokeAll(tasks)) System.out.println(result.get());
        System.out.println(List.of(ints, longs, boxes, cells, adder, new TreeMap<>(counts), queue.size(), guarded));
        System.out.println(CompletableFuture.supplyAsync(() -> 6, pool).thenApplyAsync(n -> n * 7, pool).get());
        pool.shutdown();
        System.out.println(pool.awaitTermination(1, TimeUnit.MINUTES));
        System.out.println(new SynchronousQueue<>().poll(2, TimeUnit.MILLISECONDS));
        System.out.println(LongStream.range(0, 200_000).parallel().map(n -> n * n).sum());
    }
}
