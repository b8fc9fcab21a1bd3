/** An uncaught exception goes to the thread's handler; on the main thread it also makes the status 1. */
public class UncaughtException {
    public static void main(String[] arguments) throws InterruptedException {
        System.setErr(System.out);
        Thread worker = new Thread("worker") {
            public void run() { throw new UnsupportedOperationException("in the worker"); }
        };
        worker.start();
        worker.join();
        Runtime.getRuntime().addShutdownHook(new Thread() {
            public void run() { System.out.println("hook"); }
        });
        throw new IllegalStateException("in main", new Error("the cause"));
    }
}
