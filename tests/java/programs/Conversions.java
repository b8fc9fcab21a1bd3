/** Every conversion between primitives, at the values where it rounds, saturates or wraps. */
public class Conversions {
    static final double[] REALS = {
        0.0, -0.0, 0.9, -0.9, 1.5, -1.5, 255.5, 2147483647.0, 2147483648.0, -2147483648.0, -2147483649.0, 9.3e18,
        -9.3e18, 0x1p63, -0x1p63, 1e-50, 1e50, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN,
    };
    static final long[] INTEGERS = {
        0, 1, -1, 127, 128, 255, 32767, 32768, 65535, 65536, 16777217, Integer.MAX_VALUE, Integer.MIN_VALUE,
        0xffffffffL, (1L << 53) + 1, (1L << 62) + (1L << 38) + 1, Long.MAX_VALUE, Long.MIN_VALUE,
    };

    static void fromReal(double real, long[] results) {
        float single = (float) real;
        results[0] = (int) real;
        results[1] = (long) real;
        results[2] = Float.floatToIntBits(single);
        results[3] = (int) single;
        results[4] = (long) single;
        results[5] = Double.doubleToLongBits(single);
        results[6] = (byte) real;
        results[7] = (char) single;
    }

    static void fromInteger(long wide, long[] results) {
        int narrow = (int) wide;
        results[0] = narrow;
        results[1] = (byte) narrow;
        results[2] = (short) narrow;
        results[3] = (char) narrow;
        results[4] = Float.floatToIntBits(narrow);
        results[5] = Double.doubleToLongBits(narrow);
        results[6] = Float.floatToIntBits(wide);
        results[7] = Double.doubleToLongBits(wide);
    }

    static long record(long digest, long[] results, boolean print) {
        for (long result : results) {
            if (print) System.out.println(result);
            digest = digest * 1_000_003 + result;
        }
        return digest;
    }

    static long convertAll(boolean print) {
        long[] results = new long[8];
        long digest = 0;
        for (double real : REALS) {
            fromReal(real, results);
            digest = record(digest, results, print);
        }
        for (long integer : INTEGERS) {
            fromInteger(integer, results);
            digest = record(digest, results, print);
        }
        // The same again with arguments that a compiler can fold.
        fromReal(Double.NaN, results);
        digest = record(digest, results, print);
        fromReal(-1e50, results);
        digest = record(digest, results, print);
        fromInteger((1L << 62) + (1L << 38) + 0x8081, results);
        return record(digest, results, print);
    }

    public static void main(String[] arguments) {
        long cold = convertAll(true);
        for (int round = 0; round < 30_000; round++) {
            if (convertAll(false) != cold) throw new AssertionError(round);
        }
    }
}
