/** Every int operation on every pair of edge values, cold and then hot, with variable and with constant operands. */
public class IntArithmetic {
    static final int[] EDGES = {
        0, 1, -1, 2, -2, 3, 7, -7, 31, 32, 33, 127, 128, -128, -129, 65535, 65536, 1_000_003,
        Integer.MAX_VALUE, Integer.MIN_VALUE, Integer.MIN_VALUE + 1, 0x55555555,
    };
    static final int OPERATIONS = 40;

    static int apply(int operation, int a, int b) {
        switch (operation) {
            case 0: return a + b;
            case 1: return a - b;
            case 2: return a * b;
            case 3: return b == 0 ? 0 : a / b;
            case 4: return b == 0 ? 0 : a % b;
            case 5: return -a;
            case 6: return a << b;
            case 7: return a >> b;
            case 8: return a >>> b;
            case 9: return a & b;
            case 10: return a | b;
            case 11: return a ^ b;
            case 12: a++; b -= 128; return a * 31 + b;
            case 13: a += 32767; b -= 32768; return a * 31 + b;
            case 14: return a / 2 + b / 1024;
            case 15: return a % 2 + b % 1024;
            case 16: return a / 3 + b / 7;
            case 17: return a % 10 + b % 1_000_003;
            case 18: return a / -1 + b % -1;
            case 19: return a / -8 + b % -8;
            case 20: return a / -7 + b % -7;
            case 21: return a / Integer.MIN_VALUE + b % Integer.MIN_VALUE;
            case 22: return a / Integer.MAX_VALUE + b / 1;
            case 23: return a * 0 + b * -1 + a * 8 + b * 9 + a * Integer.MIN_VALUE;
            case 24: return (a << 32) + (b << 33) + (a >> -1) + (b >>> 32);
            case 25: return (a << 24 >> 24) + (b << 16 >>> 16);
            case 26: return (a & 0xff) + (b & -1) + (a | 0) + (b ^ -1);
            case 27: return a - a + (b ^ b) + (0 - b) + (a + b - b);
            case 28: return a + 1 > a ? 1 : 0;
            case 29: return a - b < 0 ? 1 : 0;
            case 30: return Integer.rotateLeft(a, b) + Integer.rotateRight(b, 5);
            case 31: return Integer.numberOfLeadingZeros(a) * 64 + Integer.numberOfTrailingZeros(b);
            case 32: return Integer.bitCount(a) + Integer.reverseBytes(b);
            case 33: return Math.min(a, b) * 31 + Math.max(a, b) + Math.abs(a);
            case 34: return Integer.compareUnsigned(a, b);
            case 35: return b == 0 ? 0 : Integer.divideUnsigned(a, b) + Integer.remainderUnsigned(a, b);
            case 36: return b == 0 ? 0 : Math.floorDiv(a, b) * 31 + Math.floorMod(a, b);
            case 37: return b == 0 ? 0 : a / b * 31 + a % b + (b << a) + a;
            case 38: return a + b * 4 + 100;
            default: return a >= 0 && a < b ? 1 : 0;
        }
    }

    static long digest(int operation) {
        long digest = 0;
        for (int a : EDGES) {
            for (int b : EDGES) digest = digest * 1_000_003 + apply(operation, a, b);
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
