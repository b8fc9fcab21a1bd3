// flags: -Xmx48m
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** Long-lived objects of every size get young ones in every way that there is, while threads make garbage. */
public class Generations {
    static final class Node {
        final int value;
        final byte[] payload;
        Node next;

        Node(int value, int size) {
            this.value = value;
            payload = new byte[size];
            if (payload[0] != 0 || payload[size - 1] != 0) throw new AssertionError("not zeroed");
            payload[0] = payload[size - 1] = (byte) (value | 1);
        }

        long sum() {
            return value + payload[0] + payload[payload.length - 1] + (next == null ? 0 : next.sum());
        }
    }

    static Node latest;

    static long sum(Node[] nodes) {
        long sum = 0;
        for (Node node : nodes) sum = sum * 31 + (node == null ? 0 : node.sum());
        return sum;
    }

    static long churn(int seed, boolean collects) {
        Random random = new Random(seed);
        Node[] small = new Node[300];
        Node[] large = new Node[40_000];
        AtomicReferenceArray<Node> atomic = new AtomicReferenceArray<>(100);
        Node anchor = new Node(seed, 1);
        int hash = System.identityHashCode(anchor);
        for (int step = 0; step < 30_000; step++) {
            int size = step % 1000 == 0 ? 200_000 : step % 20 == 0 ? 9000 : 200;
            Node node = new Node(step, 1 + random.nextInt(size));
            int index = random.nextInt(small.length);
            switch (random.nextInt(6)) {
                case 0 -> small[index] = node;
                case 1 -> large[random.nextInt(large.length)] = node;
                case 2 -> atomic.compareAndSet(index / 3, atomic.get(index / 3), node);
                case 3 -> System.arraycopy(new Node[] {node, node}, 0, large, index * 128, 2);
                case 4 -> (small[index] == null ? anchor : small[index]).next = node;
                default -> latest = node;
            }
            if (step % 5000 == 0) large = step % 10_000 == 0 ? large.clone() : Arrays.copyOf(large, large.length);
            if (collects && step % 10_000 == 0) System.gc();
        }
        if (System.identityHashCode(anchor) != hash) throw new AssertionError("the hash has changed");
        long sum = sum(small) + sum(large) + anchor.sum();
        for (int index = 0; index < atomic.length(); index++) sum += sum(new Node[] {atomic.get(index)});
        return sum;
    }

    public static void main(String[] arguments) throws InterruptedException {
        long[] sums = new long[3];
        Thread[] threads = new Thread[sums.length];
        for (int index = 0; index < threads.length; index++) {
            int seed = index;
            threads[index] = new Thread(() -> sums[seed] = churn(seed, seed == 0));
            threads[index].start();
        }
        for (Thread thread : threads) thread.join();
        System.out.println(Arrays.toString(sums));
        System.out.println(churn(3, false) + " " + latest.sum());
    }
}
