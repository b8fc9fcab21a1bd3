import java.lang.reflect.RecordComponent;
import java.util.EnumMap;
import java.util.List;

/** Records, sealed interfaces, enums and patterns. */
public class Records {
    sealed interface Expression permits Literal, Sum {}
    record Literal(long value) implements Expression {}
    record Sum(Expression left, Expression right) implements Expression {}
    record Mixed<T>(boolean flag, char letter, float real, double precise, List<T> items) {}
    record Empty() {}

    enum Level {
        LOW,
        HIGH { @Override int weight() { return 9; } };

        int weight() { return 1; }
    }

    static long evaluate(Expression expression) {
        if (expression instanceof Sum sum) return evaluate(sum.left()) + evaluate(sum.right());
        return ((Literal) expression).value();
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
        Expression tree = new Sum(new Literal(1), new Sum(new Literal(2), new Literal(1L << 40)));
        System.out.println(tree + " = " + evaluate(tree));
        Mixed<String> mixed = new Mixed<>(true, 'x', Float.NaN, -0.0, List.of("a"));
        System.out.println(mixed + " " + mixed.hashCode() + " " + new Empty());
        System.out.println(mixed.equals(new Mixed<>(true, 'x', Float.NaN, -0.0, List.of("a"))));
        System.out.println(mixed.equals(new Mixed<>(true, 'x', Float.NaN, 0.0, List.of("a"))));
        for (RecordComponent component : Mixed.class.getRecordComponents()) {
            System.out.println(component + " " + component.getGenericType());
            System.out.println(component.getAccessor().invoke(mixed));
        }
        System.out.println(Empty.class.getRecordComponents().length + " " + Level.class.getRecordComponents());
        System.out.println(List.of(Expression.class.getPermittedSubclasses()));
        EnumMap<Level, Integer> weights = new EnumMap<>(Level.class);
        for (Level level : Level.values()) weights.put(Level.valueOf(level.name()), level.weight());
        System.out.println(weights);
        long sum = 0;
        for (int i = 0; i < 200_000; i++) {
            Sum pair = new Sum(new Literal(i), new Literal(i & 3));
            sum += pair.hashCode() + (pair.left().equals(pair.right()) ? 1 : 0);
        }
        System.out.println(sum);
    }
}
