/** Every long operation on every pair of edge values, cold and then hot, with variable and with constant operands. */
public class LongArithmetic {
    static final long[] EDGES = {
        0, 1, -1, 2, -3, 31, 32, 63, 64, 65, Integer.MAX_VALUE, Integer.MIN_VALUE, 0x80000000L, 0xffffffffL, 1L << 32,
        -(1L << 32), Long.MAX_VALUE, Long.MIN_VALUE, Long.MIN_VALUE + 1, 0x0123456789abcdefL,
    };
    static final int OPERATIONS = 32;

    static long apply(int operation, long a, long b) {
        switch (operation) {
            case 0: return a + b;
            case 1: return a - b;
            case 2: return a * b;
            case 3: return b == 0 ? 0L : a / b;
            case 4: return b == 0 ? 1L : a % b;
            case 5: return -a;
            case 6: return a << b;
            case 7: return a >> b;
            case 8: return a >>> b;
            case 9: return a & b;
            case 10: return a | b;
            case 11: return a ^ b;
            case 12: return (a < b ? 1 : 0) + (a <= b ? 2 : 0) + (a == b ? 4 : 0) + (a > b ? 8 : 0) + (a >= b ? 16 : 0);
            case 13: return a / 2 + b / (1L << 40);
            case 14: return a % 2 + b % (1L << 40);
            case 15: return a / 10 + b / 7;
            case 16: return a % 1_000_000_007 + b % -3;
            case 17: return a / -1 + b % -1;
            case 18: return a / Long.MIN_VALUE + b % Long.MIN_VALUE;
            case 19: return a / -16 + b / Long.MAX_VALUE;
            case 20: return (a + 0x80000000L) * 3 + (b - 0x80000000L);
            case 21: return (a & 0xffffffffL) + (b & 0xffffffff80000000L) + (a | 0x80000000L);
            case 22: return (a << 64) + (b << 65) + (a >> 32) + (b >>> 32) + (a >>> -1);
            case 23: return a * 0x100000001L + b * -8;
            case 24: return a > 0x7fffffffL ? 1 : a < -0x80000001L ? 2 : 3;
            case 25: return Long.rotateLeft(a, (int) b) + Long.rotateRight(b, 13);
            case 26: return Long.numberOfLeadingZeros(a) * 128 + Long.numberOfTrailingZeros(b);
            case 27: return Long.bitCount(a) + Long.reverseBytes(b);
            case 28: return Math.min(a, b) * 31 + Math.max(a, b) + Math.abs(a);
            case 29: return Math.multiplyHigh(a, b);
            case 30: return Long.compareUnsigned(a, b) * 4 + Long.compare(a, b);
            default: return (long) ((int) a + (int) b) + ((int) a & 0xffffffffL);
        }
    }

    static long digest(int operation) {
        long digest = 0;
        for (long a : EDGES) {
            for (long b : EDGES) digest = digest * 1_000_003 + apply(operation, a, b);
        }
        return digest;
    }

    public static void main(String[] arguments) {
        long[] cold = new long[OPERATIONS];
        for (int operation = 0; operation < OPERATIONS; operation++) {
            System.out.println(cold[operation] = digest(operation));
        }
        for (int round = 0; round < 300; round++) {
            for (int operation = 0; operation < OPERATIONS; operation++) {
                if (digest(operation) != cold[operation]) throw new AssertionError(operation);
            }
        }
    }
}
