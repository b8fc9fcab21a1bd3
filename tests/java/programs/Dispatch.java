/** Virtual, interface, default, private and super calls, with one receiver class and with many. */
public class Dispatch {
    interface Named {
        default int name() { return secret() + 1; }
        private int secret() { return 10; }
        static int helper() { return 1000; }
    }
    interface Left extends Named { default int name() { return 20 + Named.super.name(); } }
    interface Right extends Named {}
    interface Sized { int size(); }
    interface Source<T> { T get(); }

    abstract static class Base implements Sized {
        int kind() { return 1; }
        private int own() { return 2; }
        final int fixed() { return own() + size(); }
    }
    static class Diamond extends Base implements Right, Left {
        public int size() { return 3; }
        int own() { return -1; }
    }
    static class OnlyRight extends Base implements Right {
        public int size() { return 4; }
        int kind() { return 5 + super.kind(); }
    }
    static class Overrider extends OnlyRight implements Left, Source<Integer> {
        public int name() { return 100 + Left.super.name(); }
        public Integer get() { return 6; }
    }
    static class Skipper extends Overrider {
        int kind() { return 50 + super.kind(); }
        public int hashCode() { return 7; }
    }
    static class Provider { public int name() { return 8; } }
    static class Inheritor extends Provider implements Left {}

    static int call(Base base) {
        int result = base.kind() * 31 + base.fixed();
        result = result * 31 + ((Sized) base).size();
        result = result * 31 + ((Named) base).name();
        if (base instanceof Source<?> source) result += source.get().hashCode();
        return result + Named.helper();
    }

    public static void main(String[] arguments) {
        Base[] receivers = {new Diamond(), new OnlyRight(), new Overrider(), new Skipper()};
        for (Base receiver : receivers) System.out.println(call(receiver));
        Named inheritor = new Inheritor();
        System.out.println(inheritor.name());
        Sized skipper = new Skipper();
        System.out.println(skipper.hashCode());
        System.out.println(skipper.toString());
        Object array = new int[0];
        System.out.println(array.equals(array) && array.hashCode() == System.identityHashCode(array));
        for (int classes = 1; classes <= receivers.length; classes++) {
            long sum = 0;
            for (int i = 0; i < 1_000_000; i++) sum += call(receivers[i % classes]);
            System.out.println(sum);
        }
    }
}
