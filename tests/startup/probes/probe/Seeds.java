package probe;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.*;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Prints the first value from each source of chance. */
public class Seeds {
    public static void main(String[] arguments) throws Exception {
        System.out.println("ThreadLocalRandom " + ThreadLocalRandom.current().nextLong());
        System.out.println("Random " + new Random().nextLong());
        System.out.println("Math " + Math.random());
        System.out.println("StrictMath " + StrictMath.random());
        System.out.println("SplittableRandom " + new SplittableRandom().nextLong());
        System.out.println("RandomGenerator " + RandomGenerator.getDefault().nextLong());
        System.out.println("SecureRandom " + new SecureRandom().nextLong());
        System.out.println("UUID " + UUID.randomUUID());
        List<Integer> numbers = new ArrayList<>(IntStream.range(0, 5000).boxed().toList());
        System.out.println("Set.of " + Set.copyOf(numbers).iterator().next());
        Collections.shuffle(numbers);
        System.out.println("shuffle " + numbers.hashCode());
        Path temporary = Files.createTempFile(null, null);
        Files.delete(temporary);
        System.out.println("createTempFile " + temporary);
    }
}
