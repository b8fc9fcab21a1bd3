import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public sealed interface Tree112<V> {
    record Leaf<V>(V value) implements Tree112<V> {}
    record Fork<V>(List<Tree112<V>> children) implements Tree112<V> {}

    default <R> R fold(Function<? super V, R> leaf, BinaryOperator<R> join, R empty) {
        if (this instanceof Leaf<V> only) return leaf.apply(only.value());
        return ((Fork<V>) this).children().stream().map(child -> child.fold(leaf, join, empty)).reduce(empty, join);
    }

    static Map<Integer, String> describe(Collection<Tree119<String>> others) {
        return others.stream()
            .map(other -> other.fold(String::strip, (left, right) -> left + "," + right + 112, ""))
            .collect(Collectors.toMap(String::length, Function.identity(), String::concat, TreeMap::new));
    }
}
