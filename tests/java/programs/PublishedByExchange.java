// flags: -Xmx32m
import java.util.concurrent.atomic.AtomicReference;

/** An object that first escapes into a compare-and-set must survive a collection that its own allocation causes. */
public class PublishedByExchange {
    record Version(long number, long check) {}

    static final AtomicReference<Version> LATEST = new AtomicReference<>(new Version(0, -1));

    static boolean advance() {
        Version current = LATEST.get();
        return LATEST.compareAndSet(current, new Version(current.number + 1, ~(current.number + 1)));
    }

    public static void main(String[] args) {
        int refused = 0;
        for (int i = 0; i < 5_000_000; i++) if (!advance()) refused++;
        System.out.println(LATEST.get() + ", refused " + refused);
    }
}
