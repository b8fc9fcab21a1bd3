/** A box that optimised code does without must still be the cached one, or a new one, when somebody looks. */
public class Boxes {
    static Object kept;

    static Integer sum(int count) {
        Integer total = 0;
        for (int i = 0; i < count; i++) total += i;
        return total;
    }

    static int identities(int value) {
        int bits = Integer.valueOf(value) == Integer.valueOf(value) ? 1 : 0;
        bits |= Long.valueOf(value) == Long.valueOf(value) ? 2 : 0;
        bits |= Long.valueOf(value + (1L << 32)) == Long.valueOf(value + (1L << 32)) ? 4 : 0;
        bits |= Short.valueOf((short) value) == Short.valueOf((short) value) ? 8 : 0;
        bits |= Character.valueOf((char) value) == Character.valueOf((char) value) ? 16 : 0;
        bits |= Byte.valueOf((byte) value) == Byte.valueOf((byte) value) ? 32 : 0;
        Integer same = value;
        Object alias = same;
        return bits | (same == alias ? 64 : 0);
    }

    @SuppressWarnings("removal")
    static boolean mixed(int value, boolean isFresh) {
        Integer box = isFresh ? new Integer(value) : Integer.valueOf(value);
        return box == Integer.valueOf(value);
    }

    /** The rare path is an exit, so the boxes are made by deoptimisation. */
    static long escaping(int value, boolean isRare) {
        Integer small = value;
        Long wide = value + (1L << 32);
        Character letter = (char) value;
        Integer[] pair = {small, small};
        if (isRare) {
            kept = pair;
            System.out.println((small == Integer.valueOf(value)) + " " + (pair[0] == pair[1]) + " " + wide);
            System.out.println((wide == Long.valueOf(value)) + " " + (letter == Character.valueOf((char) value)));
        }
        return pair[1] + wide + letter;
    }

    public static void main(String[] args) {
        long checksum = 0;
        for (int round = 0; round < 200_000; round++) {
            int value = round % 600 - 300;
            checksum = checksum * 31 + identities(value) + escaping(value, false) + (mixed(value, round % 7 == 0) ? 1 : 0);
            checksum += sum(round & 31) == Integer.valueOf(6) ? 1 : 2;
        }
        System.out.println(checksum);
        System.out.println(escaping(5, true) + " " + escaping(5000, true));
    }
}
