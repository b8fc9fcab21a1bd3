// flags: -Xmx96m -Xmn4m -XX:ParallelGCThreads=4 -XX:-UseDynamicNumberOfGCThreads
import java.lang.ref.WeakReference;
import java.util.Random;

/** Many paths lead to each object, so collector threads race to copy and to mark it. It must remain one object. */
public class ParallelCollection {
    static final int NODES = 30_000;
    static final int EDGES = 4;
    static final int ROUNDS = 12;

    static final class Node {
        final int index;
        final int hash;
        final Node[] edges;
        final long[] payload;
        final WeakReference<Node> self = new WeakReference<>(this);

        Node(int index, int edgeCount, int payloadLength) {
            this.index = index;
            hash = index % 3 == 0 ? System.identityHashCode(this) : 0;
            edges = new Node[edgeCount];
            payload = new long[payloadLength];
            payload[payloadLength - 1] = index;
        }
    }

    /** Now and then an array is too long for a collector's buffer, or long enough never to move. */
    static int lengthFor(int index, int usual) {
        return index % 10_000 == 0 ? 40_000 : index % 100 == 0 ? 700 : usual;
    }

    static Node[] newGraph(Random random) {
        Node[] nodes = new Node[NODES];
        for (int index = 0; index < NODES; index++) {
            Node node = nodes[index] = new Node(index, lengthFor(index + 1, EDGES), lengthFor(index + 2, 1));
            for (int edge = 0; edge < node.edges.length; edge++) node.edges[edge] = nodes[Math.max(0, index - random.nextInt(3000))];
            nodes[random.nextInt(index + 1)].edges[0] = node;
        }
        return nodes;
    }

    static long check(Node[] nodes) {
        long sum = 0;
        for (Node node : nodes) {
            if (node.self.get() != node) throw new AssertionError("a weak reference leads elsewhere");
            if (node.hash != 0 && node.hash != System.identityHashCode(node)) throw new AssertionError("a hash has changed");
            for (Node target : node.edges) {
                if (target != nodes[target.index]) throw new AssertionError("a node has two copies");
                sum = sum * 31 + target.payload[target.payload.length - 1];
            }
        }
        return sum;
    }

    public static void main(String[] arguments) {
        Random random = new Random(1);
        Node[][] graphs = new Node[3][0];
        for (int round = 0; round < ROUNDS; round++) {
            graphs[round % graphs.length] = newGraph(random);
            if (round % 3 == 2) System.gc();
            long sum = 0;
            for (Node[] graph : graphs) sum += check(graph);
            System.out.println(sum);
        }
    }
}
