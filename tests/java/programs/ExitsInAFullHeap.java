// flags: -Xmx16m

/** Optimised code meets a new path, again and again, when there is no room to allocate. */
public class ExitsInAFullHeap {
    static Object[] chain;

    static int step(int value, boolean isRare) {
        if (isRare) return value * 3;
        return value + 1;
    }

    static void fill(int length) {
        try {
            while (true) {
                Object[] link = new Object[length];
                link[0] = chain;
                chain = link;
            }
        } catch (OutOfMemoryError full) {
            // That was the aim.
        }
    }

    public static void main(String[] arguments) {
        int total = 0;
        for (int i = 0; i < 10_000; i++) total = step(total, false);
        fill(200);
        for (int i = 0; i < 600; i++) total = step(total, true);
        chain = null;
        System.out.println(total);
    }
}
