# The default policy, which keeps a program from files and from the JDK's internal packages.
cat > Confined.java <<'END'
import java.util.concurrent.Callable;

public class Confined {
    static class Handler implements sun.misc.SignalHandler { public void handle(sun.misc.Signal signal) {} }

    static void attempt(Callable<?> action) throws Exception {
        try {
            System.out.println(action.call());
        } catch (SecurityException refusal) {
            System.out.println(refusal.getMessage());
        }
    }

    public static void main(String[] arguments) throws Exception {
        attempt(() -> java.util.stream.Stream.of(1, 2).map(n -> "item " + n).toList());
        attempt(() -> new java.io.File("made").createNewFile());
        attempt(() -> sun.misc.Signal.class);
        attempt(() -> Class.forName("sun.misc.Signal"));
        attempt(() -> new Handler());
    }
}
END
javac Confined.java
java -Djava.security.manager Confined
