import java.io.IOException;
import java.lang.reflect.*;
import java.nio.file.*;
import java.util.*;

/**
 * Runs random programs, and prints a line for each with a checksum for each method. A method is called often enough to
 * be optimised, at first with tame arguments, so that the later wild ones break what the optimiser has assumed.
 *
 * <p>Arguments: the folder of the programs' classes, and their names.
 */
public class Runner {
    private static final int ROUNDS = 200;
    private static final boolean PRINTS_ROUNDS = Boolean.getBoolean("rounds");

    /** What a program's state looks like from outside its class loader. */
    public interface Subject {
        Object newBox(int choice, boolean wild);

        long digestState();
    }

    /** Defines the classes of World.java afresh, so that for each program its rarer classes are loaded late. */
    static class ProgramLoader extends ClassLoader {
        private static final Map<String, byte[]> WORLD = new HashMap<>();
        private final Path folder;

        ProgramLoader(Path folder) {
            this.folder = folder;
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith("World") && !name.startsWith("Random")) return super.loadClass(name, resolve);
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) return loaded;
            try {
                byte[] bytes = name.startsWith("World") ? worldClass(name) : Files.readAllBytes(folder.resolve(name + ".class"));
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException failure) {
                throw new ClassNotFoundException(name, failure);
            }
        }

        private static byte[] worldClass(String name) throws IOException {
            if (!WORLD.containsKey(name)) {
                try (var stream = getSystemResourceAsStream(name + ".class")) {
                    WORLD.put(name, stream.readAllBytes());
                }
            }
            return WORLD.get(name);
        }
    }

    public static void main(String[] arguments) throws Exception {
        for (int i = 1; i < arguments.length; i++) {
            String answer;
            try {
                answer = run(new ProgramLoader(Path.of(arguments[0])).loadClass(arguments[i]));
            } catch (LinkageError error) {
                answer = "refused: " + error.toString().lines().findFirst().get();
            }
            System.out.write(("= " + arguments[i] + " " + answer + "\n").getBytes());
            System.out.flush();
        }
    }

    private static String run(Class<?> program) throws Exception {
        Subject subject = (Subject) program.getSuperclass().getConstructor().newInstance();
        int seed = (Integer) program.getMethod("seed").invoke(null);
        Map<String, Method> methods = new TreeMap<>();
        for (Method method : program.getDeclaredMethods()) {
            if (method.getName().startsWith("method")) methods.put(method.getName(), method);
        }
        StringJoiner answer = new StringJoiner(" ");
        for (Method method : methods.values()) {
            Inputs inputs = new Inputs(subject, method.getParameters(), seed * 31 + method.getName().hashCode());
            long sum = 0;
            for (int round = 0; round < ROUNDS; round++) {
                Object[] values = inputs.next(round);
                if (PRINTS_ROUNDS) System.out.println(method.getName() + " takes " + Arrays.deepToString(values));
                Object result = call(method, values);
                long state = subject.digestState();
                sum = ((sum * 31 + Inputs.digest(result)) * 31 + Inputs.digest(values)) * 31 + state;
                if (PRINTS_ROUNDS) System.out.println("gives " + result + ", state " + state + ", and leaves " + Arrays.deepToString(values));
            }
            answer.add(method.getName() + ":" + Long.toHexString(sum));
        }
        return answer.toString();
    }

    /** The message of an exception says which index was out of bounds, and so that the right check failed. */
    private static Object call(Method method, Object[] values) throws IllegalAccessException {
        try {
            return method.invoke(null, values);
        } catch (InvocationTargetException wrapper) {
            Throwable thrown = wrapper.getCause();
            return thrown instanceof IndexOutOfBoundsException ? thrown.toString() : thrown.getClass().getName();
        }
    }
}
