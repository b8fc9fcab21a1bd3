import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Threads that go from one part of the library to another, so that much code is compiled and then lies idle. With an
 * argument, it instead reports the bytes of code before, with and after a few hundred hot classes.
 */
public class CodeTurnover {
    public static class Disposable implements IntSupplier {
        public int getAsInt() {
            int value = 0;
            for (int i = 0; i < 20_000; i++) value = value * 31 + i;
            return value;
        }
    }

    static Object work(int part, int seed) {
        return switch (part) {
            case 0 -> String.format("%08.3f %x %s", seed / 7.0, seed, List.of(seed));
            case 1 -> Pattern.compile("(\\d)+[a-f]?").matcher(Integer.toHexString(seed * 977)).replaceAll("<$1>");
            case 2 -> new BigDecimal(seed).pow(9).movePointLeft(5).stripTrailingZeros();
            case 3 -> IntStream.range(0, 9).boxed().collect(Collectors.groupingBy(i -> i * seed % 3, TreeMap::new, Collectors.counting()));
            default -> parsed("1" + (char) ('0' + seed % 12));
        };
    }

    static int parsed(String text) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            return -1;
        }
    }

    static long tour(int start) {
        long sum = 0;
        for (int stop = start; stop < start + 10; stop++) {
            for (int seed = 0; seed < 400; seed++) sum = sum * 31 + work(stop % 5, seed).toString().hashCode();
        }
        return sum;
    }

    static long codeBytes() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getName().startsWith("Code"))
                .mapToLong(pool -> pool.getUsage().getUsed())
                .sum();
    }

    static long codeBytesWith(int classCount) throws Exception {
        byte[] bytes = CodeTurnover.class.getResourceAsStream("CodeTurnover$Disposable.class").readAllBytes();
        List<IntSupplier> kept = new ArrayList<>();
        for (int i = 0; i < classCount; i++) {
            Class<?> made = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
            kept.add((IntSupplier) made.getConstructor().newInstance());
            kept.get(i).getAsInt();
        }
        long used = codeBytes();
        kept.clear();
        return used;
    }

    public static void main(String[] arguments) throws Exception {
        if (arguments.length > 0) {
            codeBytesWith(2);
            long[] sizes = {codeBytes(), codeBytesWith(500), codeBytes()};
            for (long size : sizes) System.out.println(size);
            return;
        }
        var pool = Executors.newFixedThreadPool(3);
        List<Callable<Long>> tours = List.of(() -> tour(0), () -> tour(2), () -> tour(4));
        for (Future<Long> result : pool.invokeAll(tours)) System.out.println(result.get());
        pool.shutdown();
    }
}
