import java.util.Arrays;

/** Arrays of every kind: creation, narrowing stores, extending loads, cloning, copying and bounds in loops. */
public class ArrayAccess {
    static long everyKind(int value) {
        int length = 1 + (value & 7);
        int last = length - 1;
        boolean[] booleans = new boolean[length];
        byte[] bytes = new byte[length];
        char[] chars = new char[length];
        short[] shorts = new short[length];
        int[] ints = new int[length];
        long[] longs = new long[length];
        float[] floats = new float[length];
        double[] doubles = new double[length];
        String[] strings = new String[length];
        booleans[last] = value < 0;
        bytes[last] = (byte) value;
        chars[last] = (char) value;
        shorts[last] = (short) value;
        ints[last] = value;
        longs[last] = (long) value << 20;
        floats[last] = value;
        doubles[last] = value * 0.5;
        strings[last] = "text";
        long sum = 0;
        for (int i = 0; i < length; i++) {
            sum = sum * 31 + (booleans[i] ? 1 : 0) + bytes[i] + chars[i] + shorts[i] + ints[i] + longs[i];
            sum += (long) floats[i] + (long) doubles[i] + (strings[i] == null ? 0 : strings[i].length());
        }
        return sum;
    }

    static int aliased(int[] first, int[] second, int i, int j) {
        first[i] = 1;
        second[j] = 2;
        return first[i];
    }

    /** What was stored before the bad index must stay stored. */
    static int fillUntilFailure(int[] array, int from, int to, int value) {
        int i = from;
        try {
            for (; i <= to; i++) array[i] = value;
        } catch (ArrayIndexOutOfBoundsException e) {
            return i + array[array.length - 1];
        }
        return -1;
    }

    static void dimensions() {
        int[][][] full = new int[2][3][4];
        full[1][2][3] = 5;
        System.out.println(Arrays.deepToString(full));
        System.out.println(Arrays.deepToString(new String[2][1][]));
        System.out.println(Arrays.deepToString(new long[2][0][7]));
        System.out.println(full[1].getClass().getName());
        int[][][] copy = full.clone();
        System.out.println(copy != full && copy[1] == full[1]);
    }

    static void copies() {
        short[] shorts = {1, 2, 3, 4, 5, 6, 7, 8, 9};
        System.arraycopy(shorts, 0, shorts, 2, 7);
        System.out.println(Arrays.toString(shorts));
        System.arraycopy(shorts, 3, shorts, 0, 6);
        System.arraycopy(shorts, 9, shorts, 9, 0);
        System.out.println(Arrays.toString(shorts.clone()));
        String[] strings = new String[4];
        try {
            System.arraycopy(new Object[] {"a", null, 3, "d"}, 0, strings, 0, 4);
        } catch (ArrayStoreException e) {
            System.out.println(Arrays.toString(strings));
        }
        for (int length = 0; length < 70; length++) {
            byte[] bytes = new byte[80];
            for (int i = 0; i < bytes.length; i++) bytes[i] = (byte) i;
            System.arraycopy(bytes, 1, bytes, 4, length);
            System.arraycopy(bytes, 7, bytes, 2, length);
            System.out.print(Arrays.hashCode(bytes) + Arrays.mismatch(bytes, Arrays.copyOf(bytes, length)));
        }
        System.out.println();
    }

    public static void main(String[] arguments) {
        dimensions();
        copies();
        long kinds = 0;
        long aliases = 0;
        long failures = 0;
        int[] first = new int[16];
        int[] second = new int[16];
        for (int i = 0; i < 200_000; i++) {
            kinds += everyKind(i * 0x9E3779B9);
            aliases += aliased(first, i % 3 == 0 ? first : second, i & 3, i % 5);
            int from = i > 150_000 && i % 999 == 0 ? -1 : 0;
            failures += fillUntilFailure(first, from, i > 100_000 && i % 1000 == 0 ? Integer.MAX_VALUE : 15, i);
        }
        System.out.println(kinds);
        System.out.println(aliases);
        System.out.println(failures);
    }
}
