import java.nio.file.*;
import java.util.*;

/** `Soak MINUTES WORKLOAD...` runs the workloads in turn, and prints the most resident memory in each tenth of the time. */
public class Soak {
    static final int PARTS = 10;

    static long residentMegabytes() throws Exception {
        String status = Files.readString(Path.of("/proc/self/status"));
        return Long.parseLong(status.replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1")) >> 10;
    }

    public static void main(String[] arguments) throws Exception {
        double minutesInPart = Double.parseDouble(arguments[0]) / PARTS;
        Map<String, Object> results = new HashMap<>();
        long start = System.nanoTime();
        int runs = 0;
        for (int part = 1; part <= PARTS; part++) {
            long most = 0;
            do {
                String name = arguments[1 + runs++ % (arguments.length - 1)];
                Object result = Class.forName(name).getMethod("run").invoke(null);
                if (!results.computeIfAbsent(name, first -> result).equals(result)) throw new AssertionError(name + " gave " + result);
                most = Math.max(most, residentMegabytes());
            } while (System.nanoTime() - start < part * minutesInPart * 60e9);
            System.out.printf("| %.1f | %d | %d |%n", (System.nanoTime() - start) / 60e9, runs, most);
        }
    }
}
