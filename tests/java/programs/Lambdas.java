import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.*;

/** Lambdas and every kind of method reference, with captures of every kind. */
public class Lambdas {
    interface Greeter {
        String name();
        default Supplier<String> greeting() { return () -> "Hello, ".concat(name()); }
    }

    int base = 40;

    private int plus(int amount) { return base + amount; }
    static Runnable stateless() { return () -> {}; }

    static DoubleSupplier capture(byte a, char b, int c, long d, float e, double f, String g, short h, boolean i) {
        return () -> a + b + c + d + e + f + g.length() + h + (i ? 1 : 0);
    }

    public static void main(String[] arguments) {
        Runnable plain = () -> System.out.println("plain");
        plain.run();
        System.out.println(stateless() == stateless());
        System.out.println(plain.getClass().isHidden() && plain.getClass().getNestHost() == Lambdas.class);
        System.out.println(capture((byte) -1, 'a', 3, 1L << 40, 0.5f, 0.25, "text", (short) -9, true).getAsDouble());

        IntUnaryOperator bound = new Lambdas()::plus;
        Function<String, Integer> unbound = String::length;
        ToIntFunction<List<?>> throughInterface = List::size;
        LongBinaryOperator staticMethod = Math::max;
        Supplier<List<String>> constructor = ArrayList::new;
        IntFunction<int[]> arrayConstructor = int[]::new;
        Function<Integer, Object> widening = Long::toHexString;
        System.out.println(bound.applyAsInt(2));
        System.out.println(unbound.andThen(n -> n * 2).apply("four"));
        System.out.println(throughInterface.applyAsInt(constructor.get()));
        System.out.println(staticMethod.applyAsLong(-1, 1L << 50));
        System.out.println(arrayConstructor.apply(3).length);
        System.out.println(widening.apply(-1));
        Greeter greeter = () -> "lambda";
        System.out.println(greeter.greeting().get());
        Object marked = (Runnable & Serializable) () -> {};
        System.out.println(marked instanceof Serializable);

        long sum = 0;
        for (int i = 0; i < 1_000_000; i++) {
            int captured = i;
            IntUnaryOperator adder = n -> n + captured;
            sum += adder.andThen(bound).applyAsInt(i);
        }
        System.out.println(sum);
    }
}
