import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;

/** BigInteger and BigDecimal: carries, unsigned arithmetic and long division. */
public class BigNumbers {
    static BigDecimal arctangentOfInverse(int n, MathContext context) {
        BigDecimal sum = BigDecimal.ZERO;
        BigDecimal power = BigDecimal.ONE.divide(BigDecimal.valueOf(n), context);
        for (int term = 1; term < 2 * context.getPrecision(); term += 2) {
            sum = sum.add(power.divide(BigDecimal.valueOf(term), context), context);
            power = power.divide(BigDecimal.valueOf(-n * n), context);
        }
        return sum;
    }

    public static void main(String[] arguments) {
        MathContext context = new MathContext(300);
        BigDecimal quarter = arctangentOfInverse(5, context).multiply(BigDecimal.valueOf(4))
            .subtract(arctangentOfInverse(239, context));
        System.out.println(quarter.multiply(BigDecimal.valueOf(4)).round(new MathContext(290)));
        System.out.println(BigDecimal.valueOf(2).sqrt(new MathContext(60)));
        System.out.println(new BigDecimal(0.1));
        for (RoundingMode mode : RoundingMode.values()) {
            try {
                System.out.println(new BigDecimal("-2.345").setScale(2, mode));
            } catch (ArithmeticException e) {
                System.out.println(e);
            }
        }
        BigInteger factorial = BigInteger.ONE;
        for (int i = 2; i <= 3000; i++) factorial = factorial.multiply(BigInteger.valueOf(i));
        System.out.println(factorial.pow(3).toString().hashCode());
        BigInteger prime = BigInteger.TWO.pow(521).subtract(BigInteger.ONE);
        System.out.println(factorial.modPow(prime.subtract(BigInteger.TWO), prime).toString(16));
        System.out.println(factorial.modInverse(prime).toString(16));
    }
}
