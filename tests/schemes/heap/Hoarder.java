/** Fills the heap, and lets go of nothing. */
public class Hoarder {
    static Object[] kept;

    public static void main(String[] args) {
        while (true) kept = new Object[] { kept };
    }
}
