/** In each loop, something that the optimiser may have assumed stops being true long after the loop became hot. */
public class Deoptimisation {
    static final int ROUNDS = 10_000_000;
    static final int TURN = ROUNDS - 1000;

    static class Step { int size() { return 1; } }
    static class LongStep extends Step { int size() { return 1000; } }
    static class Pace { int size() { return 1; } }
    static class QuickPace extends Pace { int size() { return 2; } }

    interface Operation { long apply(long value); }
    static class Increment implements Operation { public long apply(long value) { return value + 1; } }
    static class Triple implements Operation { public long apply(long value) { return value * 3; } }

    static class Late { static int value = 77; }

    static class Point {
        int x;
        double y;
    }

    static Step step = new Step();
    static volatile Pace pace = new Pace();
    static Point escaped;
    static int sideEffects;

    /** By name, so that not even a verifier loads the class early. */
    static Object create(String name) {
        try {
            return Class.forName(name).getDeclaredConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    /** Called often enough to be a normal part of its caller's loop, so that it returns into optimised code. */
    static void maybeLoadSubclass(int i) {
        Object created = create(i >= TURN ? "Deoptimisation$LongStep" : "Deoptimisation$Step");
        step = (Step) created;
    }

    static long classLoading() {
        long sum = 0;
        for (int i = 0; i < ROUNDS; i++) {
            if (i % 1000 == 0) maybeLoadSubclass(i);
            sum += step.size();
        }
        return sum;
    }

    static int classLoadingByAnotherThread() throws InterruptedException {
        Thread loader = new Thread() {
            public void run() {
                java.util.concurrent.locks.LockSupport.parkNanos(100_000_000);
                pace = (Pace) create("Deoptimisation$QuickPace");
            }
        };
        loader.start();
        int size;
        do size = pace.size(); while (size == 1);
        loader.join();
        return size;
    }

    static long changedReceiver(Operation[] operations) {
        long value = 0;
        for (int i = 0; i < ROUNDS; i++) value = operations[i / TURN].apply(value);
        return value;
    }

    static double innermost(int i, long wide, float single) {
        sideEffects++;
        if (i == TURN) return wide + single + Late.value;
        return single;
    }

    static double middle(int i, double real) { return real * 2 + innermost(i, 1L << 40, 0.5f) + (i & 1); }

    static long untakenBranchWhenInlined() {
        double sum = 0;
        for (int i = 0; i < ROUNDS; i++) sum = sum + middle(i, 0.25);
        return (long) sum + sideEffects;
    }

    synchronized int locked(int i, Object inner) {
        synchronized (inner) {
            if (i == TURN) return Thread.holdsLock(this) && Thread.holdsLock(inner) ? 1000 : -1000;
            return 1;
        }
    }

    static long heldLocks() {
        Deoptimisation outer = new Deoptimisation();
        long sum = 0;
        for (int i = ROUNDS / 2; i < ROUNDS; i++) sum += outer.locked(i, new Object());
        return Thread.holdsLock(outer) ? -1 : sum;
    }

    static long lateEscape() {
        long sum = 0;
        for (int i = 0; i < ROUNDS; i++) {
            Point point = new Point();
            point.x = i;
            if (i == TURN) escaped = point;
            point.y = i * 0.5;
            sum += point.x;
        }
        return sum + escaped.x + (long) escaped.y;
    }

    static long lateExceptions(Object[] values) {
        long sum = 0;
        for (int i = 0; i < ROUNDS; i++) {
            try {
                sum += 3;
                sum += ((String) values[Math.max(0, i - ROUNDS + 5)]).length() + 1000 / (TURN - i);
            } catch (RuntimeException e) {
                sum = sum * 3 + e.getClass().getName().length();
            }
        }
        return sum;
    }

    public static void main(String[] arguments) throws InterruptedException {
        System.out.println(classLoading());
        System.out.println(classLoadingByAnotherThread());
        System.out.println(changedReceiver(new Operation[] {new Increment(), new Triple()}));
        System.out.println(untakenBranchWhenInlined());
        System.out.println(heldLocks());
        System.out.println(lateEscape());
        System.out.println(lateExceptions(new Object[] {"text", null, 1, "end"}));
    }
}
