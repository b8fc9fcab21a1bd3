// flags: -Xmx64m
/** Gigabytes of garbage from two threads in a small heap, around live data that must come through unharmed. */
public class Allocation implements Runnable {
    static final class Node {
        final int number;
        final int hash = System.identityHashCode(this);
        final long[] payload;
        Node next;

        Node(int number) {
            this.number = number;
            payload = new long[1 + number % 200];
            if (payload[payload.length - 1] != 0) throw new AssertionError("a new array is not zeroed");
            payload[payload.length - 1] = ~number;
        }

        int check() {
            if (payload[payload.length - 1] != ~number || hash != hashCode()) throw new AssertionError(number);
            return number;
        }
    }

    long sum;

    public void run() {
        Object[] chain = null;
        for (int i = 0; i < 100_000; i++) chain = new Object[] {chain};
        Node[] live = new Node[500];
        for (int i = 0; i < 1_200_000; i++) {
            Node node = new Node(i);
            Node old = live[i % live.length];
            if (old == null || i % 7 == 0) live[i % live.length] = node;
            else old.next = node;
            if (i % 100_000 == 0) sum += new byte[2_000_000].length;
        }
        for (Node node : live) sum += node.check() + (node.next == null ? 0 : node.next.check());
        for (; chain != null; chain = (Object[]) chain[0]) sum++;
    }

    public static void main(String[] arguments) throws InterruptedException {
        Allocation first = new Allocation();
        Allocation second = new Allocation();
        Thread thread = new Thread(second);
        thread.start();
        first.run();
        thread.join();
        System.out.println(first.sum);
        System.out.println(second.sum);
    }
}
