import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.*;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Does once what many programs do. The saved JDK has the classes that this loads and code for the methods that it
 * calls, in this order, so the commonest things come first. It writes files in the working directory.
 */
public class TypicalProgram {
    record Item(String name, int count) {}

    public enum Colour { RED, GREEN }

    public static void main(String[] arguments) throws Exception {
        System.out.println("Hello");
        System.out.write("Hello".getBytes(StandardCharsets.UTF_8));
        new java.io.PrintStream(System.out, true, "UTF-8").println("Hello");
        concatenation("text", arguments.length, 2L, 0.5, 'c', true, Colour.RED);
        lambdas("text", arguments.length);
        streams(List.of("one", "two", "three", "four"));
        collections();
        jars();
        text();
        files();
        threads();
    }

    static void concatenation(String text, int number, long wide, double real, char letter, boolean truth, Object any) {
        List<String> shapes = List.of(
            "a" + text, text + "a", "a" + text + "b", text + text, text + "a" + text, "a" + text + "b" + text + "c",
            "a" + number, number + "a", "a" + number + "b", "a" + number + "b" + number, text + number,
            text + "a" + number, number + "a" + text, "a" + text + "b" + number + "c", "a" + wide, "a" + wide + "b",
            text + "a" + wide, "a" + real, text + "a" + real, text + letter, "a" + truth, "a" + any,
            text + "a" + text + "b" + text, "a" + number + "b" + number + "c" + number,
            "a" + text + "b" + number + "c" + text, "a" + text + "b" + number + "c" + real);
        System.out.println(shapes);
        System.out.println(number);
        System.out.println(wide);
        System.out.println(real);
    }

    static void lambdas(String text, int number) {
        Runnable plain = () -> System.out.print("");
        Runnable capturing = () -> System.out.print(text);
        Supplier<String> both = () -> text.repeat(number);
        Supplier<List<String>> constructor = ArrayList::new;
        Function<String, Integer> unbound = String::length;
        Consumer<String> bound = System.out::println;
        BinaryOperator<Integer> boxed = Integer::sum;
        IntUnaryOperator primitive = value -> value + number;
        Predicate<String> test = other -> other.equals(text) || both.get().isEmpty();
        plain.run();
        capturing.run();
        bound.accept(unbound.andThen(Object::toString).apply(both.get()));
        System.out.println(boxed.apply(primitive.applyAsInt(1), constructor.get().size()));
        System.out.println(test.negate().and(test).test(text));
    }

    static void streams(List<String> words) {
        List<Item> items = words.stream().map(word -> new Item(word, word.length())).collect(Collectors.toList());
        List<Object> results = List.of(
            words.stream().filter(word -> word.length() > 3).map(String::toUpperCase).sorted().toList(),
            words.stream().distinct().skip(1).limit(2).collect(Collectors.joining(", ", "[", "]")),
            words.stream().collect(Collectors.joining(" ")),
            words.stream().collect(Collectors.groupingBy(String::length)),
            words.stream().collect(Collectors.groupingBy(String::length, TreeMap::new, Collectors.counting())),
            words.stream().collect(Collectors.toMap(Function.identity(), String::length)),
            words.stream().collect(Collectors.partitioningBy(String::isEmpty, Collectors.toSet())),
            words.stream().flatMap(word -> Stream.of(word, word)).anyMatch(String::isBlank),
            words.stream().mapToInt(String::length).sum(),
            words.stream().mapToLong(String::length).max(),
            words.stream().mapToDouble(String::length).average(),
            words.stream().reduce("", String::concat),
            words.stream().count(),
            Arrays.stream(words.toArray(String[]::new)).findFirst().map(String::trim).orElse(""),
            IntStream.range(0, 9).filter(value -> value % 2 == 0).map(value -> value * value).boxed().toList(),
            IntStream.rangeClosed(1, 9).mapToObj(Integer::toString).toArray(),
            items.stream().sorted(Comparator.comparing(Item::name).thenComparing(Item::count).reversed()).toList(),
            items.stream().max(Comparator.comparingInt(Item::count)).get().equals(items.get(0)),
            new HashSet<>(items));
        results.stream().forEach(System.out::println);
    }

    static void collections() {
        List<Map<String, Integer>> maps =
            List.of(new HashMap<>(), new LinkedHashMap<>(), new TreeMap<>(), new ConcurrentHashMap<>());
        for (Map<String, Integer> map : maps) {
            for (int index = 0; index < 40; index++) map.merge(Integer.toString(index % 30), 1, Integer::sum);
            map.computeIfAbsent("key", String::length);
            map.forEach((key, value) -> map.containsKey(key));
            map.remove("key");
            System.out.println(map.toString() + map.keySet() + map.values() + map.getOrDefault("key", 0));
        }
        List<Collection<Integer>> collections = List.of(new ArrayList<>(), new LinkedList<>(), new ArrayDeque<>(),
            new PriorityQueue<>(), new HashSet<>(), new TreeSet<>());
        for (Collection<Integer> collection : collections) {
            collection.addAll(Arrays.asList(3, 1, 2));
            collection.removeIf(value -> value == 2);
            List<Integer> copy = new ArrayList<>(collection);
            Collections.sort(copy);
            copy.sort(Comparator.reverseOrder());
            System.out.println(Collections.unmodifiableList(copy));
        }
        int[] numbers = new Random().ints(50).toArray();
        Arrays.sort(numbers);
        System.out.println(Arrays.toString(numbers) + EnumSet.allOf(Colour.class) + Set.of(1, 2, 3) + Map.of(1, 2, 3, 4));
    }

    static void jars() throws Exception {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        String name = Colour.class.getName();
        try (JarOutputStream jar = new JarOutputStream(new FileOutputStream("typical.jar"), manifest)) {
            jar.putNextEntry(new JarEntry(name + ".class"));
            jar.write(Colour.class.getResourceAsStream(name + ".class").readAllBytes());
        }
        try (URLClassLoader loader = new URLClassLoader(new URL[] {new File("typical.jar").toURI().toURL()}, null)) {
            System.out.println(loader.loadClass(name).getMethod("values").invoke(null));
        }
    }

    static void text() throws IOException {
        System.out.printf("%s %d %5.2f %x%n", "text", 1, 0.5, 255);
        System.out.println(Pattern.compile("(\\w+)\\s*=\\s*([0-9]+|x.*)").matcher("a = 1").replaceAll("$2"));
        System.out.println(String.join("-", " a, b ".strip().toLowerCase().replace("a", "c").split(",\\s")));
        System.out.println(Integer.parseInt("1") + Long.parseLong("2") + Double.parseDouble("0.5") + Math.sqrt(2));
        byte[] input = "1 two\n".getBytes();
        System.out.println(new BufferedReader(new InputStreamReader(new ByteArrayInputStream(input))).readLine());
        System.out.println(new Scanner(new ByteArrayInputStream(input)).nextInt());
        new IllegalStateException("text").printStackTrace(new PrintWriter(new StringWriter()));
    }

    static void files() throws IOException {
        Path path = Path.of("typical.txt").toAbsolutePath();
        Files.writeString(path, System.getenv().toString());
        System.out.println(Files.exists(path) + Files.readString(path) + Files.readAllLines(path));
        Files.delete(path);
    }

    static void threads() throws Exception {
        AtomicInteger count = new AtomicInteger();
        Thread thread = new Thread(count::incrementAndGet);
        thread.start();
        thread.join();
        ExecutorService pool = Executors.newFixedThreadPool(1);
        System.out.println(pool.submit(count::get).get());
        pool.shutdown();
    }
}
