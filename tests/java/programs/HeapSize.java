// flags: -Xms16m -Xmx400m
/** The heap grows with what is live and shrinks again, within its limits. */
public class HeapSize {
    static final long MEGABYTE = 1 << 20;
    static byte[][] live;

    public static void main(String[] arguments) {
        Runtime runtime = Runtime.getRuntime();
        System.out.println(runtime.maxMemory() > 380 * MEGABYTE && runtime.maxMemory() <= 400 * MEGABYTE);
        System.out.println(runtime.totalMemory() >= 15 * MEGABYTE && runtime.totalMemory() < 100 * MEGABYTE);

        live = new byte[120][];
        for (int i = 0; i < live.length; i++) live[i] = new byte[1_000_000];
        long grown = runtime.totalMemory();
        System.out.println(grown >= 120_000_000 && grown <= runtime.maxMemory());

        live = null;
        for (int i = 0; i < 6 && runtime.totalMemory() >= grown * 2 / 3; i++) System.gc();
        System.out.println(runtime.totalMemory() < grown * 2 / 3 && runtime.totalMemory() >= 15 * MEGABYTE);
    }
}
