public sealed interface Shapes {
    enum Colour implements Shapes {
        RED,
        GREEN
    }

    record Pair<T>(@Deprecated T first, long second) implements Shapes {}

    static Object run() {
        Shapes shape = new Pair<>(Colour.GREEN, 2);
        return shape instanceof Pair<?> pair ? pair.second() + ((Colour) pair.first()).ordinal() : Colour.values().length;
    }
}
