/** Each case is compiled against a class that then changes: a piece of text in its file is replaced. */
public class LinkageErrors {
    public static class Library {
        public static int count;
        public int size;
        public static int shar;
        public int plain;
        protected int kept;
        public int open;
        public final int frozen = Integer.parseInt("1");
        public int thawed;

        public static void act() {}
        public void run() {}
        public static void stat() {}
        public void mix() {}
        private void hide() {}
        public void show() {}
        public final void shut() {}
    }

    public abstract static class Vague {}
    public static class Solid {}
    static class Shady {}
    public static class Square {}
    public static class Circle extends Square {}
    public interface Facet { void face(); }
    public static class Whole { public void face() {} }
    public static final class Ended {}
    public sealed interface Shut permits Member {}
    public interface Ajar {}
    public interface Face extends Facet {}
    public record Member() implements Shut {}

    public static class Uses implements Runnable {
        public void run() {
            Library library = new Library();
            Library.count = library.size + library.open;
            library.thawed = 2;
            Library.act();
            library.run();
            library.show();
            new Solid();
            new Whole().face();
        }
    }

    public static class Extends extends Solid implements Ajar, Runnable { public void run() {} }
    public static class Overrides extends Library implements Runnable { public void slam() {} }
    public static class Implements implements Ajar, Runnable { public void run() { ((Face) this).face(); } }

    static void attempt(String name, String from, String to) throws ReflectiveOperationException {
        try {
            ClassLoader loader = new Linkage.Changing("LinkageErrors$" + name).replacing(from, to);
            ((Runnable) loader.loadClass("LinkageErrors$" + name).getConstructor().newInstance()).run();
            System.out.println("ran");
        } catch (LinkageError error) {
            System.out.println(error.toString().replaceAll("@\\p{XDigit}+|, \\(Type .*", ""));
        }
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
        String[] changes = {
            "Uses size size", "Uses size gone", "Uses size shar", "Uses count plain", "Uses open kept",
            "Uses thawed frozen", "Uses act nil", "Uses act mix", "Uses show hide", "Uses show stat",
            "Uses Solid Vague", "Uses Solid Empty", "Uses Whole Facet", "Uses Solid Shady",
            "Extends Solid Ended", "Extends Solid Facet", "Extends Solid Shady", "Extends Ajar Shut", "Extends Ajar Uses",
            "Overrides slam shut", "Implements Ajar Face", "Circle Square Circle",
        };
        for (String change : changes) {
            String[] words = change.split(" ");
            attempt(words[0], words[1], words[2]);
        }
    }
}
