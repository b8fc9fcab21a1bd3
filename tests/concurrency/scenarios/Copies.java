import java.io.*;

/** Defines its own copy of each class with a prefix, so that loading, linking and compiling can happen many times. */
class Copies extends ClassLoader {
    static { registerAsParallelCapable(); }

    final String prefix;

    Copies(String prefix) { this.prefix = prefix; }

    /** It takes no lock, so threads race inside the VM. */
    @Override protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith(prefix)) return super.loadClass(name, resolve);
        try (InputStream file = getResourceAsStream(name + ".class")) {
            byte[] bytes = file.readAllBytes();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (LinkageError duplicate) {
            Class<?> winner = findLoadedClass(name);
            if (winner == null) throw duplicate;
            return winner;
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    @SuppressWarnings("unchecked")
    <T> T make(String name) throws ReflectiveOperationException {
        return (T) Class.forName(name, true, this).getConstructor().newInstance();
    }
}
