import java.math.BigInteger;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;

/** BigInteger's multiplications, and Math's functions as far as the specification fixes their results. */
public class NumberIntrinsics {
    private static final int SAMPLES = 3000;
    private static final double[] SPECIAL = {
        0, 0.5, 1, 2, 3, 10, 1e300, 0x1p53, Double.MIN_VALUE, Double.MIN_NORMAL, Double.MAX_VALUE,
        Double.POSITIVE_INFINITY, Double.NaN,
    };
    private static final Random random = new Random(3);
    private static long checksum;

    public static void main(String[] arguments) {
        multiply();
        raise();
        exactFunctions();
        exactPowers();
        DoubleSupplier any = () -> Double.longBitsToDouble(random.nextLong());
        DoubleSupplier moderate = () -> Math.scalb(2 * random.nextDouble() - 1, random.nextInt(30) - 12);
        DoubleSupplier nearOne = () -> 1 + Math.scalb(2 * random.nextDouble() - 1, -random.nextInt(50));
        DoubleSupplier nearAxis = () -> random.nextInt(999) * (Math.PI / 2) + (nearOne.getAsDouble() - 1);
        for (DoubleSupplier source : new DoubleSupplier[] {any, moderate, nearOne, nearAxis}) {
            approximate("exp", source, Math::exp, StrictMath::exp);
            approximate("log", source, Math::log, StrictMath::log);
            approximate("log10", source, Math::log10, StrictMath::log10);
            approximate("sin", source, Math::sin, StrictMath::sin);
            approximate("cos", source, Math::cos, StrictMath::cos);
            approximate("tan", source, Math::tan, StrictMath::tan);
            for (double other : new double[] {-7, 0.5, 1.7, 1.0001, 40001}) {
                approximate("power", source, x -> Math.pow(x, other), x -> StrictMath.pow(x, other));
                approximate("base", source, x -> Math.pow(other, x), x -> StrictMath.pow(other, x));
            }
        }
    }

    private static void add(long value) {
        checksum = Long.rotateLeft(checksum * 1000003, 7) + value;
    }

    private static void add(double value) {
        add(Double.doubleToLongBits(value));
    }

    private static void add(BigInteger value) {
        add(value.hashCode());
    }

    private static void report(String subject) {
        System.out.println(subject + " " + checksum);
        checksum = 0;
    }

    /** Half of them are nearly all ones, which makes the longest carries. */
    private static BigInteger number(int ints) {
        int bits = 32 * ints - random.nextInt(2) * random.nextInt(31);
        if (random.nextBoolean()) return new BigInteger(bits, random).setBit(bits - 1);
        return BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.valueOf(1 + random.nextInt(2)));
    }

    private static void multiply() {
        for (int left = 1; left < 140; left += left < 30 ? 1 : 7) {
            BigInteger number = number(left);
            for (int right = 1; right < 100; right += right < 12 ? 1 : 11) add(number.multiply(number(right)));
            add(number.multiply(number));
            add(number.pow(5));
        }
        report("multiply");
    }

    private static void raise() {
        for (int ints = 1; ints < 530; ints += ints < 34 ? 1 : 241) {
            for (int i = 0; i < 4; i++) {
                BigInteger modulus = number(ints).setBit(0);
                add(number(ints).modPow(number(1), modulus));
                add(modulus.subtract(BigInteger.ONE).modPow(BigInteger.valueOf(65537), modulus));
            }
        }
        add(BigInteger.valueOf(3).modPow(BigInteger.valueOf(200), BigInteger.valueOf(3).pow(100)));
        report("raise");
    }

    private static void exactFunctions() {
        for (int i = 0; i < SAMPLES; i++) {
            double x = Double.longBitsToDouble(random.nextLong() >> random.nextInt(3) * 6);
            double y = Double.longBitsToDouble(random.nextLong() >>> random.nextInt(3) * 6);
            double near = Math.scalb(random.nextDouble(), random.nextInt(24));
            add(x % y);
            add(x * near % x);
            add((float) near % (float) -random.nextDouble());
            if (i % 10 != 0) continue;
            add(Math.fma(near, near, -near * near));
            add(Math.fma((float) near, 0.1f, (float) near * -0.1f));
            double small = random.nextGaussian();
            add(StrictMath.sinh(small) + StrictMath.cosh(small) * StrictMath.tanh(small));
            add(StrictMath.expm1(small) + StrictMath.log1p(near));
        }
        for (double x : SPECIAL) {
            for (double y : SPECIAL) {
                add(-x % y);
                add(x % -y);
                add(Math.fma(x, -y, y));
            }
        }
        report("exact functions");
    }

    private static void exactPowers() {
        for (int base = -40; base <= 40; base++) {
            BigInteger power = BigInteger.ONE;
            for (int exponent = 0; exponent < 60 && power.bitLength() <= 53; exponent++) {
                if (Math.pow(base, exponent) != power.doubleValue()) System.out.println(base + " to the " + exponent);
                power = power.multiply(BigInteger.valueOf(base));
            }
        }
        for (int exponent = 0; exponent <= 22; exponent++) add(Math.log10(Double.parseDouble("1e" + exponent)));
        for (double x : SPECIAL) {
            for (double y : SPECIAL) {
                for (int signs = 0; signs < 4; signs++) {
                    add((float) Math.pow(signs % 2 == 0 ? x : -x, signs < 2 ? y : -y));
                }
            }
            for (double signed : new double[] {x, -x}) {
                for (double result : new double[] {Math.exp(signed), Math.log(signed), Math.log10(signed)}) add((float) result);
                for (double result : new double[] {Math.sin(signed), Math.cos(signed), Math.tan(signed)}) add((float) result);
            }
        }
        report("exact powers");
    }

    /** Both are within one unit of the true result, and so are neighbours at worst. */
    private static void approximate(String name, DoubleSupplier source, DoubleUnaryOperator quick, DoubleUnaryOperator strict) {
        for (int i = 0; i < SAMPLES / 10; i++) {
            double x = source.getAsDouble();
            long distance = Double.doubleToLongBits(quick.applyAsDouble(x)) - Double.doubleToLongBits(strict.applyAsDouble(x));
            if (distance < -1 || distance > 1) System.out.println(name + " is wrong at " + x);
        }
    }
}
