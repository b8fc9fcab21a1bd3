// flags: -Xmx64m
import java.lang.ref.*;
import java.util.ArrayList;
import java.util.List;
import java.util.WeakHashMap;
import java.util.concurrent.CountDownLatch;

/** Weak, soft and phantom references are cleared and queued when they should be, and only then. */
public class WeakReferences {
    public static void main(String[] arguments) throws InterruptedException {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        Object kept = new Object();
        WeakReference<Object> toKept = new WeakReference<>(kept, queue);
        WeakReference<Object> toLost = new WeakReference<>(new Object(), queue);
        System.gc();
        System.out.println(toKept.get() == kept);
        System.out.println(toLost.get());
        System.out.println(queue.remove() == toLost);

        PhantomReference<Object> phantom = new PhantomReference<>(new Object(), queue);
        System.gc();
        System.out.println(queue.remove() == phantom && phantom.refersTo(null));
        System.out.println(queue.poll());

        WeakHashMap<Object, String> map = new WeakHashMap<>();
        map.put(kept, "kept");
        for (int i = 0; i < 100; i++) map.put(new Object(), "lost");
        System.gc();
        while (map.size() > 1) Thread.sleep(1);
        System.out.println(map.get(kept));

        CountDownLatch cleaned = new CountDownLatch(1);
        Cleaner.create().register(new Object(), cleaned::countDown);
        System.gc();
        cleaned.await();

        List<SoftReference<byte[]>> cache = new ArrayList<>();
        for (int i = 0; i < 1000; i++) cache.add(new SoftReference<>(new byte[200_000]));
        System.out.println(cache.stream().anyMatch(entry -> entry.get() == null));
        Reference.reachabilityFence(kept);
    }
}
