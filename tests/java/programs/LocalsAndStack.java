/** Loads and stores of every slot and kind, the dup family, and more arguments and live values than registers. */
public class LocalsAndStack {
    int narrow;
    long wide;
    static int sharedNarrow;
    static long sharedWide;

    static int ints(int a, int b, int c, int d, int e) {
        a = b + 1; b = c + 2; c = d + 3; d = e + 4; e = a + 5;
        return (((a * 31 + b) * 31 + c) * 31 + d) * 31 + e;
    }

    static float floats(float a, float b, float c, float d, float e) {
        a = b + 0f; b = c + 1f; c = d + 2f; d = e * 0.3f; e = a - 5;
        return (((a * 3 + b) * 3 + c) * 3 + d) * 3 + e;
    }

    static Object references(Object a, Object b, Object c, Object d, Object e) {
        a = b; b = c; c = d; d = e; e = a;
        return e == a && b != c ? d : null;
    }

    static long evenLongs(long a, long b, long c) { a = b + 1; b = c * 2; c = a - b; return a ^ b * c; }
    long oddLongs(long a, long b) { a = b + 1; b = a * 3; return a + b; }
    static double evenDoubles(double a, double b, double c) { a = b + 1; b = c * 2; c = a - b; return a + b * c; }
    double oddDoubles(double a, double b) { a = b + 1; b = a * 3; return a / b; }

    long duplicates(int i, int[] ints, long[] longs) {
        int a = narrow = i;
        long b = wide = i * 3L;
        int c = ints[1] = i + 1;
        long d = longs[1] = b + 1;
        int e = sharedNarrow = c;
        long f = sharedWide = d;
        ints[0]++;
        longs[0] += 2;
        ints(1, 2, 3, 4, 5);
        evenLongs(1, 2, 3);
        return a + b * 3 + c * 5 + d * 7 + e + f + narrow++ + wide-- + ints[0]-- + longs[0]++;
    }

    static double manyArguments(
        int depth, double a, long b, float c, Object d, byte e, double f, double g, char h, double i, short j,
        double k, boolean l, float m, long n, double o, String p, double q, int r, float s
    ) {
        if (depth > 0) return 1 + manyArguments(depth - 1, q, n, s, p, e, a, f, h, g, j, i, !l, c, b, k, p, o, -r, m);
        double reals = a + 2 * c + 3 * f + 4 * g + 5 * i + 6 * k + 7 * m + 8 * o + 9 * q + 10 * s;
        return reals + b + 2 * e + 3 * h + 4 * j + (l ? 5 : 0) + 6 * n + 7 * r + p.length() + (d == p ? 1 : 0);
    }

    static long rotateManyValues(int rounds) {
        long a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, i = 9;
        int j = 10, k = 11, l = 12, m = 13, n = 14, o = 15, p = 16, q = 17, r = 18;
        double x = 0.5, y = 0.25;
        for (int round = 0; round < rounds; round++) {
            long first = a;
            a = b; b = c; c = d + j; d = e; e = f; f = g ^ r; g = h; h = i; i = first;
            int second = j;
            j = k; k = l; l = m << n; m = n; n = o; o = p / (q | 1); p = q; q = r; r = second + round;
            double third = x;
            x = y;
            y = round % 3 == 0 ? evenDoubles(third, 1, 0.5) : third;
        }
        return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i
            + j + 2 * k + 3 * l + 4 * m + 5 * n + 6 * o + 7 * p + 8 * q + 9 * r + (long) (x * 8 + y * 64);
    }

    static long[] results(int i) {
        LocalsAndStack self = new LocalsAndStack();
        return new long[] {
            ints(i, -1, 100, 1000, 100_000),
            (long) floats(i, 1, 2, i, 4),
            references("a", "b", "c", "d", self) == self ? 1 : 0,
            evenLongs(0, i, 1),
            self.oddLongs(1, i),
            (long) evenDoubles(0, i, 1),
            (long) (1e6 * self.oddDoubles(1, i)),
            self.duplicates(i, new int[2], new long[2]),
            (long) manyArguments(
                i % 4, 1.5, 1L << 40, 2.5f, self, (byte) -3, 4, 5, '\uffff', 6, (short) -7, 8, true, 9, -10, 11,
                "twelve", 13, i, 15),
            rotateManyValues(i % 20),
        };
    }

    public static void main(String[] arguments) {
        for (long result : results(19)) System.out.println(result);
        long[] sums = new long[10];
        for (int i = 0; i < 200_000; i++) {
            long[] results = results(i);
            for (int k = 0; k < sums.length; k++) sums[k] += results[k];
        }
        for (long sum : sums) System.out.println(sum);
    }
}
