/** System.exit on another thread runs the shutdown hooks, skips finally blocks and sets the status. */
public class ExitStatus {
    public static void main(String[] arguments) throws InterruptedException {
        Runtime.getRuntime().addShutdownHook(new Thread() {
            public void run() { System.out.println("hook"); }
        });
        Thread exiting = new Thread() {
            public void run() {
                try {
                    System.out.println("exiting");
                    System.exit(42);
                } finally {
                    System.out.println("finally");
                }
            }
        };
        exiting.start();
        exiting.join();
        System.out.println("joined");
    }
}
