import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public sealed interface Tree106<V> {
    record Leaf<V>(V value) implements Tree106<V> {}
    record Fork<V>(List<Tree106<V>> children) implements Tree106<V> {}

    default <R> R fold(Function<? super V, R> leaf, BinaryOperator<R> join, R empty) {
        if (this instanceof Leaf<V> only) return leaf.apply(only.value());
        return ((Fork<V>) this).children().stream().map(child -> child.fold(leaf, join, empty)).reduce(empty, join);
    }

    static Map<Integer, String> describe(Collection<Tree113<String>> others) {
        return others.stream()
            .map(other -> other.fold(String::strip, (left, right) -> left + "," + right + 106, ""))
            .collect(Collectors.toMap(String::length, Function.identity(), String::concat, TreeMap::new));
    }
}
