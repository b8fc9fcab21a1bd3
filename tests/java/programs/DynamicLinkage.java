import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.Arrays;
import java.util.concurrent.Callable;

/** Bootstrap methods of our own, for the call sites and constants of {@code Dynamic} in assembled-classes.ts. */
public class DynamicLinkage {
    static MutableCallSite mutable;

    public static CallSite site(MethodHandles.Lookup caller, String name, MethodType type, Object... arguments) {
        System.out.println("linking " + name + type + " in " + caller + " with " + Arrays.toString(arguments));
        return switch (name) {
            case "mutable" -> mutable = new MutableCallSite(MethodHandles.constant(int.class, 1));
            case "failing" -> throw new IllegalStateException("no site");
            case "mistyped" -> new ConstantCallSite(MethodHandles.constant(long.class, 1L));
            default -> new ConstantCallSite(MethodHandles.constant(int.class, arguments.length));
        };
    }

    public static Object constant(MethodHandles.Lookup caller, String name, Class<?> type, Object... arguments) {
        System.out.println("resolving " + name + " as " + type + " with " + Arrays.toString(arguments));
        if (name.equals("failing")) throw new IllegalStateException("no constant");
        return arguments.length == 0 ? null : arguments[0];
    }

    static void twice(Callable<Object> action) throws Exception {
        for (int i = 0; i < 2; i++) {
            try {
                System.out.println(action.call());
            } catch (LinkageError error) {
                System.out.println(error.getClass().getName());
            }
        }
    }

    public static void main(String[] arguments) throws Exception {
        twice(Dynamic::methodType);
        twice(Dynamic::methodHandle);
        twice(Dynamic::fieldHandle);
        twice(Dynamic::missingHandle);
        twice(Dynamic::nullConstant);
        twice(Dynamic::intConstant);
        twice(Dynamic::longConstant);
        twice(Dynamic::failingConstant);
        twice(Dynamic::inaccessibleConstant);
        twice(Dynamic::twoSites);
        twice(Dynamic::everyArgument);
        twice(Dynamic::failingSite);
        twice(Dynamic::mistypedSite);
        long sum = 0;
        for (int i = 0; i < 3_000_000; i++) {
            sum += Dynamic.mutableSite() + Dynamic.longConstant();
            if (i == 2_500_000) mutable.setTarget(MethodHandles.constant(int.class, 1000));
        }
        System.out.println(sum);
    }
}
