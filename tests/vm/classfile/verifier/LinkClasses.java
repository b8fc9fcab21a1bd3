import java.io.*;
import java.util.*;

/**
 * Links the first class of each program in a file, in a loader of its own and without running any of it. Prints a line
 * for each: the program's classes that verification loaded, a tab, and "ok" or the first line of the error.
 */
public class LinkClasses extends ClassLoader {
    private final Map<String, byte[]> files = new LinkedHashMap<>();
    private final Set<String> requested = new TreeSet<>();

    LinkClasses(DataInputStream input) throws IOException {
        super(null);
        for (int remaining = input.readInt(); remaining > 0; remaining--) {
            files.put(input.readUTF().replace('/', '.'), input.readNBytes(input.readInt()));
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        requested.add(name.replace('.', '/'));
        byte[] bytes = files.get(name);
        if (bytes == null) throw new ClassNotFoundException(name);
        return defineClass(name, bytes, 0, bytes.length);
    }

    private String link() throws ClassNotFoundException {
        try {
            Class<?> subject = findClass(files.keySet().iterator().next());
            requested.clear();
            subject.getFields();
            return "ok";
        } catch (LinkageError error) {
            return error.toString().lines().findFirst().get();
        }
    }

    public static void main(String[] arguments) throws Exception {
        var output = new PrintStream(new BufferedOutputStream(System.out), false, "UTF-8");
        try (var input = new DataInputStream(new BufferedInputStream(new FileInputStream(arguments[0])))) {
            while (input.available() > 0) {
                var loader = new LinkClasses(input);
                String verdict = loader.link();
                output.println(String.join(" ", loader.requested) + "\t" + verdict);
            }
        }
        output.flush();
    }
}
