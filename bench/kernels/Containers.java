import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;

/** The class library's collections, with boxed keys: hashing, balanced trees, sorting and queues. */
public class Containers {
    private static final int ELEMENTS = 10_000;
    private static final int ROUNDS = 16;

    public static String run() {
        long checksum = 0;
        int seed = 3;
        for (int round = 0; round < ROUNDS; round++) {
            List<Integer> numbers = new ArrayList<>();
            for (int i = 0; i < ELEMENTS; i++) {
                seed = seed * 1664525 + 1013904223;
                numbers.add((seed >>> 8) % ELEMENTS);
            }
            checksum = 31 * checksum + count(numbers) + neighbours(numbers) + queue(numbers);
            numbers.sort(null);
            checksum += numbers.hashCode();
        }
        return Long.toString(checksum);
    }

    private static long count(List<Integer> numbers) {
        Map<Integer, Integer> counts = new HashMap<>();
        for (Integer number : numbers) counts.merge(number, 1, Integer::sum);
        long sum = 0;
        for (Map.Entry<Integer, Integer> entry : counts.entrySet()) sum += entry.getKey() * entry.getValue();
        return sum;
    }

    private static long neighbours(List<Integer> numbers) {
        TreeMap<Integer, Integer> seen = new TreeMap<>();
        long sum = 0;
        for (Integer number : numbers) {
            Integer below = seen.lowerKey(number);
            if (below != null) sum += number - below;
            seen.put(number, number);
        }
        return sum;
    }

    private static long queue(List<Integer> numbers) {
        PriorityQueue<Integer> smallest = new PriorityQueue<>();
        ArrayDeque<Integer> removed = new ArrayDeque<>();
        for (Integer number : numbers) {
            smallest.add(number);
            if (smallest.size() > 100) removed.addLast(smallest.remove());
        }
        long sum = 0;
        while (!removed.isEmpty()) sum = 3 * sum + removed.removeFirst();
        return sum;
    }
}
