/** Handlers, finally blocks and unwinding through frames and locks, cold and then hot. */
public class Exceptions {
    static class Signal extends Exception {
        final int code;

        Signal(int code) {
            super(null, null, false, false);
            this.code = code;
        }
    }

    static class Urgent extends Signal {
        Urgent(int code) { super(code); }
    }

    static class Resource implements AutoCloseable {
        final String name;

        Resource(String name) { this.name = name; }
        public void close() { throw new IllegalStateException(name); }
    }

    static final Object LOCK = new Object();
    static int cleanUps;

    static int raise(int i) throws Signal {
        if (i % 5 == 0) throw new Urgent(i);
        if (i % 3 == 0) throw new Signal(i);
        return i;
    }

    static synchronized int throughLocks(int i, int depth) throws Signal {
        synchronized (LOCK) {
            try {
                return depth == 0 ? raise(i) : throughLocks(i, depth - 1) + 1;
            } finally {
                cleanUps++;
            }
        }
    }

    static long valuesSurvive(int i) {
        long wide = i;
        double real = i * 0.5;
        int step = 0;
        try {
            try {
                step = 1;
                wide += raise(i);
                step = 2;
                real += throughLocks(i + 1, i & 3);
                step = 3;
            } catch (Urgent urgent) {
                step += 10;
                wide += raise(urgent.code + 1);
            }
        } catch (Signal signal) {
            step += 100 + signal.code;
        }
        return wide * 7 + (long) real + step;
    }

    @SuppressWarnings("finally")
    static int finallyWins(int i) {
        for (int attempt = 0; ; attempt++) {
            try {
                return raise(i + attempt);
            } finally {
                if (attempt < 2) continue;
                return attempt + i;
            }
        }
    }

    static int implicit(int i, int[] array, Object value) {
        try {
            return array[i & 255] / (i % 251) + ((String) value).length();
        } catch (ArithmeticException | NullPointerException e) {
            return -1;
        } catch (RuntimeException e) {
            return e instanceof ClassCastException ? -2 : -3;
        }
    }

    public static void main(String[] arguments) {
        try (Resource first = new Resource("first"); Resource second = new Resource("second")) {
            throw new UnsupportedOperationException("body");
        } catch (RuntimeException e) {
            System.out.println(e);
            for (Throwable suppressed : e.getSuppressed()) System.out.println(suppressed);
        }
        long survivors = 0;
        long finals = 0;
        long implicits = 0;
        int[] array = new int[255];
        for (int i = 0; i < 60_000; i++) {
            survivors += valuesSurvive(i);
            finals += finallyWins(i);
            implicits += implicit(i, i % 301 == 0 ? null : array, i % 307 == 0 ? array : "text");
        }
        System.out.println(survivors);
        System.out.println(finals);
        System.out.println(implicits);
        System.out.println(cleanUps);
        System.out.println(Thread.holdsLock(LOCK) || Thread.holdsLock(Exceptions.class));
    }
}
