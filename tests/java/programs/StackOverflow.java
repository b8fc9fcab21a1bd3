/** Overflow can be caught again and again, releases locks, runs finally blocks, and happens on any thread. */
public class StackOverflow implements Runnable {
    static int depth;

    static int plain(int n) {
        return plain(n + 1) + 1;
    }

    static long wide(long a, long b, long c, long d, long e, long f, long g, double h) {
        return wide(b, c, d, e, f, g, a + 1, h + 1) + a + b + c + d + e + f + g + (long) h;
    }

    synchronized Object locked(Object previous) {
        depth++;
        try {
            return locked(new Object[] {previous});
        } finally {
            depth--;
        }
    }

    public void run() {
        for (int round = 0; round < 12; round++) {
            try {
                if (round % 3 == 0) plain(0);
                if (round % 3 == 1) wide(1, 2, 3, 4, 5, 6, 7, 8);
                if (round % 3 == 2) locked(null);
            } catch (StackOverflowError error) {
                System.out.println(error);
                System.out.println(error.getStackTrace().length);
            }
        }
        System.out.println(depth);
        System.out.println(Thread.holdsLock(this));
    }

    public static void main(String[] arguments) throws InterruptedException {
        new StackOverflow().run();
        Thread small = new Thread(null, new StackOverflow(), "small", 512 * 1024);
        small.start();
        small.join();
    }
}
