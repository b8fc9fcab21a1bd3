import java.lang.management.ManagementFactory;
import java.util.*;
import java.util.concurrent.CountDownLatch;

/** `Growth CASE SIZE` prints the nanoseconds of processor time that the whole process takes for that much of it. */
public class Growth {
    static final List<Object> kept = new ArrayList<>();

    static void classes(int count, boolean hasOwnLoader) throws Throwable {
        Assembly loader = new Assembly();
        for (int i = 0; i < count; i++) {
            if (hasOwnLoader) loader = new Assembly();
            Class<?> defined = loader.define("Class" + i, Assembly.OBJECT, writer -> Assembly.method(writer, "run", code -> {}));
            kept.add(defined);
            Assembly.call(defined, "run", i);
        }
    }

    /** One method calls all the others, so each must be looked up. */
    static void members(int count) throws Throwable {
        for (int copy = 0; copy < 5; copy++) {
            Assembly.call(new Assembly().define("Wide", Assembly.OBJECT, writer -> {
                for (int i = 0; i < count; i++) Assembly.method(writer, "method" + i, code -> {});
                Assembly.method(writer, "run", code -> {
                    for (int i = 0; i < count; i++) {
                        code.visitVarInsn(Assembly.ILOAD, 0);
                        code.visitMethodInsn(Assembly.INVOKESTATIC, "Wide", "method" + i, "(I)I", false);
                        code.visitInsn(Assembly.POP);
                    }
                });
            }), "run", 0);
        }
    }

    static void methodSize(int branches) throws Throwable {
        for (int copy = 0; copy < 3; copy++) {
            Class<?> large = new Assembly().define("Large", Assembly.OBJECT,
                writer -> Assembly.method(writer, "run", code -> Assembly.branches(code, branches)));
            for (int i = 0; i < 5000; i++) Assembly.call(large, "run", i);
        }
    }

    static void threads(int count) throws InterruptedException {
        CountDownLatch arrived = new CountDownLatch(count);
        boolean[] isOpen = {false};
        Thread[] threads = new Thread[count];
        for (int i = 0; i < count; i++) {
            threads[i] = new Thread(() -> {
                synchronized (isOpen) {
                    arrived.countDown();
                    try {
                        while (!isOpen[0]) isOpen.wait();
                    } catch (InterruptedException e) {
                        throw new AssertionError(e);
                    }
                }
            });
            threads[i].start();
        }
        arrived.await();
        System.gc();
        synchronized (isOpen) {
            isOpen[0] = true;
            isOpen.notifyAll();
        }
        for (Thread thread : threads) thread.join();
    }

    static void run(String name, int size) throws Throwable {
        switch (name) {
            case "classes" -> classes(size, false);
            case "loaders" -> classes(size, true);
            case "methods in a class" -> members(size);
            case "branches in a method" -> methodSize(size);
            case "threads" -> threads(size);
            case "interned strings" -> { for (int i = 0; i < size; i++) kept.add(Integer.toString(i).intern()); }
            default -> throw new IllegalArgumentException(name);
        }
    }

    static long processorTime() {
        return ((com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getProcessCpuTime();
    }

    public static void main(String[] arguments) throws Throwable {
        run(arguments[0], 1);
        long before = processorTime();
        run(arguments[0], Integer.parseInt(arguments[1]));
        System.out.println(processorTime() - before);
    }
}
