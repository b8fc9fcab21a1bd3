public class Handlers extends Exception {
    private int count;

    synchronized int risky(Object value) throws Handlers, IllegalStateException {
        if (value instanceof String) throw this;
        return 12 / count;
    }

    int guarded(Object value) {
        try {
            return risky(value);
        } catch (Handlers | ArithmeticException failure) {
            return failure == this ? 1 : 2;
        } finally {
            count += 3;
        }
    }

    public static Object run() {
        Handlers handlers = new Handlers();
        return handlers.guarded(null) * 100 + handlers.guarded("text") * 10 + handlers.guarded(handlers);
    }
}
