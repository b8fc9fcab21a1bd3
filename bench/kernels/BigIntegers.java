import java.math.BigInteger;
import java.util.Random;

/** Long multiplication, squaring, division and modular powers. */
public class BigIntegers {
    private static final int MODULUS_BITS = 2048;
    private static final int POWERS = 16;
    private static final int FACTORIAL = 6000;
    private static final int FIBONACCI = 600_000;

    public static String run() {
        Random random = new Random(5);
        BigInteger modulus = new BigInteger(MODULUS_BITS, random).setBit(MODULUS_BITS - 1).setBit(0);
        BigInteger power = BigInteger.valueOf(3);
        for (int i = 0; i < POWERS; i++) power = power.modPow(new BigInteger(MODULUS_BITS, random), modulus);
        BigInteger factorial = BigInteger.ONE;
        for (int i = 2; i <= FACTORIAL; i++) factorial = factorial.multiply(BigInteger.valueOf(i));
        BigInteger quotient = fibonacci(FIBONACCI).divide(factorial);
        return Integer.toHexString(power.hashCode() ^ quotient.hashCode() ^ factorial.toString().hashCode());
    }

    /** By doubling: F(2k) and F(2k + 1) from F(k) and F(k + 1). */
    private static BigInteger fibonacci(int index) {
        BigInteger current = BigInteger.ZERO;
        BigInteger next = BigInteger.ONE;
        for (int bit = Integer.highestOneBit(index); bit != 0; bit >>= 1) {
            BigInteger even = current.multiply(next.shiftLeft(1).subtract(current));
            BigInteger odd = current.multiply(current).add(next.multiply(next));
            current = (index & bit) == 0 ? even : odd;
            next = (index & bit) == 0 ? odd : even.add(odd);
        }
        return current;
    }
}
