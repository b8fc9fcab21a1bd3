import java.nio.file.*;
import java.util.*;
import javax.tools.ToolProvider;

/** Compiles the programs that are source files and then runs them all, in one JVM. It takes Runner's arguments. */
public class Oracle {
    public static void main(String[] arguments) throws Exception {
        List<String> sources = new ArrayList<>();
        for (int i = 1; i < arguments.length; i++) {
            Path source = Path.of(arguments[0], arguments[i] + ".java");
            if (Files.exists(source)) sources.add(source.toString());
        }
        if (!sources.isEmpty()) {
            sources.addAll(0, List.of("-nowarn", "-proc:none", "-parameters", "-XDstringConcat=inline"));
            if (ToolProvider.getSystemJavaCompiler().run(null, null, null, sources.toArray(String[]::new)) != 0) System.exit(1);
        }
        Runner.main(arguments);
    }
}
