package shop;

import java.util.List;
import java.util.function.IntUnaryOperator;

/** What it does depends on the environment in ways that a training run could wrongly fix for good. */
public class Main {
    static {
        System.out.println("initialising Main for " + System.getenv("CUSTOMER"));
    }

    public static class Price {
        public int of(int item) {
            return item + 1;
        }
    }

    /** Only ever loaded by name. */
    public static class Discount extends Price {
        @Override
        public int of(int item) {
            return item / 2;
        }
    }

    static class Tax {
        static final int RATE = Integer.parseInt(System.getenv("RATE"));

        static {
            System.out.println("initialising Tax");
        }

        static int on(int price) {
            return price * RATE / 100;
        }
    }

    static int cost(Price price, IntUnaryOperator rounding, int item) {
        int net = rounding.applyAsInt(price.of(item));
        return item % 10 == 9 ? net + Tax.on(net) : net;
    }

    static long total(Price price, int items) {
        long total = 0;
        for (int item = 0; item < items; item++) {
            if (item < 11) System.out.println("item " + item);
            total += cost(price, value -> value & ~1, item);
        }
        return total;
    }

    public static void main(String[] arguments) throws Exception {
        System.out.println(Sign.text() + " " + Main.class.getPackage().getImplementationVersion());
        System.out.println(Main.class.getProtectionDomain().getCodeSource().getLocation());
        System.out.println("signed: " + bank.Card.isSigned());
        try {
            System.out.println(total(new Price(), 5000));
        } catch (ExceptionInInitializerError error) {
            System.out.println(error.getCause() + " from " + List.of(error.getStackTrace()));
            return;
        }
        for (String name : arguments) {
            if (name.equals("linger")) System.in.read();
            else System.out.println(total((Price) Class.forName(name).getConstructor().newInstance(), 5000));
        }
        System.out.println(total(new Price(), 5000));
    }
}
