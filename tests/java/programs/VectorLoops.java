// flags: -XX:-BackgroundCompilation
import java.util.Arrays;

/**
 * Loops that are vectorised, and some that look as if they could be. Each is trained on separate arrays, and then meets
 * every short length, arrays that are one and the same at every small distance, and bounds that fail on the way.
 */
public class VectorLoops {
    static final int LENGTH = 400;
    static final int TRAINING_CALLS = 1200;
    static final float[] ODD_FLOATS = {Float.NaN, -0f, 0f, Float.POSITIVE_INFINITY, Float.MIN_VALUE, -Float.MAX_VALUE};

    static final class Data {
        final byte[] bytes = new byte[LENGTH];
        final boolean[] flags = new boolean[LENGTH];
        final char[] chars = new char[LENGTH];
        final short[] shorts = new short[LENGTH];
        final int[] ints = new int[LENGTH];
        final long[] longs = new long[LENGTH];
        final float[] floats = new float[LENGTH];
        final double[] doubles = new double[LENGTH];

        Data(long seed) {
            for (int i = 0; i < LENGTH; i++) {
                seed = seed * 6364136223846793005L + 1442695040888963407L;
                longs[i] = seed;
                ints[i] = (int) (seed >> 32);
                shorts[i] = (short) (seed >> 40);
                chars[i] = (char) (seed >> 28);
                bytes[i] = (byte) (seed >> 50);
                flags[i] = seed < 0;
                floats[i] = i % 11 == 3 ? ODD_FLOATS[i % ODD_FLOATS.length] : shorts[i] / 77f;
                doubles[i] = i % 13 == 5 ? ODD_FLOATS[i % ODD_FLOATS.length] : ints[i] / 1e6;
            }
        }

        long digest() {
            return Arrays.deepHashCode(new Object[] {bytes, flags, chars, shorts, ints, longs, floats, doubles});
        }
    }

    /** Writes `a` and reads `b`, often `k` elements further on. */
    interface Loop {
        long run(Data a, Data b, int from, int to, int k);
    }

    static long outcome(Loop loop, boolean isShared, int from, int to, int k) {
        Data a = new Data(from + to);
        long result;
        try {
            result = loop.run(a, isShared ? a : new Data(k), from, to, k);
        } catch (ArrayIndexOutOfBoundsException e) {
            result = -1;
        }
        return result * 31 + a.digest();
    }

    static void check(String name, Loop loop) {
        Data[] samples = {new Data(1), new Data(2), new Data(3)};
        for (int call = 0; call < TRAINING_CALLS; call++) loop.run(samples[0], samples[1 + call % 2], 40, 350, call % 7);
        long lengths = 0;
        for (int count = 0; count < 310; count += count < 36 ? 1 : 17) {
            lengths = lengths * 31 + outcome(loop, false, 40 + count % 5, 40 + count % 5 + count, 3);
        }
        long overlaps = 0;
        for (int k = -34; k <= 34; k++) overlaps = overlaps * 31 + outcome(loop, true, 40, 345, k);
        long failures = outcome(loop, false, 40, LENGTH + 9, 1) * 31 + outcome(loop, false, -3, 100, 2);
        System.out.println(name + " " + lengths + " " + overlaps + " " + failures);
    }

