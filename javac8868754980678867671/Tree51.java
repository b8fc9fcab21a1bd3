import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public sealed interface Tree51<V> {
    record Leaf<V>(V value) implements Tree51<V> {}
    record Fork<V>(List<Tree51<V>> children) implements Tree51<V> {}

    default <R> R fold(Function<? super V, R> leaf, BinaryOperator<R> join, R empty) {
        if (this instanceof Leaf<V> only) return leaf.apply(only.value());
        return ((Fork<V>) this).children().stream().map(child -> child.fold(leaf, join, empty)).reduce(empty, join);
    }

    static Map<Integer, String> describe(Collection<Tree58<String>> others) {
        return others.stream()
            .map(other -> other.fold(String::strip, (left, right) -> left + "," + right + 51, ""))
            .collect(Collectors.toMap(String::length, Function.identity(), String::concat, TreeMap::new));
    }
}
