import java.util.Arrays;

/** Threads that hash at the same time must not be handed the same values. */
public class IdentityHashes {
    static final int THREADS = 4;
    static final int EACH = 100_000;

    public static void main(String[] args) throws InterruptedException {
        int[] hashes = new int[THREADS * EACH];
        Thread[] threads = new Thread[THREADS];
        for (int t = 0; t < THREADS; t++) {
            int start = t * EACH;
            threads[t] = new Thread(() -> {
                for (int i = 0; i < EACH; i++) hashes[start + i] = new Object().hashCode();
            });
        }
        for (Thread thread : threads) thread.start();
        for (Thread thread : threads) thread.join();
        Arrays.sort(hashes);
        int repeats = 0;
        for (int i = 1; i < hashes.length; i++) if (hashes[i] == hashes[i - 1]) repeats++;
        System.out.println("all positive: " + (hashes[0] > 0));
        // Chance alone gives about 600 with 27 bits.
        System.out.println("few repeats: " + (repeats < 1000));
    }
}