    static void floatingPoint() {
        check("scaled sum", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.doubles[i] -= k * 0.3 * b.doubles[i + k];
            return 0;
        });
        check("filter", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.floats[i] = b.floats[i - 1] / b.floats[i] + -b.floats[i + 1];
            return 0;
        });
        check("roots", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.floats[i] = (float) Math.sqrt(Math.abs(b.floats[i + k] - b.doubles[i]));
            return 0;
        });
        check("extremes of floats", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.floats[i] = Math.max(b.floats[i], -b.floats[i + k]);
            for (int i = from; i < to; i++) a.floats[i] = Math.min(-a.floats[i], b.floats[i + k]);
            return 0;
        });
        check("extremes of doubles", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.doubles[i] = Math.min(b.floats[i], b.doubles[i + k] * 0);
            long lesser = Arrays.hashCode(a.doubles);
            for (int i = from; i < to; i++) a.doubles[i] = Math.max(b.floats[i] * 0, b.floats[i + k] * 0.0);
            double greatest = -1;
            for (int i = from; i < to; i++) greatest = Math.max(greatest, b.ints[i]);
            return lesser + (long) greatest;
        });
        check("rounding", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.doubles[i] = Math.floor(b.doubles[i + k]) * Math.ceil(b.floats[i] / 300);
            return 0;
        });
        check("fused", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.doubles[i] = Math.fma(b.doubles[i + k], 0.1, Math.fma(b.floats[i], 3f, 0.7f));
            return 0;
        });
        check("from ints", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.doubles[i] = b.ints[i] * 0.5f + (double) b.shorts[i];
            return 0;
        });
        check("saturating", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.ints[i] = (int) (b.floats[i] * 1e8f);
            return 0;
        });
        check("one element", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.doubles[i] += b.doubles[45 + k] * b.doubles[i];
            return 0;
        });
        check("ordered sum", (a, b, from, to, k) -> {
            float sum = 0;
            for (int i = from; i < to; i++) sum += b.ints[i];
            return Float.floatToIntBits(sum);
        });
        check("float choices", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) {
                float value = b.floats[i + k];
                a.floats[i] = value > 0 ? value : value * 0.5f;
                a.doubles[i] = b.ints[i] >= 0 ? b.doubles[i] / 4 - 0.0 : 2 * b.doubles[i];
            }
            return 0;
        });
        check("greatest double", (a, b, from, to, k) -> {
            double last = k;
            for (int i = from; i < to; i++) last = b.doubles[i] < last ? last - 900 : b.doubles[i];
            return Double.doubleToLongBits(last);
        });
        check("float tests", (a, b, from, to, k) -> {
            int count = 0;
            for (int i = from; i < to; i++) {
                if (b.floats[i] > a.floats[i + k]) count += 3;
                if (!(b.doubles[i] >= 0)) count += 1000;
                a.ints[i] = b.floats[i] <= 0 ? 7 : b.ints[i];
            }
            return count;
        });
    }

    static void narrowIntegers() {
        check("bytes", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.bytes[i] = (byte) ((a.bytes[i] ^ b.bytes[i + k]) - k);
            return 0;
        });
        check("mean of bytes", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.bytes[i] = (byte) ((a.bytes[i] & 255) + (b.bytes[i + k] & 255) >> 1);
            return 0;
        });
        check("shifted bytes", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.bytes[i] = (byte) (b.bytes[i] >> 2 ^ b.bytes[i] << k ^ (b.bytes[i] & 255) >>> 3);
            return 0;
        });
        check("shorts", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.shorts[i] = (short) (b.shorts[i + k] * 77 + (b.chars[i] >> k) + (b.shorts[i] >> k));
            return 0;
        });
        check("unsigned shift", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.shorts[i] = (short) (b.shorts[i] >>> 3);
            return 0;
        });
        check("clamped", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.chars[i] = (char) Math.min(b.chars[i + k], 40000);
            return 0;
        });
        check("greater bytes", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.bytes[i] = (byte) Math.max(b.bytes[i + k], a.bytes[i]);
            return 0;
        });
        check("widths", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) {
                a.chars[i] = (char) (b.bytes[i] + i);
                a.bytes[i + k] = (byte) b.ints[i];
                a.ints[i] = (byte) b.shorts[i] + (char) b.ints[i] + (short) b.chars[i];
            }
            return 0;
        });
        check("flags", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.flags[i] ^= b.flags[i + k];
            return 0;
        });
    }

    static void wideIntegers() {
        check("counters", (a, b, from, to, k) -> {
            for (int i = from, j = Integer.MAX_VALUE - 99; i < to; i++, j += k) a.ints[i] = i * i - j;
            return 0;
        });
        check("downwards", (a, b, from, to, k) -> {
            for (int i = to - 1; i >= from; i--) a.ints[i] = Integer.rotateLeft(b.ints[i + k], 5) + i;
            return 0;
        });
        check("four behind", (a, b, from, to, k) -> {
            int[] values = a.ints;
            for (int i = from; i < to; i++) values[i] = values[i - 4] * 3 + (values[i + 1] >> k);
            return 0;
        });
        check("two stores", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) {
                a.ints[i] = -i;
                b.ints[i + k] = Math.abs(b.shorts[i]);
            }
            return b.digest();
        });
        check("longs", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) {
                a.longs[i] = (b.longs[i + k] >>> k) - b.ints[i] + (b.ints[i + 1] & 0xffffffffL) + i;
                a.ints[i] = (int) (a.longs[i] >>> 9);
            }
            return 0;
        });
        check("long choice", (a, b, from, to, k) -> {
            for (int i = from; i < to; i++) a.longs[i] = b.ints[i] < 0 ? Math.max(b.longs[i], k) : 5;
            return 0;
        });
    }

    static void reductions() {
        check("sums", (a, b, from, to, k) -> {
            int dot = k;
            int bits = k;
            for (int i = from; i < to; i++) {
                dot = dot + a.ints[i] * b.bytes[i + k] - b.chars[i];
                bits ^= b.ints[i];
            }
            return dot * 31L + bits;
        });
        check("long sum", (a, b, from, to, k) -> {
            long sum = k;
            for (int i = to; i > from; i--) sum += b.ints[i];
            return sum;
        });
        check("extremes", (a, b, from, to, k) -> {
            int least = k;
            int most = Integer.MIN_VALUE;
            int product = k | 1;
            int common = -1;
            for (int i = from; i < to; i++) {
                least = Math.min(least, b.ints[i]);
                most = Math.max(b.shorts[i], most);
                product *= b.ints[i] | 1;
                common &= b.ints[i] | b.ints[i + 1] | b.ints[i + 2] | 0x0ff0;
            }
            return ((least * 31L + most) * 31 + product) * 31 + common;
        });
        check("hash", (a, b, from, to, k) -> {
            int hash = k;
            for (int i = from; i < to; i++) hash = 31 * hash + (b.bytes[i] & 255);
            return hash;
        });
        check("running sum", (a, b, from, to, k) -> {
            int sum = 0;
            for (int i = from; i < to; i++) a.ints[i] = sum += b.ints[i];
            return sum;
        });
        check("alternating", (a, b, from, to, k) -> {
            int sum = k;
            int mixed = k;
            for (int i = from; i < to; i++) sum = b.ints[i] - sum;
            for (int i = from; i < to; i++) mixed = (mixed + b.ints[i]) ^ b.shorts[i];
            return sum * 31L + mixed;
        });
    }

    static void earlyExits() {
        check("find", (a, b, from, to, k) -> {
            int wanted = b.ints[(to - k * 5) % LENGTH];
            for (int i = from; i < to; i++) if (b.ints[i] == wanted) return i;
            return -1;
        });
        check("find last char", (a, b, from, to, k) -> {
            char wanted = b.chars[Math.abs(from + k * 5) % LENGTH];
            int i = to - 1;
            while (i >= from && b.chars[i] != wanted) i--;
            return i;
        });
        check("mismatch", (a, b, from, to, k) -> {
            byte[] copy = b.bytes.clone();
            copy[(to - k * 7) % LENGTH]++;
            for (int i = from; i < to; i++) if (copy[i] != b.bytes[i]) return i;
            return -1;
        });
        check("copy until", (a, b, from, to, k) -> {
            int i = from;
            for (; i < to && b.shorts[i + k] < 32600; i++) a.shorts[i] = (short) (b.shorts[i + k] + 1);
            return i;
        });
        check("store, then leave", (a, b, from, to, k) -> {
            int i = from;
            for (; i < to; i++) if (++a.ints[i] == b.ints[300] + 1) break;
            return i;
        });
        check("never left in training", (a, b, from, to, k) -> {
            if (k < -30) b.doubles[200 + k] = 1e300;
            for (int i = from; i < to; i++) {
                if (b.doubles[i] == 1e300) return i;
                a.longs[i] += i;
            }
            return -1;
        });
        check("sum until", (a, b, from, to, k) -> {
            long sum = 0;
            for (int i = from; i < to && b.ints[i] < 2135000000; i++) sum = sum * 3 + b.ints[i];
            return sum;
        });
    }

    public static void main(String[] arguments) {
        floatingPoint();
        narrowIntegers();
        wideIntegers();
        reductions();
        earlyExits();
    }
}
