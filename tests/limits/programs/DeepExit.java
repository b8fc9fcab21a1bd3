/** In a full heap, an exception passes thousands of optimised frames that have never seen one. */
public class DeepExit {
    static final RuntimeException FAILURE = new RuntimeException();
    static Object[] ballast;
    static int exits;

    static void descend(int depth, boolean fails) {
        try {
            if (depth > 0) descend(depth - 1, fails);
            else if (fails) throw FAILURE;
        } finally {
            exits++;
        }
    }

    public static void main(String[] arguments) {
        for (int i = 0; i < 20_000; i++) descend(4, false);
        exits = 0;
        try {
            while (true) ballast = new Object[] {ballast, new byte[1000]};
        } catch (OutOfMemoryError full) {
            // That was the aim.
        }
        try {
            descend(4999, true);
        } catch (RuntimeException expected) {
            ballast = null;
        }
        System.out.println(exits + " exits");
    }
}
