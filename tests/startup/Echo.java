/** Copies its input's first line, and then exits with the status given, or else waits for a signal. */
public class Echo {
    public static void main(String[] arguments) throws Exception {
        if (arguments.length == 0) Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
        String line = new java.io.BufferedReader(new java.io.InputStreamReader(System.in)).readLine();
        System.out.println(System.getProperty("java.vm.vendor") + " " + line + " " + System.getenv("dotted.name"));
        if (arguments.length > 0) System.exit(Integer.parseInt(arguments[0]));
        Thread.sleep(60_000);
    }
}
