// flags: -Xmx32m
import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.IntSupplier;

/**
 * A class goes when nothing needs it, even if it was inlined elsewhere, and not before. With a number as its argument,
 * this throws that many classes away and reports memory as it goes.
 */
public class ClassUnloading {
    public interface Step {
        int apply(int value);
    }

    public static class Disposable implements Step, IntSupplier, Runnable {
        static final int[] INCREMENT = {3};

        public int apply(int value) {
            return value + INCREMENT[0];
        }

        public int getAsInt() {
            int value = 0;
            for (int i = 0; i < 30_000; i++) value = apply(value);
            return value;
        }

        public void run() {
            collectWhileRunning();
        }

        /** By now nothing but this frame needs the class. */
        static void collectWhileRunning() {
            System.gc();
            System.out.println("still here " + INCREMENT[0]);
        }
    }

    public static class Lasting implements Step {
        public int apply(int value) {
            return value - 1;
        }
    }

    static class Loader extends ClassLoader {
        Class<?> define() {
            return defineClass(null, bytes, 0, bytes.length);
        }
    }

    static byte[] bytes;

    static Class<?> newClass(boolean isHidden) throws Exception {
        return isHidden ? MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass() : new Loader().define();
    }

    static Object newObject(boolean isHidden) throws Exception {
        return newClass(isHidden).getConstructor().newInstance();
    }

    /** Its profile and its optimised code come to know the classes that pass through. */
    static int repeat(Step step, int times) {
        int value = 0;
        for (int i = 0; i < times; i++) value = step.apply(value);
        return value;
    }

    static boolean isUnloaded(WeakReference<?> reference) throws InterruptedException {
        // A compilation that is under way holds the class for a while.
        for (int i = 0; i < 200; i++) {
            System.gc();
            if (reference.get() == null) return true;
            Thread.sleep(i);
        }
        return false;
    }

    static WeakReference<?> makeHot(boolean isHidden) throws Exception {
        Object object = newObject(isHidden);
        int sum = ((IntSupplier) object).getAsInt();
        for (int i = 0; i < 10_000; i++) sum += repeat((Step) object, 100);
        System.out.println(sum);
        return new WeakReference<>(object.getClass());
    }

    static void whatKeepsAClass() throws Exception {
        Object[] holders = {newObject(false), java.lang.reflect.Array.newInstance(newClass(true), 0), new Loader()};
        List<WeakReference<?>> classes = List.of(
                new WeakReference<>(holders[0].getClass()),
                new WeakReference<>(holders[1].getClass().getComponentType()),
                new WeakReference<>(((Loader) holders[2]).define()));
        System.gc();
        for (int i = 0; i < holders.length; i++) System.out.println(!classes.get(i).refersTo(null));
        System.out.println(((Step) holders[0]).apply(1));
        java.util.Arrays.fill(holders, null);
        for (WeakReference<?> reference : classes) System.out.println(isUnloaded(reference));
        ((Runnable) newObject(true)).run();
    }

    static WeakReference<?> makeProxy() {
        Loader loader = new Loader();
        Object proxy = Proxy.newProxyInstance(loader, new Class<?>[] {Step.class}, (self, method, values) -> 7);
        System.out.println(((Step) proxy).apply(0));
        return new WeakReference<>(loader);
    }

    static void churn(int count, boolean reports) throws Exception {
        long sum = 0;
        for (int i = 1; i <= count; i++) {
            Object object = newObject(i % 2 == 0);
            sum += repeat((Step) object, 10);
            if (!reports) continue;
            sum += ((IntSupplier) object).getAsInt();
            if (i % (count / 10) == 0) report(i);
        }
        System.out.println(sum);
    }

    static void report(int count) throws Exception {
        String status = java.nio.file.Files.readString(java.nio.file.Path.of("/proc/self/status"));
        System.out.printf("%d made, %d loaded, %d KiB outside the heap, %s resident%n", count,
                ManagementFactory.getClassLoadingMXBean().getLoadedClassCount(),
                ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage().getUsed() >> 10,
                status.replaceAll("(?s).*VmRSS:\\s*(\\d+ kB).*", "$1"));
    }

    public static void main(String[] arguments) throws Exception {
        bytes = ClassUnloading.class.getResourceAsStream("ClassUnloading$Disposable.class").readAllBytes();
        if (arguments.length > 0) {
            churn(Integer.parseInt(arguments[0]), true);
            return;
        }
        System.out.println(isUnloaded(makeHot(false)));
        System.out.println(isUnloaded(makeHot(true)));
        System.out.println(repeat(new Lasting(), 1000));
        whatKeepsAClass();
        System.out.println(isUnloaded(makeProxy()));

        long before = ManagementFactory.getClassLoadingMXBean().getUnloadedClassCount();
        churn(1000, false);
        System.gc();
        System.out.println(ManagementFactory.getClassLoadingMXBean().getUnloadedClassCount() - before > 900);
    }
}
