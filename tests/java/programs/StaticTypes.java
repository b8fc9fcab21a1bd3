import java.util.function.IntSupplier;

/** Calls that hot code binds by the declared type of a field, a parameter or a result, until a subclass is loaded. */
public class StaticTypes {
    static final int HOT = 200_000;

    interface Sized { int size(); }

    static class Base implements Sized {
        public int size() { return 1; }
        int weight() { return 10; }
    }

    /** Overrides both, so that neither is unique among all classes. */
    static class Other extends Base {
        public int size() { return 2; }
        int weight() { return 20; }
    }

    static class Leaf extends Base {}
    static class UnderLeaf extends Leaf { int weight() { return 30; } }

    static class Branch extends Base { public int size() { return 4; } }
    static class Twig extends Branch {}
    static class UnderTwig extends Twig { public int size() { return 5; } }

    static class Given extends Base {}
    static class UnderGiven extends Given { int weight() { return 60; } }

    static class Tested extends Base {}
    static class UnderTested extends Tested implements Runnable { public void run() {} }

    static class Holder {
        Leaf leaf = new Leaf();
        Branch branch = new Twig();
        Tested tested = new Tested();
        String text = "text";
        Object[] things = new Object[1];
        Sized[] sized = {new Base()};
    }

    static final Holder HOLDER = new Holder();

    /** By name, so that not even a verifier loads the class early. */
    static Object create(String name) throws ReflectiveOperationException {
        return Class.forName("StaticTypes$" + name).getDeclaredConstructor().newInstance();
    }

    static int weigh(Base base) { return base.weight(); }
    static int measure(Sized sized) { return sized.size(); }
    static int weighGiven(Given given) { return weigh(given); }
    static int hash(Object object) { return object == null ? -1 : object.hashCode(); }
    static int test(Base base) { return base.weight() + (base instanceof Runnable ? 1000 : 0); }

    static int store(Holder holder) {
        try {
            holder.things[0] = holder;
            return 1;
        } catch (ArrayStoreException e) {
            return 2;
        }
    }

    interface Change { void make() throws ReflectiveOperationException; }

    /** The change comes in the middle of one activation, and the call that makes it is a usual one. */
    static void report(String name, IntSupplier work, Change change) throws ReflectiveOperationException {
        long sum = 0;
        for (int i = 0; i < HOT; i++) {
            if (i == HOT - 100) change.make();
            sum += work.getAsInt();
        }
        System.out.println(name + " " + sum);
    }

    static Given given = new Given();

    static Object createLate(int i) throws ReflectiveOperationException {
        return create(i < HOT - 2000 ? "Leaf" : "UnderLeaf");
    }

    static long loadedByCallee(Holder holder) throws ReflectiveOperationException {
        long sum = 0;
        for (int i = 0; i < HOT; i++) {
            if (i % 500 == 0) holder.leaf = (Leaf) createLate(i);
            sum += weigh(holder.leaf);
        }
        return sum;
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
        for (Base base : new Base[] {new Base(), new Other(), new Branch(), new Twig()}) {
            for (int i = 0; i < 100; i++) hash(weigh(base) + measure(base) + test(base));
        }
        Holder holder = HOLDER;
        System.out.println("leaf " + loadedByCallee(holder));
        report("inherited", () -> measure(holder.branch), () -> holder.branch = (Branch) create("UnderTwig"));
        report("parameter", () -> weighGiven(given), () -> given = (Given) create("UnderGiven"));
        report("type test", () -> test(holder.tested), () -> holder.tested = (Tested) create("UnderTested"));
        report("final class", () -> hash(holder.text), () -> holder.text = null);
        report("covariant array", () -> store(holder), () -> holder.things = new String[1]);
        report("interface array", () -> measure(holder.sized[0]), () -> holder.sized = new Other[] {new Other()});
    }
}
