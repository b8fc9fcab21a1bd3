import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.function.IntSupplier;

/** Loaders of our own: separate name spaces, lazy resolution, hidden classes and definitions that fail. */
public class ClassLoaders {
    public static class Counter implements IntSupplier {
        static int count;

        public int getAsInt() { return ++count < 3 ? count : new Absent().hashCode(); }
    }

    public static class Absent {}

    static class Isolated extends ClassLoader {
        Isolated() { super("isolated", null); }
        Class<?> define(String name, byte[] bytes) { return defineClass(name, bytes, 0, bytes.length); }
    }

    static void attempt(Runnable action) {
        try {
            action.run();
        } catch (LinkageError error) {
            System.out.println(error.toString().replaceAll("@\\p{XDigit}+", ""));
        }
    }

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        String name = "ClassLoaders$Counter";
        byte[] bytes;
        try (InputStream input = ClassLoaders.class.getResourceAsStream(name + ".class")) {
            bytes = input.readAllBytes();
        }
        Isolated loader = new Isolated();
        Class<?> isolated = loader.define(name, bytes);
        IntSupplier counter = (IntSupplier) isolated.getConstructor().newInstance();
        System.out.println(counter.getAsInt() + " " + counter.getAsInt() + " " + new Counter().getAsInt());
        System.out.println((counter instanceof Counter) + " " + (Class.forName(name, false, loader) == isolated));
        attempt(counter::getAsInt);
        attempt(counter::getAsInt);
        attempt(() -> loader.define(name, bytes));
        attempt(() -> new Isolated().define("Other", bytes));
        attempt(() -> new Isolated().define(name, Arrays.copyOf(bytes, 50)));
        attempt(() -> new Isolated().define(name, new byte[20]));

        Class<?> hidden = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
        System.out.println(hidden.isHidden() + " " + hidden.getName().startsWith(name + "/"));
        System.out.println(((IntSupplier) hidden.getConstructor().newInstance()).getAsInt());
    }
}
