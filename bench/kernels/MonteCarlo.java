/** Estimates pi from random points. The generator is a small object whose methods must be inlined. */
public class MonteCarlo {
    private static final int SAMPLES = 15_000_000;

    private static final class Generator {
        private long state = 0x9E3779B97F4A7C15L;

        long nextLong() {
            state ^= state << 13;
            state ^= state >>> 7;
            state ^= state << 17;
            return state;
        }

        double nextDouble() {
            return (nextLong() >>> 11) * 0x1p-53;
        }
    }

    public static String run() {
        Generator generator = new Generator();
        int inside = 0;
        for (int i = 0; i < SAMPLES; i++) {
            double x = generator.nextDouble();
            double y = generator.nextDouble();
            if (x * x + y * y <= 1) inside++;
        }
        return Integer.toString(inside);
    }
}
