// flags: -XX:-BackgroundCompilation
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Loops whose checks are moved out, and which are unrolled. Each is trained on harmless bounds, and then meets empty
 * ranges, the ends of the int range, and indices that fail part of the way through.
 */
public class CountedLoops {
    static final int LENGTH = 200;
    static final int MAX = Integer.MAX_VALUE;
    static final int MIN = Integer.MIN_VALUE;
    static final int TRAINING_CALLS = 1600;

    interface Loop {
        long run(int[] a, int from, int to);
    }

    static long upwards(int[] a, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) sum = sum * 3 + (a[i] += i);
        return sum;
    }

    static long inclusiveByThree(int[] a, int from, int to) {
        long sum = 0;
        for (int i = from; i <= to; i += 3) sum += a[i]--;
        return sum;
    }

    static long downwards(int[] a, int from, int to) {
        for (int i = to - 1; i > from; i--) a[i - 1] += a[i];
        return 0;
    }

    static long downwardsBySeven(int[] a, int from, int to) {
        for (int i = to; i >= from; i -= 7) a[i] ^= i;
        return 0;
    }

    static long untilEqual(int[] a, int from, int to) {
        int hash = 1;
        for (int i = from; i != to; i++) hash = 31 * hash + a[i];
        return hash;
    }

    static long lookingAhead(int[] a, int from, int to) {
        for (int i = from; i + 2 < to; i += 2) a[i + 2] = a[i] - a[i + 1];
        return 0;
    }

    static long scaled(int[] a, int from, int to) {
        for (int i = from / 2; i < to / 2; i++) a[2 * i + 1] -= a[2 * i];
        return 0;
    }

    /** The product wraps round, and so can come back into the array. */
    static long scaledByVariable(int[] a, int from, int to) {
        int width = to > LENGTH ? 1 << 30 : 2;
        for (int i = from / 2; i < to / 2; i++) a[i * width + 1] += i;
        return 0;
    }

    static long mirrored(int[] a, int from, int to) {
        for (int i = from, j = to - 1; i < to; i++, j--) a[j] += a[LENGTH - 1 - i];
        return 0;
    }

    static long variableStride(int[] a, int from, int to) {
        int stride = from % 5 + 1;
        if (stride == 0) stride = MAX;
        for (int i = from; i < to; i += stride) a[i]++;
        return 0;
    }

    static long longCounter(int[] a, int from, int to) {
        long offset = to > LENGTH ? 1L << 32 : 0;
        long sum = 0;
        for (long i = from + offset; i < to + offset; i++) sum += a[(int) i] * i;
        return sum;
    }

    static long prefixSums(int[] a, int from, int to) {
        for (int i = from + 1; i < to; i++) a[i] += a[i - 1];
        return 0;
    }

    static long intoOneElement(int[] a, int from, int to) {
        for (int i = from; i < to; i++) a[50] += a[i];
        return 0;
    }

    static long indirect(int[] a, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) sum += a[(a[i] & 127) + from * 3]++;
        return sum;
    }

    static long leavingEarly(int[] a, int from, int to) {
        for (int i = from; i < to; i++) {
            if (i == 150) return i;
            a[i]++;
        }
        return -1;
    }

    static long catching(int[] a, int from, int to) {
        int i = from;
        long sum = 0;
        try {
            for (; i < to; i++) sum += 1000 / (a[i] = i - 195);
        } catch (ArithmeticException | ArrayIndexOutOfBoundsException e) {
            return sum * 1000 + i;
        }
        return sum;
    }

    static long choosing(int[] a, int from, int to) {
        int count = 0;
        for (int i = from; i < to; i++) if ((a[i] & 255) * 0.5 <= 64) count += i;
        return count;
    }

    static long fewTrips(int[] a, int from, int to) {
        long sum = 0;
        for (int row = 0; row < 3; row++) {
            for (int column = 2; column >= -2; column -= 2) {
                if (row != column) sum = sum * 7 + a[to - 4 * row + column]++ / (from + column + 2);
            }
        }
        return sum;
    }

    static long fewTripsAtTheTop(int[] a, int from, int to) {
        int[] small = new int[4];
        for (int i = MAX - 4; i < MAX; i++) small[i & 3] = a[from + (MAX - i)];
        for (int i = 0; i < 0; i++) small[0] = 1 / i;
        long sum = 0;
        for (int each : small) sum = sum * 5 + each;
        return sum;
    }

    static long switchedOutside(int[] a, int from, int to) {
        boolean isOdd = from % 2 != 0;
        int[] absent = from % 4 == 0 ? null : a;
        long sum = 0;
        int i = from;
        for (; i < to; i++) {
            if (isOdd) sum += a[i + 1]--;
            else a[i] ^= (int) sum;
            if (absent != null) sum = sum * 3 + absent[i];
        }
        return sum + i;
    }

    static long remainders(int[] a, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            int value = a[i];
            if (value % 2 == 0) sum += value / 2;
            if (value % 8 != 0) sum ^= (value & 0xffff) + (value & 0xff);
            if ((sum - value) % 4 == 0) sum = -sum / 2;
        }
        return sum;
    }

    /** The buffer's stores must be seen by the loads from its array. */
    static long throughBuffer(int[] a, int from, int to) {
        byte[] bytes = new byte[LENGTH + 8];
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        long sum = 0;
        for (int i = from; i < to; i++) {
            sum += bytes[9];
            buffer.putInt(i, a[i]);
            sum = sum * 3 + bytes[9] + bytes[i + 1];
        }
        return sum;
    }

    /** The arms read arrays that are too short for the iterations that do not take them. */
    static long readingInArms(int[] a, int from, int to) {
        int[] half = Arrays.copyOf(a, LENGTH / 2);
        int[] some = Arrays.copyOf(a, to > 190 ? 150 : 190);
        long sum = 0;
        for (int i = from; i < to; i++) sum += i < half.length ? half[i] : 1;
        for (int i = 150; i < some.length + 50 && to > 190; i++) a[i] = -1;
        for (int i = from; i < to; i++) sum += a[i] > 0 ? some[i] : 2;
        return sum;
    }

    // These have indices that are in range although the counter is at an end of the int range.

    static long nearTheTop(int[] a, int from, int to) {
        int base = MAX - LENGTH;
        for (int i = base + from; i <= base + to; i++) a[i - base] += i;
        return 0;
    }

    static long steppingOverTheTop(int[] a, int from, int to) {
        int base = MAX - LENGTH + 1;
        for (int i = base + from; i < base + to; i += 5) a[i - base] += i;
        return 0;
    }

    static long nearTheBottom(int[] a, int from, int to) {
        for (int i = MIN + to; i >= MIN + from; i--) a[i - MIN] -= i;
        return 0;
    }

    static long upFromTheBottom(int[] a, int from, int to) {
        for (int i = MIN + from; i < MIN + to; i++) a[i - MIN] *= i | 1;
        return 0;
    }

    /** Long enough to be run in several strips. */
    static long strips(int from, int to, int stride) {
        long sum = 0;
        for (int i = from; i < to; i++) sum = sum * 5 + i;
        for (int i = to; i > from; i -= 3) sum ^= sum >>> 7 ^ i;
        for (int i = from; i <= to - stride; i += stride) sum += sum >> 9 ^ i;
        return sum;
    }

    static long outcome(Loop loop, int from, int to) {
        int[] a = new int[LENGTH];
        for (int i = 0; i < LENGTH; i++) a[i] = i * 0x9e3779b9 >> 9;
        long result;
        try {
            result = loop.run(a, from, to);
        } catch (IndexOutOfBoundsException | ArithmeticException e) {
            result = -1;
        }
        return result * 31 + Arrays.hashCode(a);
    }

    static void check(String name, Loop loop) {
        int[] scratch = new int[LENGTH];
        for (int call = 0; call < TRAINING_CALLS; call++) {
            scratch[call % LENGTH] = call * 77;
            loop.run(scratch, 1 + call % 4, 190);
        }
        long within = 0;
        for (int from = 1; from < 8; from++) {
            for (int to = from; to < LENGTH; to += to < 30 ? 1 : 13) within = within * 31 + outcome(loop, from, to);
        }
        StringBuilder line = new StringBuilder(name).append(' ').append(within);
        int[][] edges = {
            {0, LENGTH - 1}, {3, LENGTH}, {0, LENGTH}, {0, LENGTH + 1}, {30, LENGTH + 40}, {-1, 100}, {100, 3},
            {4, MAX}, {MIN, 9}, {MAX, MAX}, {MIN, MIN}, {MAX - 1, MAX}, {MAX, MIN},
        };
        for (int[] edge : edges) line.append(' ').append(outcome(loop, edge[0], edge[1]));
        System.out.println(line);
    }

    public static void main(String[] arguments) {
        check("upwards", CountedLoops::upwards);
        check("inclusiveByThree", CountedLoops::inclusiveByThree);
        check("downwards", CountedLoops::downwards);
        check("downwardsBySeven", CountedLoops::downwardsBySeven);
        check("untilEqual", CountedLoops::untilEqual);
        check("lookingAhead", CountedLoops::lookingAhead);
        check("scaled", CountedLoops::scaled);
        check("scaledByVariable", (a, from, to) -> scaledByVariable(a, from, Math.min(to, 1000)));
        check("mirrored", CountedLoops::mirrored);
        check("variableStride", CountedLoops::variableStride);
        check("longCounter", CountedLoops::longCounter);
        check("prefixSums", CountedLoops::prefixSums);
        check("intoOneElement", CountedLoops::intoOneElement);
        check("indirect", CountedLoops::indirect);
        check("leavingEarly", CountedLoops::leavingEarly);
        check("catching", CountedLoops::catching);
        check("choosing", CountedLoops::choosing);
        check("fewTrips", CountedLoops::fewTrips);
        check("fewTripsAtTheTop", CountedLoops::fewTripsAtTheTop);
        check("switchedOutside", CountedLoops::switchedOutside);
        check("remainders", CountedLoops::remainders);
        check("throughBuffer", CountedLoops::throughBuffer);
        check("readingInArms", (a, from, to) -> readingInArms(a, from, Math.min(to, 1000)));
        check("nearTheTop", CountedLoops::nearTheTop);
        check("steppingOverTheTop", CountedLoops::steppingOverTheTop);
        check("nearTheBottom", CountedLoops::nearTheBottom);
        check("upFromTheBottom", CountedLoops::upFromTheBottom);
        for (int length : new int[] {100_000, 100_001, 32_767, 32_768, 32_769, 65_536, 0, 1}) {
            System.out.println(strips(-5, length - 5, 2) + " " + strips(MAX - length, MAX, 7));
            System.out.println(strips(MIN + 3, MIN + 3 + length, 1));
        }
    }
}
