import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.SwitchPoint;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;

/** Method handles: every kind of member, adaptation, combinators, lookup errors, and hot calls. */
public class Handles {
    interface Shape {
        int sides();
        default String describe() { return "sides: " + sides(); }
    }

    abstract static class Polygon implements Shape {
        String name() { return "polygon"; }
    }

    static class Square extends Polygon {
        static long made;
        int size;

        Square(int size) { this.size = size; made++; }
        public int sides() { return 4; }
        String name() { return "square"; }
        private int area() { return size * size; }
        static MethodHandles.Lookup lookup() { return MethodHandles.lookup(); }
    }

    static class Lazy {
        static { System.out.println("Lazy initialised"); }
        static int answer() { return 42; }
    }

    static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();
    static final MethodHandle ADD = find("add", int.class, int.class, int.class);

    static int add(int a, int b) { return a + b; }

    static double many(int a, long b, double c, String d, float e, int f, int g, long h, int i, byte j) {
        return a + 2 * b + 3 * c + d.length() + 4 * e + 5 * f + 6 * g + 7 * h + 8 * i + 9 * j;
    }

    static MethodHandle find(String name, Class<?> result, Class<?>... parameters) {
        try {
            return LOOKUP.findStatic(Handles.class, name, methodType(result, parameters));
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    interface Action { Object run() throws Throwable; }

    static void show(Action action) {
        try {
            System.out.println(action.run());
        } catch (InvocationTargetException e) {
            System.out.println(e.getCause());
        } catch (NullPointerException e) {
            System.out.println("null pointer");
        } catch (Throwable thrown) {
            System.out.println(thrown.toString().replaceAll("@\\p{XDigit}+", ""));
        }
    }

    static void members() throws Throwable {
        Square square = (Square) LOOKUP.findConstructor(Square.class, methodType(void.class, int.class)).invokeExact(3);
        MethodHandle name = LOOKUP.findVirtual(Polygon.class, "name", methodType(String.class));
        show(() -> name.invoke(square));
        show(() -> name.invoke(null));
        show(() -> LOOKUP.findVirtual(Shape.class, "sides", methodType(int.class)).invoke(square));
        show(() -> LOOKUP.findVirtual(Polygon.class, "sides", methodType(int.class)).invoke(square));
        show(() -> LOOKUP.findVirtual(Square.class, "describe", methodType(String.class)).invoke(square));
        show(() -> LOOKUP.findVirtual(List.class, "getClass", methodType(Class.class)).invoke(new ArrayList<>()));
        show(() -> LOOKUP.findVirtual(Runnable.class, "toString", methodType(String.class)).type());
        show(() -> LOOKUP.findVirtual(Square.class, "area", methodType(int.class)).invoke(square));
        show(() -> MethodHandles.publicLookup().findVirtual(int[].class, "clone", methodType(Object.class))
            .invoke(new int[1]).getClass());
        show(() -> Square.lookup().findSpecial(Polygon.class, "name", methodType(String.class), Square.class)
            .invoke(square));
        LOOKUP.findSetter(Square.class, "size", int.class).invokeExact(square, 5);
        show(() -> LOOKUP.findGetter(Square.class, "size", int.class).invoke(square));
        show(() -> LOOKUP.findStaticGetter(Square.class, "made", long.class).invoke());
        show(() -> LOOKUP.unreflect(Shape.class.getMethod("describe")).invoke(square));
        show(() -> LOOKUP.unreflectGetter(Square.class.getDeclaredField("size")).invoke(square));
        show(() -> LOOKUP.revealDirect(name));
        MethodHandle lazy = LOOKUP.findStatic(Lazy.class, "answer", methodType(int.class));
        System.out.println("found");
        show(() -> lazy.invoke());
    }

    static void errors() {
        show(() -> LOOKUP.findStatic(Handles.class, "absent", methodType(void.class)));
        show(() -> LOOKUP.findVirtual(Handles.class, "add", ADD.type()));
        show(() -> LOOKUP.findGetter(Square.class, "size", long.class));
        show(() -> LOOKUP.findStaticGetter(Square.class, "size", int.class));
        show(() -> LOOKUP.findConstructor(Square.class, methodType(void.class)));
        show(() -> LOOKUP.findGetter(String.class, "hash", int.class));
        show(() -> (long) ADD.invokeExact(1, 2));
        show(() -> ADD.invoke("one", 2));
        for (String name : List.of("invoke", "invokeExact")) {
            show(() -> MethodHandle.class.getMethod(name, Object[].class).invoke(ADD, (Object) null));
        }
    }

    static void combinators() {
        MethodHandle increment = MethodHandles.insertArguments(ADD, 0, 1);
        MethodHandle many = find("many", double.class, int.class, long.class, double.class, String.class, float.class,
            int.class, int.class, long.class, int.class, byte.class);
        show(() -> (double) many.invokeExact(1, 2L, 3.0, "four", 5f, 6, 7, 8L, 9, (byte) -10));
        show(() -> many.invokeWithArguments(1, 2, 3, "four", 5, 6, 7, 8, 9, (byte) -10));
        show(() -> MethodHandles.filterArguments(ADD, 0, increment, increment).invoke(10, 20));
        show(() -> MethodHandles.foldArguments(ADD, increment).invoke(10));
        show(() -> ADD.asSpreader(int[].class, 2).invoke(new int[] {3, 4}));
        show(() -> MethodHandles.exactInvoker(ADD.type()).invoke(ADD, 5, 6));
        show(() -> LOOKUP.findVirtual(MethodHandle.class, "invoke", methodType(Object.class, int.class))
            .invoke(increment, 7));
        show(() -> MethodHandles.countedLoop(MethodHandles.constant(int.class, 10), null, ADD).invoke());
        show(() -> MethodHandles.catchException(
            MethodHandles.throwException(Object.class, Error.class), Error.class,
            MethodHandles.identity(Object.class).asType(methodType(Object.class, Error.class))).invoke(new Error("e")));
    }

    public static void main(String[] arguments) throws Throwable {
        members();
        errors();
        combinators();
        SwitchPoint point = new SwitchPoint();
        MethodHandle guarded =
            point.guardWithTest(MethodHandles.insertArguments(ADD, 0, 1), MethodHandles.identity(int.class));
        long sum = 0;
        for (int i = 0; i < 1_000_000; i++) {
            sum += (int) ADD.invokeExact(i, 1) + (int) guarded.invokeExact(i);
            if (i == 900_000) SwitchPoint.invalidateAll(new SwitchPoint[] {point});
        }
        System.out.println(sum);
    }
}
