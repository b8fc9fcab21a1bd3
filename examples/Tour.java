import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What `npm start` runs when it is given no arguments. */
public class Tour {
    record Chain(int start, int steps) {}

    static Chain collatz(int start) {
        int steps = 0;
        for (long value = start; value != 1; steps++) value = value % 2 == 0 ? value / 2 : 3 * value + 1;
        return new Chain(start, steps);
    }

    public static void main(String[] args) {
        System.out.printf("Hello from %s, on the class library of JDK %s.%n",
                System.getProperty("java.vm.name"), System.getProperty("java.version"));
        String longest = IntStream.range(1, 200_000)
                .mapToObj(Tour::collatz)
                .filter(chain -> chain.steps() > 370)
                .map(Chain::toString)
                .collect(Collectors.joining(", "));
        System.out.println("The longest Collatz chains below 200,000: " + longest);
        System.out.println("Now run your own program: npm start -- -cp classes Main");
    }
}
