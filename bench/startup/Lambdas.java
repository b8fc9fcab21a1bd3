import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A few lines of modern Java, whose time all goes into linking lambdas, streams and string concatenation. */
public class Lambdas {
    public static void main(String[] arguments) {
        List<String> words = List.of("snake", "eats", "its", "own", "tail", "and", "grows");
        Map<Integer, List<String>> byLength = words.stream()
            .sorted(Comparator.comparing(String::length).thenComparing(Comparator.reverseOrder()))
            .collect(Collectors.groupingBy(String::length, TreeMap::new, Collectors.toList()));
        byLength.forEach((length, group) -> System.out.println(length + " letters: " + String.join(", ", group)));

        int squares = IntStream.rangeClosed(1, 20).filter(n -> n % 2 == 1).map(n -> n * n).sum();
        double mean = words.stream().mapToInt(String::length).average().orElseThrow();
        System.out.println("squares " + squares + ", mean " + mean + ", first " + words.get(0).charAt(0));
    }
}
