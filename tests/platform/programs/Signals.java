/** Holds a lock that another thread wants, says so, and waits for a signal. */
public class Signals {
    public static void main(String[] args) throws Exception {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
        Thread rival = new Thread(Signals::contend, "rival");
        synchronized (Signals.class) {
            rival.start();
            while (rival.getState() != Thread.State.BLOCKED) Thread.sleep(1);
            System.out.println("ready");
            Thread.sleep(Long.MAX_VALUE);
        }
    }

    static synchronized void contend() {}
}
