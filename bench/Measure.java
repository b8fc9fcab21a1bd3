import java.io.FileInputStream;
import java.io.IOException;
import java.lang.reflect.Method;

/**
 * Usage: {@code Measure KERNEL ITERATIONS}. Prints {@code iteration NANOSECONDS RESULT} for each call of the kernel's
 * {@code run}, then the process's status file, which has its peak memory. It uses no lambdas and no {@code +} on
 * strings, so that a cold run pays only for what the kernel needs.
 */
public class Measure {
    public static void main(String[] arguments) throws ReflectiveOperationException, IOException {
        Method kernel = Class.forName(arguments[0]).getMethod("run");
        int iterations = Integer.parseInt(arguments[1]);
        StringBuilder report = new StringBuilder();
        for (int i = 0; i < iterations; i++) {
            long before = System.nanoTime();
            Object result = kernel.invoke(null);
            long nanoseconds = System.nanoTime() - before;
            report.append("iteration ").append(nanoseconds).append(' ').append(result).append('\n');
        }
        System.out.print(report);
        try (FileInputStream status = new FileInputStream("/proc/self/status")) {
            status.transferTo(System.out);
        }
        System.out.flush();
    }
}
