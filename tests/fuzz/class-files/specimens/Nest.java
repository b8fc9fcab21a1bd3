public class Nest<T extends Number> {
    private T held;

    private class Inner {
        private int peek() {
            return held.intValue();
        }
    }

    <U extends T> int visit(final U value) {
        held = value;
        class Local {
            int get() {
                return new Inner().peek() + value.intValue();
            }
        }
        return new Local().get();
    }

    public static Object run() {
        return new Nest<Integer>() {}.visit(4);
    }
}
