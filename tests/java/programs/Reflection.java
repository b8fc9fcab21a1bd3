import java.io.IOException;
import java.lang.reflect.*;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;

/** Members, reflective calls with their conversions and errors, reflective arrays, and proxies. */
public class Reflection {
    interface Named {
        String name();
        default String greeting() { return "I am " + name(); }
    }

    abstract static class Base implements Named {
        Base() {}
        public String name() { return "base"; }
        private String secret() { return "base's secret"; }
    }

    public static class Sample<T extends Number> extends Base {
        public static final String CONSTANT = "constant";
        static long shared = 1L << 40;
        protected transient List<T> items;
        private volatile char letter = 'a';

        public Sample() {}
        private Sample(int divisor) throws IOException { letter /= divisor; }
        public String name() { return "sample"; }
        String secret() { return "sample's secret"; }
        public static synchronized void nothing(String[]... rows) throws IOException, InterruptedException {}
        static byte negate(byte value) { return (byte) -value; }
        static float half(float value) { return value / 2; }

        static String all(boolean a, byte b, char c, short d, int e, long f, float g, double h, String i, long j) {
            return List.of(a, b, c, d, e, f, g, h, i, j).toString();
        }
    }

    static class Broken {
        static int value = 1 / "".length();
        static void call() {}
    }

    static void show(Callable<Object> action) {
        try {
            Object result = action.call();
            System.out.println(Arrays.deepToString(new Object[] {result}));
        } catch (NullPointerException | ArrayIndexOutOfBoundsException e) {
            System.out.println(e.getClass());
        } catch (Throwable thrown) {
            System.out.println(thrown + " caused by " + thrown.getCause());
        }
    }

    static Method method(Class<?> holder, String name) {
        Method method =
            Arrays.stream(holder.getDeclaredMethods()).filter(m -> m.getName().equals(name)).findAny().get();
        method.setAccessible(true);
        return method;
    }

    static void members() {
        for (Field field : Sample.class.getDeclaredFields()) System.out.println(field.toGenericString());
        Arrays.stream(Sample.class.getDeclaredMethods()).map(Method::toGenericString).sorted()
            .forEach(System.out::println);
        Arrays.stream(Sample.class.getDeclaredConstructors()).map(Object::toString).sorted()
            .forEach(System.out::println);
        show(() -> Sample.class.getFields());
        show(() -> Sample.class.getMethods().length + " " + Sample.class.getConstructors().length);
        show(() -> int[].class.getDeclaredMethods().length + int.class.getDeclaredFields().length);
        show(() -> Thread.class.getDeclaredFields().length + " " + Throwable.class.getDeclaredFields().length);
        show(() -> Sample.class.getDeclaredField("shared").get(null));
        show(() -> Sample.class.getField("CONSTANT").get(null));
        show(() -> Sample.class.getDeclaredField("letter").getInt(new Sample<>()));
        show(() -> method(Sample.class, "negate").getParameters());
    }

    static void calls() throws ReflectiveOperationException {
        Sample<?> sample = new Sample<>();
        Method all = method(Sample.class, "all");
        Method half = method(Sample.class, "half");
        show(() -> method(Base.class, "name").invoke(sample));
        show(() -> method(Base.class, "secret").invoke(sample));
        show(() -> method(Named.class, "name").invoke(sample));
        show(() -> method(Named.class, "greeting").invoke(sample));
        show(() -> Object.class.getMethod("equals", Object.class).invoke(new int[0], sample));
        show(() -> method(Sample.class, "nothing").invoke(null, (Object) null));
        show(() -> method(Sample.class, "negate").invoke("ignored", (byte) 5));
        show(() -> all.invoke(null, true, (byte) -1, 'c', (byte) -2, 'e', -3, 1L << 40, 0.1f, "i", (short) -4));
        show(() -> half.invoke(null, 'a'));
        show(() -> half.invoke(null, 1.0));
        show(() -> half.invoke(null, "text"));
        show(() -> half.invoke(null, (Object) null));
        show(() -> half.invoke(null));
        show(() -> method(Sample.class, "nothing").invoke(null, "text"));
        show(() -> method(Base.class, "name").invoke("text"));
        show(() -> method(Base.class, "name").invoke(null));
        show(() -> method(Broken.class, "call").invoke(null));
        Constructor<?> dividing = Sample.class.getDeclaredConstructor(int.class);
        dividing.setAccessible(true);
        show(() -> ((Sample<?>) dividing.newInstance(2)).letter);
        show(() -> dividing.newInstance(0));
        show(() -> Base.class.getDeclaredConstructor().newInstance());
        float sum = 0;
        for (int i = 0; i < 20_000; i++) {
            sum += (Float) half.invoke(null, i) + ((Sample<?>) dividing.newInstance(1)).letter;
        }
        System.out.println(sum);
    }

    static void arrays() {
        long[] longs = (long[]) Array.newInstance(long.class, 3);
        Array.set(longs, 0, 'a');
        Array.setInt(longs, 1, -1);
        show(() -> longs);
        show(() -> Array.get(longs, 1) + " " + Array.getFloat(longs, 0) + " " + Array.getLength(longs));
        show(() -> Array.get(new char[] {'\uffff'}, 0).hashCode() + " " + Array.getInt(new byte[] {-1}, 0));
        show(() -> Array.getBoolean(new boolean[] {true}, 0) + " " + Array.getDouble(new float[] {0.1f}, 0));
        show(() -> Array.newInstance(String[].class, 2, 1));
        show(() -> Array.newInstance(short.class, 2, 0, 3).getClass());
        show(() -> Array.getInt(longs, 0));
        show(() -> Array.getInt(new Integer[1], 0));
        show(() -> Array.get(longs, 3));
        show(() -> Array.getLength("text"));
        show(() -> Array.getLength(null));
        show(() -> Array.newInstance(void.class, 1));
        show(() -> Array.newInstance(int.class, -1));
        show(() -> Array.newInstance(int.class, 0, -2));
        show(() -> Array.newInstance(int.class, new int[0]));
        show(() -> Array.newInstance(int[].class, new int[255]));
        show(() -> { Array.set(new String[1], 0, 1); return null; });
        show(() -> { Array.set(longs, 0, null); return null; });
        show(() -> { Array.set(longs, 0, "text"); return null; });
        show(() -> { Array.setDouble(longs, 0, 1); return null; });
        show(() -> { Array.setInt(new Object[1], 0, 1); return null; });
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
        members();
        calls();
        arrays();
        Named proxy = (Named) Proxy.newProxyInstance(Named.class.getClassLoader(), new Class<?>[] {Named.class},
            (self, method, values) -> method.isDefault() ? InvocationHandler.invokeDefault(self, method) : "a proxy");
        System.out.println(proxy.greeting());
    }
}
