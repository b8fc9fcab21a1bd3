import java.lang.invoke.MethodHandles;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.function.Supplier;

/** Two things that optimised code does without a call: finding a method's caller, and keeping an object reachable. */
public class CallersAndFences {
    private static final int ROUNDS = 40_000;

    static class Neighbour {
        static Class<?> self() { return MethodHandles.lookup().lookupClass(); }

        static Class<?> selfByReflection(Method lookup) throws Exception {
            return ((MethodHandles.Lookup) lookup.invoke(null)).lookupClass();
        }
    }

    static boolean survives(boolean collects) {
        Object object = new int[1];
        WeakReference<Object> weak = new WeakReference<>(object);
        // The call stays in the profile, so that optimised code is still running during the collection.
        (collects ? COLLECT : IDLE).run();
        boolean isAlive = !weak.refersTo(null);
        Reference.reachabilityFence(object);
        return isAlive;
    }

    private static final Runnable COLLECT = System::gc;
    private static final Runnable IDLE = () -> {};

    public static void main(String[] arguments) throws Exception {
        Method lookup = MethodHandles.class.getMethod("lookup");
        Supplier<Class<?>> inLambda = () -> MethodHandles.lookup().lookupClass();
        int[] right = new int[4];
        for (int i = 0; i < ROUNDS; i++) {
            if (Neighbour.self() == Neighbour.class) right[0]++;
            if (Neighbour.selfByReflection(lookup) == Neighbour.class) right[1]++;
            if (inLambda.get() == CallersAndFences.class) right[2]++;
            if (survives(i % 10_000 == 100)) right[3]++;
        }
        System.out.println(java.util.Arrays.toString(right));
    }
}
