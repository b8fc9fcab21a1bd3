import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntSupplier;

/** What the inspector's tests look at. They find a line by the comment at its end. */
public class Shop {
    static class Item {
        final String name;
        int price;
        Item next;

        Item(String name, int price) {
            this.name = name;
            this.price = price;
        }
    }

    /** Not loaded until the shop opens. */
    static class Till {
        static int add(int total, Item item) {
            int sum = total + item.price; // add
            return sum; // return
        }

        static void refuse() {
            throw new IllegalStateException(); // throw
        }
    }

    static final List<Item> stock = new ArrayList<>();
    static String sign = "Open \u001b[31m\u009b\u202e\u20ac";
    static long takings = 1L << 60;
    static Item special;
    static int rounds;
    static volatile boolean closed;

    public static void main(String[] arguments) throws Exception {
        for (int i = 0; i < 250; i++) stock.add(new Item("item " + i, i));
        switch (arguments[0]) {
            case "sell" -> sell();
            case "deadlock" -> deadlock();
            case "busy" -> busy();
            case "spinning" -> spinning();
            default -> hoard(Integer.parseInt(arguments[0]));
        }
        System.out.println("closed");
    }

    static void sell() {
        Item item = stock.get(7); // first
        int total = Till.add(100, item); // call
        IntSupplier doubled = () -> item.price * 2; // lambda
        total += doubled.getAsInt(); // supplier
        try {
            Till.refuse(); // try
        } catch (IllegalStateException refused) { // catch
            total++;
        }
        special = new Item("special", 1);
        special.price = 2; // before
        System.gc(); // collect
        special.price = total; // after
        System.out.println("total " + total); // print
    }

    static void deadlock() throws Exception {
        Object door = new Item("door", 0);
        ReentrantLock safe = new ReentrantLock();
        CountDownLatch both = new CountDownLatch(2);
        Thread ann = daemon("ann", () -> {
            synchronized (door) {
                meet(both);
                safe.lock();
            }
        });
        Thread bob = daemon("bob\u001b[2J", () -> {
            safe.lock();
            meet(both);
            synchronized (door) {
                closed = true;
            }
        });
        while (!safe.hasQueuedThread(ann) || ann.getState() != Thread.State.WAITING
                || bob.getState() != Thread.State.BLOCKED) Thread.sleep(1);
        awaitInput();
    }

    /** Two threads call a method that the optimiser inlines. */
    static void busy() throws Exception {
        Runnable count = () -> {
            while (!closed) {
                if (sum() != 31125) Runtime.getRuntime().halt(3);
                rounds++;
                LockSupport.parkNanos(1_000);
            }
        };
        Thread[] clerks = { daemon("clerk", count), daemon("helper", count) };
        while (rounds < 20_000) Thread.sleep(5);
        awaitInput();
        closed = true;
        for (Thread clerk : clerks) clerk.join();
    }

    /** One optimised frame loops for ever, with no call left in it. */
    static void spinning() throws Exception {
        Thread spinner = daemon("spinner", () -> {
            for (int value = 1; !closed; value = stir(value)) rounds = value;
        });
        Thread.sleep(500);
        awaitInput();
        closed = true;
        spinner.join();
    }

    static int stir(int value) {
        return value * 31 + 7;
    }

    static int sum() {
        int total = 0;
        for (Item item : stock) total = Till.add(total, item);
        return total;
    }

    static void hoard(int count) throws Exception {
        for (int i = 0; i < count; i++) {
            Item item = new Item(null, i);
            item.next = special;
            special = item;
        }
        awaitInput();
    }

    static void awaitInput() throws Exception {
        System.out.println("ready");
        System.in.read(); // read
    }

    static Thread daemon(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    static void meet(CountDownLatch both) {
        both.countDown();
        while (both.getCount() > 0) Thread.yield();
    }
}
