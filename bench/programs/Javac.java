import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.zip.Adler32;

/** javac compiles 120 generated files, each a small expression tree with a generic visitor. */
public class Javac {
    static final int FILES = 120;
    static final String TEMPLATE = """
        import java.util.*;
        import java.util.function.*;
        import java.util.stream.*;

        public sealed interface Tree%1$d<V> {
            record Leaf<V>(V value) implements Tree%1$d<V> {}
            record Fork<V>(List<Tree%1$d<V>> children) implements Tree%1$d<V> {}

            default <R> R fold(Function<? super V, R> leaf, BinaryOperator<R> join, R empty) {
                if (this instanceof Leaf<V> only) return leaf.apply(only.value());
                return ((Fork<V>) this).children().stream().map(child -> child.fold(leaf, join, empty)).reduce(empty, join);
            }

            static Map<Integer, String> describe(Collection<Tree%2$d<String>> others) {
                return others.stream()
                    .map(other -> other.fold(String::strip, (left, right) -> left + "," + right + %1$d, ""))
                    .collect(Collectors.toMap(String::length, Function.identity(), String::concat, TreeMap::new));
            }
        }
        """;

    public static String run() throws IOException {
        Path folder = Files.createTempDirectory(Path.of("."), "javac");
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
        for (int i = 0; i < FILES; i++) {
            String source = TEMPLATE.formatted(i, (i + 7) % FILES);
            arguments.add(Files.writeString(folder.resolve("Tree" + i + ".java"), source).toString());
        }
        ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
        int status = javac.run(System.err, System.err, arguments.toArray(String[]::new));

        Adler32 checksum = new Adler32();
        for (int i = 0; i < FILES; i++) checksum.update(Files.readAllBytes(folder.resolve("Tree" + i + ".class")));
        return status + " " + checksum.getValue();
    }
}
