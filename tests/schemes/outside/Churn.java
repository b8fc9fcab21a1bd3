public class Churn {
    static Object escaped;

    record Point(long x, long y) {}

    public static void main(String[] arguments) {
        for (int i = 0; i < 1_000_000; i++) escaped = new Point(i, i);
        System.out.println(Runtime.getRuntime().maxMemory());
        if (arguments.length > 0) System.exit(3);
    }
}
