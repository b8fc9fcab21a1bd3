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
import java.util.stream.Stream;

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

    static ModuleLayer.Controller define(ClassLoader loader, ModuleDescriptor... descriptors) {
        Set<ModuleReference> modules = Set.copyOf(Stream.of(descriptors).map(Layers::module).toList());
        ModuleFinder finder = new ModuleFinder() {
            public Set<ModuleReference> findAll() { return modules; }
            public Optional<ModuleReference> find(String name) {
                return modules.stream().filter(each -> each.descriptor().name().equals(name)).findAny();
            }
        };
        List<String> roots = Stream.of(descriptors).map(ModuleDescriptor::name).toList();
        Configuration graph = ModuleLayer.boot().configuration().resolve(finder, ModuleFinder.of(), roots);
        return ModuleLayer.defineModules(graph, List.of(ModuleLayer.boot()), name -> loader);
    }

    static void takenNames() throws ClassNotFoundException {
        Moving loader = new Moving();
        loader.loadClass("giving.Giver");
        for (String names : List.of("one a.b", "one c", "two a.b", "two giving", "two java", "two java.x", "java.base c", "two c")) {
            String[] words = names.split(" ");
            try {
                System.out.println(define(loader, ModuleDescriptor.newModule(words[0]).packages(Set.of(words[1])).build()).layer());
            } catch (LayerInstantiationException refusal) {
                System.out.println(refusal.getMessage().replaceAll("@\\p{XDigit}+", ""));
            }
        }
    }

    @SuppressWarnings("unchecked")
    static void attempt(boolean reads, boolean exports) throws ReflectiveOperationException {
        Moving loader = new Moving();
        ModuleLayer.Controller controller = define(loader,
            ModuleDescriptor.newModule("giving").version("1.2").packages(Set.of("giving")).build(),
            ModuleDescriptor.newModule("taking").exports("taking").build());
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
        takenNames();
        System.out.println(distinctClassesUnderContention());
    }
}
