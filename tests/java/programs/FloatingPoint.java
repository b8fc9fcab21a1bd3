/** Float and double operations on zeros, infinities, NaN and subnormals, cold and then hot. */
public class FloatingPoint {
    static final double[] EDGES = {
        0.0, -0.0, 1, -1, 0.1, 0.5, -0.5, 2.5, -3.5, 1e10, 16777217, Float.MIN_VALUE, Float.MAX_VALUE,
        Double.MIN_VALUE, Double.MAX_VALUE, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN,
    };
    static final int OPERATIONS = 18;

    static double apply(int operation, double a, double b) {
        switch (operation) {
            case 0: return a + b;
            case 1: return a - b;
            case 2: return a * b;
            case 3: return a / b;
            case 4: return a % b;
            case 5: return -a;
            case 6: return (a < b ? 1 : 0) + (a <= b ? 2 : 0) + (a > b ? 4 : 0) + (a >= b ? 8 : 0);
            case 7: return (!(a < b) ? 1 : 0) + (!(a <= b) ? 2 : 0) + (!(a > b) ? 4 : 0) + (!(a >= b) ? 8 : 0);
            case 8: return (a == b ? 1 : 0) + (a != b ? 2 : 0) + (a == a ? 4 : 0) + (b != b ? 8 : 0);
            case 9: return a + 0.0;
            case 10: return 0.0 - a;
            case 11: return a * 0.0 + (b - b);
            case 12: return a * 1.0 / 3.0 + b / 2.0;
            case 13: return Math.min(a, b);
            case 14: return Math.max(a, b);
            case 15: return Math.sqrt(a) + Math.abs(b);
            case 16: return Math.floor(a) + Math.ceil(b) * 3 + Math.rint(a) * 7;
            default: return Math.copySign(a, 1 / b > 0 ? 1 : -1) + Math.round(b);
        }
    }

    static float apply(int operation, float a, float b) {
        switch (operation) {
            case 0: return a + b;
            case 1: return a - b;
            case 2: return a * b;
            case 3: return a / b;
            case 4: return a % b;
            case 5: return -a;
            case 6: return (a < b ? 1 : 0) + (a <= b ? 2 : 0) + (a > b ? 4 : 0) + (a >= b ? 8 : 0);
            case 7: return (!(a < b) ? 1 : 0) + (!(a <= b) ? 2 : 0) + (!(a > b) ? 4 : 0) + (!(a >= b) ? 8 : 0);
            case 8: return (a == b ? 1 : 0) + (a != b ? 2 : 0) + (a == a ? 4 : 0) + (b != b ? 8 : 0);
            case 9: return a + 0f;
            case 10: return 0f - a;
            case 11: return a * 0f + (b - b);
            case 12: return a * 1f / 3f + b / 2f;
            case 13: return Math.min(a, b);
            case 14: return Math.max(a, b);
            case 15: return (float) Math.sqrt(a) + Math.abs(b);
            case 16: return a * b + a;
            default: return Math.signum(a) + Math.round(b);
        }
    }

    static long mix(long digest, long bits) {
        return Long.rotateLeft(digest, 7) * 1_000_003 + bits;
    }

    static long digest(int operation) {
        long digest = 0;
        for (double a : EDGES) {
            for (double b : EDGES) {
                digest = mix(digest, Double.doubleToLongBits(apply(operation, a, b)));
                digest = mix(digest, Float.floatToIntBits(apply(operation, (float) a, (float) b)));
            }
        }
        return digest;
    }

    public static void main(String[] arguments) {
        long[] cold = new long[OPERATIONS];
        for (int operation = 0; operation < OPERATIONS; operation++) {
            System.out.println(cold[operation] = digest(operation));
        }
        for (int round = 0; round < 200; round++) {
            for (int operation = 0; operation < OPERATIONS; operation++) {
                if (digest(operation) != cold[operation]) throw new AssertionError(operation);
            }
        }
        for (double edge : EDGES) {
            System.out.println(edge);
            System.out.println((float) edge);
            System.out.println(StrictMath.sin(edge) + StrictMath.log(edge) + StrictMath.pow(edge, 0.3));
        }
    }
}
