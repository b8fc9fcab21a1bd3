import java.io.*;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;
import java.util.*;

/**
 * Reads class files from standard input and has the JVM verify them all. Then calls run() in each class named by an
 * argument. Prints the verification errors and then each result, with a NUL after each.
 */
public class Harness extends ClassLoader {
    private final Map<String, byte[]> classFiles = new TreeMap<>();

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] bytes = classFiles.get(name);
        if (bytes == null) throw new ClassNotFoundException(name);
        return defineClass(name, bytes, 0, bytes.length);
    }

    private String verifyAll() throws ClassNotFoundException {
        StringBuilder errors = new StringBuilder();
        for (String name : classFiles.keySet()) {
            try {
                loadClass(name).getDeclaredMethods(); // links the class without initialising it
            } catch (LinkageError error) {
                errors.append(name).append(": ").append(error).append('\n');
            }
        }
        return errors.toString();
    }

    private String run(String className) throws ReflectiveOperationException {
        try {
            Object result = loadClass(className).getMethod("run").invoke(null);
            return new String((char[]) result.getClass().getField("chars").get(result));
        } catch (InvocationTargetException | LinkageError error) {
            StringWriter trace = new StringWriter();
            error.printStackTrace(new PrintWriter(trace));
            return trace.toString();
        }
    }

    public static void main(String[] programs) throws Exception {
        Harness harness = new Harness();
        DataInputStream in = new DataInputStream(new BufferedInputStream(System.in));
        for (int count = in.readInt(); count > 0; count--) {
            String name = new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
            harness.classFiles.put(name.replace('/', '.'), in.readNBytes(in.readInt()));
        }
        PrintStream out = new PrintStream(System.out, false, StandardCharsets.UTF_8);
        out.print(harness.verifyAll() + "\0");
        for (String program : programs) out.print(harness.run(program.replace('/', '.')) + "\0");
        out.flush();
    }
}
