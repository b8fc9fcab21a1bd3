import java.util.*;
import java.util.concurrent.CyclicBarrier;

/** `Round SEED [SCENARIO...]` runs the scenarios while another thread causes collections. The first wrong result ends it. */
public class Round {
    interface Scenario { void run() throws Exception; }
    interface Racer { void run(int index, Random random) throws Exception; }

    static long seed;
    static volatile Object garbage;

    static void check(boolean holds, String promise) {
        if (!holds) throw new AssertionError("broken: " + promise);
    }

    /** The threads start together. */
    static void race(int count, Racer racer) throws InterruptedException {
        CyclicBarrier start = new CyclicBarrier(count);
        Thread[] threads = new Thread[count];
        for (int i = 0; i < count; i++) {
            int index = i;
            threads[i] = new Thread(() -> {
                try {
                    start.await();
                    racer.run(index, new Random(seed * 1000 + index));
                } catch (Exception e) {
                    throw new AssertionError(e);
                }
            });
            threads[i].start();
        }
        for (Thread thread : threads) thread.join();
    }

    static void disturb() {
        Random random = new Random(seed);
        try {
            while (true) {
                for (int i = 0; i < 300; i++) garbage = new byte[random.nextInt(2000)];
                if (random.nextInt(30) == 0) System.gc();
                if (random.nextInt(30) == 0) garbage = Thread.getAllStackTraces();
                Thread.sleep(1 + random.nextInt(3));
            }
        } catch (InterruptedException over) {
            // The round has ended.
        }
    }

    public static void main(String[] arguments) throws Exception {
        seed = Long.parseLong(arguments[0]);
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> {
            error.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        Map<String, Scenario> scenarios = new LinkedHashMap<>();
        scenarios.put("litmus", Litmus::run);
        scenarios.put("locks", Locking::run);
        scenarios.put("loading", Loading::run);
        scenarios.put("patching", Patching::run);
        scenarios.put("native", NativeCalls::run);
        scenarios.put("crowd", Crowd::run);
        if (arguments.length > 1) scenarios.keySet().retainAll(Arrays.asList(arguments));

        Thread disturber = new Thread(Round::disturb);
        disturber.start();
        for (String name : scenarios.keySet()) {
            // Every collection would read thousands of stacks, so that scenario asks for its own.
            if (name.equals("crowd")) disturber.interrupt();
            scenarios.get(name).run();
            System.out.println(name);
        }
        disturber.interrupt();
    }
}
