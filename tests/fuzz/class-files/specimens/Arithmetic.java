public class Arithmetic {
    static final int SMALL = 7;
    static final long LARGE = 1L << 40;
    static final double HALF = 0.5;
    static final String WORD = "word";
    static byte narrow = 3;
    static float scale = 1.5f;

    static long mix(int a, long b, double c) {
        int d = a * 100_000 + (int) (b >> 3) - narrow;
        return c > d ? (long) (c * scale) : d % (a | 1) ^ LARGE;
    }

    static int choose(int key) {
        switch (key) {
            case 1: key += 4;
            case 2: key <<= 1; break;
            case 3: return -key;
        }
        switch (key) {
            case -100: return 1;
            case 10: return 2;
            default: return (char) key;
        }
    }

    public static Object run() {
        int[][] grid = new int[2][3];
        long[] longs = {mix(2, 99, HALF), choose(1)};
        Object[] words = {WORD, grid};
        grid[1][2] = choose(3) + words.length;
        return longs[0] + longs[1] + ((int[][]) words[1])[1].clone()[2];
    }
}
