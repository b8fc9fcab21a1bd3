import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** What the threads of Loading race to use. */
public class Loaded implements Supplier<List<Object>> {
    static final AtomicInteger initialisations = new AtomicInteger(), failures = new AtomicInteger();

    interface Named { default String name() { return "leaf"; } }

    static class Root {
        static int steps;
        static { while (steps < 100) if (++steps % 50 == 0) Thread.yield(); }
    }

    static class Leaf extends Root implements Named {
        static { initialisations.incrementAndGet(); }
    }

    static class Broken {
        static { if (failures.incrementAndGet() > 0) throw new IllegalStateException(); }
    }

    public List<Object> get() {
        Named leaf = new Leaf();
        Supplier<String> text = () -> leaf.name() + " " + Root.steps;
        try {
            return List.of(new Broken());
        } catch (ExceptionInInitializerError | NoClassDefFoundError expected) {
            return List.of(initialisations.get(), failures.get(), text.get(), text.getClass(), new Leaf[0][].getClass(),
                System.identityHashCode("a literal"));
        }
    }
}
