import java.util.*;
import java.util.stream.*;

/** Streams, collectors and the collections under them. */
public class StreamPipelines {
    public static void main(String[] arguments) {
        List<String> words = List.of("the quick brown fox jumps over the lazy dog".split(" "));
        System.out.println(words.stream().distinct().sorted().map(String::toUpperCase)
            .collect(Collectors.joining(",")));
        System.out.println(words.stream().collect(Collectors.groupingBy(String::length)));
        System.out.println(words.stream().flatMapToInt(String::chars).filter(c -> "aeiou".indexOf(c) >= 0).count());
        System.out.println(words.stream()
            .max(Comparator.comparing(String::length).thenComparing(Comparator.reverseOrder())));
        System.out.println(Stream.iterate(new long[] {0, 1}, pair -> new long[] {pair[1], pair[0] + pair[1]})
            .map(pair -> pair[0]).dropWhile(n -> n < 1000).limit(5).toList());
        System.out.println(new Random(42).doubles(1000).sum());
        System.out.println(IntStream.range(0, 300_000).boxed()
            .collect(Collectors.partitioningBy(n -> n % 3 == 0, Collectors.summingLong(n -> (long) n * n))));
        int[] sorted = new Random(7).ints(50_000).sorted().toArray();
        System.out.println(Arrays.hashCode(sorted));
        System.out.println(Arrays.stream(sorted).mapToObj(n -> n & 15).collect(Collectors.toSet()));
    }
}
