import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Stream pipelines over records: lambdas, boxing and deep chains of small calls. */
public class Streams {
    private static final int ORDERS = 20_000;
    private static final int ROUNDS = 60;

    private record Order(int customer, int quantity, long price) {
        long total() {
            return quantity * price;
        }
    }

    public static String run() {
        List<Order> orders =
            IntStream.range(0, ORDERS).mapToObj(i -> new Order(i * 7 % 101, 1 + i % 9, i * 31L % 997)).toList();
        long checksum = 0;
        for (int round = 0; round < ROUNDS; round++) {
            int least = round % 5;
            checksum += orders.stream().filter(order -> order.quantity() > least).mapToLong(Order::total).sum();
            checksum += orders.stream()
                .collect(Collectors.groupingBy(Order::customer, TreeMap::new, Collectors.summingLong(Order::total)))
                .hashCode();
            checksum += orders.stream().map(Order::price).distinct().sorted(Comparator.reverseOrder()).skip(round)
                .findFirst().orElseThrow();
            checksum += IntStream.range(0, 200).flatMap(i -> IntStream.range(0, i)).filter(i -> i % 3 == 0).sum();
        }
        return Long.toString(checksum);
    }
}
