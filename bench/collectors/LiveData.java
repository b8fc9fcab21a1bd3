/**
 * Usage: {@code LiveData NODES}. Keeps a tree of that many nodes, then makes garbage of which a little survives each
 * nursery collection, then asks for full collections. It prints the name of each phase as it starts.
 */
public class LiveData {
    private static final int GARBAGE_TREES = 100_000;
    private static final int GARBAGE_NODES = 500;
    private static final int RECENT_TREES = 16;
    private static final int FULL_COLLECTIONS = 5;

    private record Node(Node left, Node right) {
        static Node tree(int nodes) {
            return nodes == 0 ? null : new Node(tree((nodes - 1) / 2), tree(nodes / 2));
        }
    }

    /** Each full collection has to move the tree, because the object before it has died. */
    private static final Object[] spacers = new Object[FULL_COLLECTIONS];
    private static Node kept;

    public static void main(String[] arguments) {
        for (int i = 0; i < spacers.length; i++) spacers[i] = new Object();
        System.gc();
        kept = Node.tree(Integer.parseInt(arguments[0]));
        System.gc();

        System.out.println("nursery");
        Node[] recent = new Node[RECENT_TREES];
        for (int i = 0; i < GARBAGE_TREES; i++) recent[i % RECENT_TREES] = Node.tree(GARBAGE_NODES);

        System.out.println("full");
        for (int i = 0; i < spacers.length; i++) {
            spacers[i] = null;
            System.gc();
        }
    }
}
