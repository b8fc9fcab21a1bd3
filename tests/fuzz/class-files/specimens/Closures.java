import java.util.function.*;

public class Closures {
    int base = 3;

    int add(int more) {
        return base + more;
    }

    public static Object run() {
        Supplier<Closures> make = Closures::new;
        Closures made = make.get();
        IntUnaryOperator add = made::add;
        IntSupplier sum = () -> add.applyAsInt(made.base);
        return sum.getAsInt();
    }
}
