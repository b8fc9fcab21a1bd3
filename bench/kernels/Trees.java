/** Allocation: many short-lived binary trees beside one that lives throughout. */
public class Trees {
    private static final int LONG_LIVED_DEPTH = 16;
    private static final int NODES_PER_DEPTH = 1 << 20;

    private record Node(Node left, Node right) {
        static Node tree(int depth) {
            return depth == 0 ? new Node(null, null) : new Node(tree(depth - 1), tree(depth - 1));
        }

        int count() {
            return left == null ? 1 : 1 + left.count() + right.count();
        }
    }

    public static String run() {
        Node longLived = Node.tree(LONG_LIVED_DEPTH);
        long nodes = 0;
        for (int depth = 4; depth <= 14; depth += 2) {
            for (int trees = NODES_PER_DEPTH >> (depth + 1); trees > 0; trees--) nodes += Node.tree(depth).count();
        }
        return Long.toString(nodes + longLived.count());
    }
}
