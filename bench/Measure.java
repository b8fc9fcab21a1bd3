import java.io.FileInputStream;
import java.io.IOException;
import java.lang.reflect.Method;

/**
 * Usage: {@code Measure KERNEL ITERATIONS [STATUS_AFTER]}. Prints {@code iteration NANOSECONDS RESULT} for each call of
 * the kernel's {@code run}, and the process's status file, which has its peak memory, as it was after that many calls.
 * It uses no lambdas and no {@code +} on strings, so that a cold run pays only for what the kernel needs.
 */
public class Measure {
    public static void main(String[] arguments) throws ReflectiveOperationException, IOException {
        Method kernel = Class.forName(arguments[0]).getMethod("run");
        int iterations = Integer.parseInt(arguments[1]);
        int statusAfter = arguments.length > 2 ? Integer.parseInt(arguments[2]) : iterations;
        StringBuilder report = new StringBuilder();
        for (int i = 1; i <= iterations; i++) {
            long before = System.nanoTime();
            Object result = kernel.invoke(null);
            long nanoseconds = System.nanoTime() - before;
            report.append("iteration ").append(nanoseconds).append(' ').append(result).append('\n');
            if (i == statusAfter) report.append(readStatus());
        }
        System.out.print(report);
        System.out.flush();
    }

    private static String readStatus() throws IOException {
        try (FileInputStream status = new FileInputStream("/proc/self/status")) {
            return new String(status.readAllBytes());
        }
    }
}
