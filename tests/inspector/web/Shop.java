import java.util.ArrayList;
import java.util.List;

/** Something to inspect. With an argument it serves that many customers, and without one it never closes. */
public class Shop {
    record Item(String name, int price) {}

    static final String MARKUP = "<img src=x onerror=alert(1)>";
    static final Shop SHOP = new Shop();

    final List<Item> stock = new ArrayList<>();
    final String sign = MARKUP;
    final int[] shelves = new int[450];
    long takings;

    int total(List<Item> basket) {
        int sum = 0;
        for (Item item : basket) {
            sum += item.price();
        }
        return sum;
    }

    synchronized void serve(int customer) {
        List<Item> basket = stock.subList(0, 1 + customer % 3);
        int bill = total(basket);
        takings += bill;
    }

    public static void main(String[] arguments) throws Exception {
        Shop shop = SHOP;
        shop.stock.add(new Item("teapot", 30));
        shop.stock.add(new Item("kettle", 45));
        shop.stock.add(new Item("spoon", 2));
        int customers = arguments.length > 0 ? Integer.parseInt(arguments[0]) : Integer.MAX_VALUE;
        for (int customer = 0; customer < customers; customer++) {
            shop.serve(customer);
            if (arguments.length == 0) Thread.sleep(5);
        }
    }
}
