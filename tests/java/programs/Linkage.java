import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Classes that do not fit together: because of their loaders, or because one has changed since another was compiled. */
public class Linkage {
    /** Defines its own copy of some of this program's classes, with one piece of text replaced in each. */
    static class Changing extends ClassLoader {
        static { registerAsParallelCapable(); }

        final Set<String> own;
        String from = "", to = "";

        Changing(String... own) { this.own = Set.of(own); }

        Changing replacing(String from, String to) {
            this.from = from;
            this.to = to;
            return this;
        }

        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.endsWith("Poison")) throw new IllegalStateException("poisoned");
            if (!own.contains(name.replace("Linkage$", ""))) return super.loadClass(name, resolve);
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) return loaded;
            try (InputStream input = getResourceAsStream(name + ".class")) {
                String text = new String(input.readAllBytes(), StandardCharsets.ISO_8859_1).replace(from, to);
                return defineClass(name, text.getBytes(StandardCharsets.ISO_8859_1), 0, text.length());
            } catch (IOException error) {
                throw new UncheckedIOException(error);
            }
        }
    }

    public static class Shared {}
    public static class Poison {}
    public static class Provider {
        public static Shared field;
        public static Shared provide() { return null; }
        public void take(Shared shared) {}
    }
    public interface Taker { void take(Shared shared); }

    public static class CallsLate implements Runnable { public void run() { new Shared(); Provider.provide(); } }
    public static class LoadsLate implements Runnable { public void run() { Provider.provide(); new Shared(); } }
    public static class Reads implements Runnable { public void run() { new Shared(); Object value = Provider.field; } }
    public static class Refers implements Runnable { public void run() { new Shared(); Runnable call = Provider::provide; } }
    public static class FindsMethod implements Runnable {
        public void run() {
            show(() -> MethodHandles.lookup().findStatic(Provider.class, "provide", MethodType.methodType(sharedClass())));
            new Shared();
        }
    }
    public static class FindsField implements Runnable {
        public void run() {
            new Shared();
            show(() -> MethodHandles.publicLookup().findStaticGetter(Provider.class, "field", sharedClass()));
            show(() -> MethodHandles.lookup().findStaticGetter(Provider.class, "field", sharedClass()));
        }
    }
    public static class Overrides extends Provider implements Runnable {
        public void take(Shared shared) {}
        public void run() { new Shared(); }
    }
    public static class Implements implements Taker, Runnable {
        public void take(Shared shared) {}
        public void run() { new Shared(); }
    }

    public interface Base { default int value() { return 1; } }
    public interface Wanted extends Base {}
    public interface Unlike extends Base {}
    public static class Good implements Wanted {}
    /** The change leaves Later with the method but not the interface. */
    public static class CallsInherited implements Runnable {
        public static class Later implements Wanted {}

        static int call(Wanted wanted) { return wanted.value(); }

        public void run() {
            for (int i = 0; i < 50_000; i++) call(new Good());
            try {
                call(new Later());
            } catch (IncompatibleClassChangeError error) {
                // HotSpot's message depends on whether it has compiled the call yet.
                throw new IncompatibleClassChangeError("refused with " + error.getClass().getName());
            }
        }
    }

    public interface Rival { default int vAlue() { return 2; } }
    public static class Torn implements Base, Rival {}
    public static class CallsTornClass implements Runnable { public void run() { new Torn().value(); } }
    public static class CallsTornInterface implements Runnable { public void run() { ((Base) new Torn()).value(); } }

    public static class FindsSpecial extends Torn implements Runnable {
        public void run() {
            for (Class<?> named : new Class<?>[] {Torn.class, Base.class}) {
                try {
                    MethodType type = MethodType.methodType(int.class);
                    System.out.println(MethodHandles.lookup().findSpecial(named, "value", type, getClass()).invoke(this));
                } catch (Throwable thrown) {
                    // HotSpot finds a conflict in the call, and Ouro in the lookup.
                    System.out.println(thrown instanceof IllegalAccessException ? thrown.getCause() : thrown);
                }
            }
        }
    }

    /** Each failure is a new error, or closing would have one suppress itself. */
    public static class FailsTwice implements Runnable, AutoCloseable {
        public void close() { new Good(); }

        public void run() {
            try (FailsTwice resource = this) {
                close();
            }
        }
    }

    public static class Overtaken implements Runnable { public void run() { new Good(); } }

    /** Refuses a class, but only after another thread has resolved the same reference to it. */
    static class Overtaking extends Changing {
        static { registerAsParallelCapable(); }

        int requests;

        Overtaking() { super("Overtaken"); }

        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.endsWith("Good") || requests++ > 0) return super.loadClass(name, resolve);
            FutureTask<Object> other = new FutureTask<>(() -> { attempt("Overtaken", this); return "overtaken"; });
            new Thread(other).start();
            show(other::get);
            throw new ClassNotFoundException(name);
        }
    }

    public static class Bootstraps implements Runnable { public void run() { Supplier<Object> maker = Poison::new; } }

    public static Class<?> sharedClass() { return Shared.class; }

    public static void show(Callable<?> question) {
        try {
            System.out.println(question.call());
        } catch (Exception error) {
            System.out.println(error + " " + error.getCause().getClass());
        }
    }

    static void attempt(String name, Changing loader) throws ReflectiveOperationException {
        try {
            ((Runnable) loader.loadClass("Linkage$" + name).getConstructor().newInstance()).run();
            System.out.println(name + " ran");
        } catch (LinkageError error) {
            String message = String.valueOf(error.getMessage()).replaceAll("(constraint violation).*", "$1");
            System.out.println(name + " " + error.getClass().getName() + " " + message + " " + error.getCause());
        }
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
        new Shared();
        for (String name : new String[] {"CallsLate", "LoadsLate", "Reads", "Refers", "FindsMethod", "FindsField", "Overrides", "Implements"}) {
            attempt(name, new Changing(name));
            attempt(name, new Changing(name, "Shared"));
        }

        attempt("CallsInherited", new Changing("CallsInherited", "CallsInherited$Later") {
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                replacing("Wanted", name.endsWith("Later") ? "Unlike" : "Wanted");
                return super.loadClass(name, resolve);
            }
        });
        for (String name : new String[] {"CallsTornClass", "CallsTornInterface", "FindsSpecial"}) {
            attempt(name, new Changing(name, "Torn", "Rival").replacing("vAlue", "value"));
        }
        attempt("Bootstraps", new Changing("Bootstraps"));
        attempt("FailsTwice", new Changing("FailsTwice") {
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.endsWith("Good")) throw new ClassNotFoundException(name);
                return super.loadClass(name, resolve);
            }
        });
        attempt("Overtaken", new Overtaking());
        Changing hostile = new Changing("Good") {
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                return super.loadClass(name.equals("Linkage") ? "Poison" : name, resolve);
            }
        };
        System.out.println(hostile.loadClass("Linkage$Good").getNestHost());
    }
}
