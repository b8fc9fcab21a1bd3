// flags: --add-opens java.base/java.lang=ALL-UNNAMED --add-opens java.base/jdk.internal.reflect=ALL-UNNAMED --add-opens java.base/jdk.internal.misc=ALL-UNNAMED
import java.io.*;
import java.lang.annotation.*;
import java.lang.invoke.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.concurrent.Callable;

/** The natives of reflection that few programs reach, each at least once. */
@SuppressWarnings("removal")
public class RareReflection {
    @Retention(RetentionPolicy.RUNTIME) @Target(ElementType.TYPE_USE) @interface Mark { int value(); }
    sealed interface Shape permits Dot {}
    record Dot(@Mark(1) int x) implements Shape, @Mark(2) Serializable {
        static List<@Mark(3) String> names;
        @Mark(4) long scaled(@Mark(5) float factor) { return (long) (factor * 1.5f + 2.5 + 100_000 * x + 7_000_000_000L) + "text".length(); }
    }

    static class Callers extends SecurityManager { Class<?>[] classes() { return getClassContext(); } }
    static class Signer extends ClassLoader { void sign(Class<?> type) { setSigners(type, new Object[] {"signer"}); } }
    static class Hidden implements Callable<Object> {
        public Object call() throws IllegalAccessException { return MethodHandles.classData(MethodHandles.lookup(), "_", String.class); }
    }

    static void show(Callable<?> question) {
        try {
            System.out.println(Arrays.deepToString(new Object[] {question.call()}));
        } catch (Exception error) {
            System.out.println(error instanceof InvocationTargetException ? error.getCause().getClass() : error.getClass());
        }
    }

    static Object call(Object receiver, String name, Object... values) throws ReflectiveOperationException {
        for (Method method : receiver.getClass().getDeclaredMethods()) {
            if (!method.getName().equals(name) || method.getParameterCount() != values.length) continue;
            method.setAccessible(true);
            return method.invoke(receiver, values);
        }
        throw new NoSuchMethodException(name);
    }

    static void constantPool() throws ReflectiveOperationException {
        Object pool = call(Dot.class, "getConstantPool");
        String[] questions = {"Tag", "Int", "Long", "Float", "Double", "String", "UTF8", "Class", "Method", "Field", "MemberRefInfo"};
        for (int index = 1; index <= (int) call(pool, "getSize"); index++) {
            StringBuilder answers = new StringBuilder().append(index);
            for (String question : questions) {
                try {
                    answers.append(Arrays.deepToString(new Object[] {call(pool, "get" + question + "At", index)}));
                } catch (InvocationTargetException refusal) {
                    answers.append(refusal.getCause().getClass().getSimpleName().charAt(0));
                }
            }
            System.out.println(answers);
        }
    }

    static void unsafe() throws ReflectiveOperationException {
        Object unsafe = Class.forName("jdk.internal.misc.Unsafe").getMethod("getUnsafe").invoke(null);
        show(() -> call(unsafe, "getLoadAverage", new double[3], 3));
        show(() -> call(unsafe, "pageSize"));
        show(() -> call(unsafe, "allocateUninitializedArray", int.class, 0));
        show(() -> call(unsafe, "allocateInstance", Shape.class));
        show(() -> call(unsafe, "allocateInstance", int[].class));
        show(() -> call(unsafe, "shouldBeInitialized", Hidden.class));
    }

    static Object copyBySerialising(Object original) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject(original);
        return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    public static void main(String[] arguments) throws Throwable {
        Method scaled = Dot.class.getDeclaredMethod("scaled", float.class);
        show(() -> Shape.class.getPermittedSubclasses());
        show(() -> Dot.class.getAnnotatedInterfaces());
        show(() -> Dot.class.getRecordComponents()[0].getAnnotatedType());
        show(() -> Dot.class.getDeclaredField("names").getAnnotatedType());
        show(() -> scaled.getAnnotatedReturnType() + " " + scaled.getAnnotatedParameterTypes()[0]);
        show(() -> Dot.class.getDeclaredConstructors()[0].getParameters());
        show(() -> Arrays.stream(new Callers().classes()).map(type -> type.isHidden() ? "hidden" : type.getName()).toList());
        show(() -> { new Signer().sign(Dot.class); return new Object[] {Dot.class.getSigners(), Dot[].class.getSigners()}; });
        show(() -> Arrays.stream(Package.getPackages()).anyMatch(each -> each.getName().equals("java.util")));
        show(() -> copyBySerialising(List.of(new Dot(3), new BitSet(), Dot[].class)));
        show(() -> Class.forName("[V"));
        show(() -> Array.newInstance(int.class, new int[256]));
        show(() -> MethodHandles.class.getMethod("lookup").invoke(null));
        show(() -> StackWalker.getInstance(StackWalker.Option.SHOW_REFLECT_FRAMES)
            .walk(frames -> frames.map(frame -> frame.getMethodName() + ":" + frame.getByteCodeIndex()).toList()));
        show(() -> {
            byte[] bytes = ClassLoader.getSystemResourceAsStream("RareReflection$Hidden.class").readAllBytes();
            Class<?> hidden = MethodHandles.lookup().defineHiddenClassWithClassData(bytes, "data", true).lookupClass();
            return ((Callable<?>) hidden.getDeclaredConstructor().newInstance()).call();
        });
        byte[] nested = ClassLoader.getSystemResourceAsStream("RareReflection$Hidden.class").readAllBytes();
        Class<?> hidden = MethodHandles.lookup().defineHiddenClass(nested, false).lookupClass();
        show(() -> Modifier.toString(hidden.getModifiers()));
        try {
            System.out.println(hidden.getDeclaringClass());
        } catch (IncompatibleClassChangeError error) {
            System.out.println(error.getMessage().replaceAll("/0x\\p{XDigit}+", ""));
        }
        show(() -> { Array.set(new int[0], 0, null); return null; });
        constantPool();
        unsafe();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
    }
}
