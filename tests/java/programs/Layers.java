import java.io.InputStream;
import java.lang.module.Configuration;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Modules made at run time, and a loader that many threads use at once. */
public class Layers {
    public static class Giver {}
    public static class Taker implements Supplier<String> { public String get() { return Giver.class.getName(); } }

    /** Serves Layers$Giver as giving.Giver, and Layers$Taker as taking.Taker. */
    static class Moving extends ClassLoader {
        static { registerAsParallelCapable(); }

        protected Class<?> findClass(String name) throws ClassNotFoundException {
            try (InputStream input = getSystemResourceAsStream(name.replaceAll(".*\\.", "Layers\\$") + ".class")) {
                String text = new String(input.readAllBytes(), StandardCharsets.ISO_8859_1)
                    .replace("Layers$Giver", "giving/Giver").replace("Layers$Taker", "taking/Taker");
                return defineClass(name, text.getBytes(StandardCharsets.ISO_8859_1), 0, text.length());
            } catch (java.io.IOException error) {
                throw new ClassNotFoundException(name, error);
            }
        }
    }

    static ModuleReference module(ModuleDescriptor descriptor) {
        return new ModuleReference(descriptor, null) {
            public ModuleReader open() { throw new UnsupportedOperationException(); }
        };
    }

    @SuppressWarnings("unchecked")
    static void attempt(boolean reads, boolean exports) throws ReflectiveOperationException {
        Set<ModuleReference> modules = Set.of(
            module(ModuleDescriptor.newModule("giving").version("1.2").packages(Set.of("giving")).build()),
            module(ModuleDescriptor.newModule("taking").exports("taking").build()));
        ModuleFinder finder = new ModuleFinder() {
            public Set<ModuleReference> findAll() { return modules; }
            public Optional<ModuleReference> find(String name) {
                return modules.stream().filter(each -> each.descriptor().name().equals(name)).findAny();
            }
        };
        Configuration graph = ModuleLayer.boot().configuration().resolve(finder, ModuleFinder.of(), Set.of("giving", "taking"));
        Moving loader = new Moving();
        ModuleLayer.Controller controller = ModuleLayer.defineModules(graph, List.of(ModuleLayer.boot()), name -> loader);
        Module giving = controller.layer().findModule("giving").get(), taking = controller.layer().findModule("taking").get();
        if (reads) controller.addReads(taking, giving);
        if (exports) controller.addExports(giving, "giving", taking);
        try {
            System.out.println(((Supplier<String>) loader.loadClass("taking.Taker").getConstructor().newInstance()).get());
        } catch (IllegalAccessError error) {
            System.out.println(error + " at " + error.getStackTrace()[0]);
        }
    }

    static int distinctClassesUnderContention() throws InterruptedException {
        List<Moving> loaders = IntStream.range(0, 100).mapToObj(i -> new Moving()).toList();
        Set<Class<?>> seen = ConcurrentHashMap.newKeySet();
        CountDownLatch done = new CountDownLatch(4);
        for (int i = 0; i < 4; i++) {
            new Thread(() -> {
                try {
                    for (Moving loader : loaders) {
                        seen.add(Class.forName("[[Lgiving.Giver;", false, loader));
                        ((Supplier<?>) Class.forName("taking.Taker", true, loader).getConstructor().newInstance()).get();
                    }
                } catch (ReflectiveOperationException | LinkageError error) {
                    System.out.println(error);
                }
                done.countDown();
            }).start();
        }
        done.await();
        return seen.size();
    }

    public static void main(String[] arguments) throws Exception {
        attempt(false, true);
        attempt(true, false);
        attempt(true, true);
        System.out.println(distinctClassesUnderContention());
    }
}
