// flags: -Xmx16m -XX:+ExitOnOutOfMemoryError
/** With the flag, neither a handler nor a shutdown hook runs. */
public class ExitOnOutOfMemory {
    public static void main(String[] arguments) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
        try {
            System.out.println(new long[10_000_000].length);
        } catch (OutOfMemoryError error) {
            System.out.println("caught");
        }
    }
}
