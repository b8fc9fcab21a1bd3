import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;

/** Threads race to define, initialise and link the same classes, while those of earlier loaders are unloaded. */
class Loading {
    static final int THREADS = 4, LOADERS = 8;

    static void run() throws Exception {
        for (int count = 0; count < LOADERS; count++) {
            Copies loader = new Copies("Loaded");
            Set<List<Object>> views = ConcurrentHashMap.newKeySet();
            Round.race(THREADS, (index, random) -> {
                if (random.nextBoolean()) Class.forName("Loaded$Leaf", random.nextBoolean(), loader);
                views.add(loader.<Supplier<List<Object>>>make("Loaded").get());
            });
            Round.check(views.size() == 1, "all threads see the same classes and constants");
            Round.check(views.iterator().next().subList(0, 3).equals(List.of(1, 1, "leaf 100")), "a class is initialised once, first");
        }
    }
}
