import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Random;

/** Which class files with one damaged byte can be defined: a letter for each, the first of the error's name. */
public class DamagedClasses {
    static final int TRIALS = 1000;

    @Deprecated
    public record Sample<T>(List<T> items, long weight) {
        static final double SCALE = 2.5;

        Runnable action() throws IOException {
            try { return () -> items.clear(); } catch (RuntimeException error) { return null; }
        }
    }

    static class Definer extends ClassLoader {
        char define(byte[] bytes) {
            try {
                defineClass(null, bytes, 0, bytes.length);
                return '.';
            } catch (LinkageError | SecurityException error) {
                return error.getClass().getSimpleName().charAt(0);
            }
        }
    }

    static void damage(String file) throws IOException {
        byte[] original;
        try (InputStream input = ClassLoader.getSystemResourceAsStream(file)) {
            original = input.readAllBytes();
        }
        Random random = new Random(1);
        for (int trial = 0; trial < TRIALS; trial++) {
            byte[] bytes = original.clone();
            int position = random.nextInt(bytes.length);
            bytes[position] ^= 1 << random.nextInt(8);
            System.out.println(position + " " + bytes[position] + " " + new Definer().define(bytes));
        }
    }

    public static void main(String[] arguments) throws IOException {
        damage("DamagedClasses$Sample.class");
        damage("jdk/internal/util/Preconditions.class");
    }
}
