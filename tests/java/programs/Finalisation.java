import java.lang.ref.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.BooleanSupplier;

/** Which objects are finalised, how often, and what references to them show meanwhile. */
@SuppressWarnings("deprecation")
public class Finalisation {
    static final Queue<String> finalised = new ConcurrentLinkedQueue<>();
    static volatile Object revived;

    static class Named implements Cloneable {
        String name;
        Object other;

        Named(String name) {
            this.name = name;
            if (name.equals("failed")) throw new IllegalStateException();
        }

        Named copy() throws CloneNotSupportedException {
            Named copy = (Named) clone();
            copy.name = "copy";
            return copy;
        }

        @Override
        protected void finalize() {
            finalised.add(String.valueOf(name));
            if ("phoenix".equals(name)) revived = this;
            if ("thrower".equals(name)) throw new IllegalStateException();
        }
    }

    static class Silenced extends Named {
        Silenced() {
            super("silenced");
        }

        @Override
        protected void finalize() {}
    }

    /** It never gets as far as the constructor of Object. */
    static class Stillborn extends Named {
        Stillborn() {
            super(String.valueOf(Integer.parseInt("no")));
        }
    }

    static class Counted {
        static int count;

        @Override
        protected void finalize() {
            synchronized (Counted.class) {
                count++;
            }
        }

        static synchronized int count() {
            return count;
        }
    }

    static void collectUntil(BooleanSupplier condition) {
        do {
            System.gc();
            System.runFinalization();
        } while (!condition.getAsBoolean());
    }

    static void makeGarbage() throws Exception {
        new Named("original").copy();
        new Named("thrower");
        new Named("outer").other = new Named("inner");
        new Silenced();
        for (Runnable maker : List.<Runnable>of(() -> new Named("failed"), Stillborn::new)) {
            try {
                maker.run();
            } catch (RuntimeException expected) {
                System.out.println(expected.getClass());
            }
        }
    }

    static void resurrection() throws InterruptedException {
        finalised.clear();
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        Named phoenix = new Named("phoenix");
        phoenix.other = new StringBuilder("intact");
        WeakReference<Object> weak = new WeakReference<>(phoenix);
        PhantomReference<Object> phantom = new PhantomReference<>(phoenix, queue);
        phoenix = null;
        collectUntil(() -> revived != null);
        System.out.println(((Named) revived).other + " " + weak.get() + " " + phantom.refersTo(revived));
        revived = null;
        collectUntil(() -> queue.poll() == phantom);
        System.out.println(finalised + " " + revived);
    }

    /** Optimised code must not do without an object that has a finaliser, though nothing else sees it. */
    static void makeCounted() {
        new Counted();
    }

    public static void main(String[] arguments) throws Exception {
        Named kept = new Named("kept");
        makeGarbage();
        collectUntil(() -> finalised.size() >= 6);
        System.out.println(new TreeSet<>(finalised) + " " + finalised.size());
        resurrection();
        for (int i = 0; i < 40_000; i++) makeCounted();
        collectUntil(() -> Counted.count() >= 40_000);
        System.out.println(Counted.count());
        Reference.reachabilityFence(kept);
    }
}
