// flags: -XX:-OmitStackTraceInFastThrow
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** What the optimiser does in place of a call. Each case is first made hot with tame values, then meets the edges. */
public class CheckedShortcuts {
    static final int WARM = 60_000;
    static final double[] REALS = {
        1.5, -2, 0.0, -0.0, Double.NaN, Double.MIN_VALUE, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY
    };
    static final long[] FACTORS = {
        0, 1, -1, 2, 1L << 31, 1L << 32, -(1L << 31), 3037000499L, 3037000500L, Long.MAX_VALUE, Long.MIN_VALUE
    };
    static final Object[] THINGS = {"text", 7, null, "more"};
    static final int[] CELLS = {1, 2, 3, 4, 5};

    static long extremes(double left, double right) {
        long hash = Double.doubleToLongBits(Math.max(left, right));
        hash = hash * 31 + Double.doubleToLongBits(Math.min(left, right));
        hash = hash * 31 + Float.floatToIntBits(Math.max((float) left, (float) right));
        hash = hash * 31 + Float.floatToIntBits(Math.min((float) left, (float) right));
        hash = hash * 31 + Double.doubleToLongBits(Math.max(0.0, left));
        hash = hash * 31 + Double.doubleToLongBits(Math.min(left, 0.0));
        hash = hash * 31 + Double.doubleToLongBits(Math.min(1.5, left) + Math.max(left, Double.NEGATIVE_INFINITY));
        hash = hash * 31 + Float.floatToIntBits(Math.max((float) left, Float.NaN));
        hash = hash * 31 + Float.floatToIntBits(Math.max((float) left, -0f));
        return hash * 31 + Double.doubleToLongBits(Math.min(left, -0.0));
    }

    static long clamped(int shift) {
        float[] values = new float[100];
        for (int i = 0; i < values.length; i++) values[i] = (float) REALS[i + shift & 7];
        for (int i = 0; i < values.length; i++) values[i] = Math.min(Math.max(values[i], 0f), 1f);
        return Arrays.hashCode(values);
    }

    /** Its methods lock it again and again, with another object's lock in between. */
    static class Account {
        int balance;

        synchronized int outer(Account other, int i) {
            return middle(other, i) + (Thread.holdsLock(this) ? 1 : 0);
        }

        synchronized int middle(Account other, int i) {
            return inner(i) + other.inner(i - 10_000) + other.passOn(this, i - 20_000);
        }

        synchronized int passOn(Account other, int i) {
            return other.inner(i);
        }

        synchronized int inner(int i) {
            if (i == 30_000) balance = -balance;
            return balance += 1000 / (i - 35_000);
        }
    }

    static long nestedLocks(Account shared, int i) {
        Account local = new Account();
        long result = local.outer(local, i - 3000) + shared.outer(new Account(), i);
        return Thread.holdsLock(shared) || (i % 20_000 == 19_999 && Thread.holdsLock(local)) ? -1 : result;
    }

    static long product(long left, long right) {
        return Math.multiplyExact(left, right);
    }

    static long copy(int[] source, int from, int[] target, int to, int count) {
        System.arraycopy(source, from, target, to, count);
        return Arrays.hashCode(target);
    }

    static long copyEachKind(int count) {
        boolean[] booleans = {true, false, true, true, false, false};
        byte[] bytes = {1, 2, 3, 4, 5, 6};
        char[] chars = {1, 2, 3, 4, 5, 6};
        short[] shorts = {1, 2, 3, 4, 5, 6};
        float[] floats = {1, 2, 3, 4, 5, 6};
        long[] longs = {1, 2, 3, 4, 5, 6};
        double[] doubles = {1, 2, 3, 4, 5, 6};
        System.arraycopy(booleans, 0, booleans, 1, count);
        System.arraycopy(bytes, 1, bytes, 0, count);
        System.arraycopy(chars, 0, chars, 1, count);
        System.arraycopy(shorts, 1, shorts, 0, count);
        System.arraycopy(floats, 0, floats, 1, count);
        System.arraycopy(longs, 1, longs, 0, count);
        System.arraycopy(doubles, 0, doubles, 1, count);
        return Arrays.deepHashCode(new Object[] {booleans, bytes, chars, shorts, floats, longs, doubles});
    }

    static int risky(int i) {
        Object[] texts = new String[i % 11 - 1];
        if (i % 13 == 0 && texts.length > 0) texts[0] = THINGS[1];
        return CELLS[i % 7] + 100 / (i % 5) + ((String) THINGS[i & 3]).length();
    }

    static synchronized int riskyAndLocked(int i) {
        return CELLS[i % 7];
    }

    /** Some handlers drop their exception and some read it, so each must get the right one. */
    static long handlers(int i) {
        long result = 0;
        try {
            try {
                result += risky(i);
            } catch (ArithmeticException | ArrayStoreException dropped) {
                result += 1000;
            } catch (ClassCastException read) {
                result += read.getStackTrace()[0].getLineNumber();
            }
            result += riskyAndLocked(i + 1);
        } catch (NullPointerException dropped) {
            result += 2000;
        } catch (RuntimeException dropped) {
            result += 3000;
        }
        try {
            try {
                result += CELLS[i % 6];
            } finally {
                result++;
            }
        } catch (IndexOutOfBoundsException read) {
            result += read.getMessage().length();
        }
        return Thread.holdsLock(CheckedShortcuts.class) ? -1 : result;
    }

    /** The buffer outgrows its first array in the loop, and needs no lock. */
    static long outgrown(int count) {
        StringBuffer buffer = new StringBuffer();
        for (int i = 0; i < count; i++) buffer.append(i).append(i == 20 ? '\u03bb' : ',');
        return buffer.toString().hashCode();
    }

    static void repeat(String name, int rounds, IntToLongFunction round) {
        long hash = 0;
        for (int i = 0; i < rounds; i++) {
            try {
                hash = hash * 31 + round.applyAsLong(i);
            } catch (RuntimeException e) {
                hash = hash * 31 + (e instanceof NullPointerException ? 1 : e.toString().hashCode());
            }
        }
        System.out.println(name + " " + hash);
    }

    public static void main(String[] arguments) {
        repeat("extremes", WARM, i -> extremes(i % 100 + 1, 50.5));
        repeat("their edges", WARM, i -> extremes(REALS[i & 7], REALS[i >> 3 & 7]));
        repeat("clamped", WARM / 10, CheckedShortcuts::clamped);
        Account account = new Account();
        repeat("nested locks", WARM, i -> nestedLocks(account, i));
        repeat("products", WARM, i -> product(i * -70_000L, i + (1L << 20)));
        repeat("their edges", 1000, i -> product(FACTORS[i % 11], FACTORS[i / 11 % 11]));
        int[] cells = {1, 2, 3, 4, 5, 6, 7, 8};
        int[] bounds = {0, 8, 3, 5, 6, 9, -1, Integer.MAX_VALUE, Integer.MIN_VALUE};
        repeat("copies", WARM, i -> copy(CELLS, i & 1, cells, i & 3, i % 5) + copy(cells, i & 3, cells, 2, 4));
        repeat("their edges", 729, i -> copy(cells, bounds[i % 9], cells.clone(), bounds[i / 9 % 9], bounds[i / 81]));
        repeat("nulls", 2, i -> copy(i == 0 ? null : cells, 0, i == 1 ? null : cells, 0, 0));
        repeat("each kind", WARM, i -> copyEachKind(i < WARM - 10 ? i % 6 : 6));
        repeat("handlers", WARM, CheckedShortcuts::handlers);
        repeat("outgrown", WARM, i -> outgrown(i < WARM - 10 ? i % 15 : 30));
    }
}
