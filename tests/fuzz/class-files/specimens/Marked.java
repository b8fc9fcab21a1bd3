import java.lang.annotation.*;

@Marked.Mark(number = 2, kinds = {ElementType.TYPE, ElementType.FIELD}, inner = @Deprecated(since = "9"))
public class Marked {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Mark {
        long number() default 1;

        Class<?> type() default int[].class;

        ElementType[] kinds() default {};

        Deprecated inner() default @Deprecated;
    }

    @Deprecated(forRemoval = true)
    static volatile java.util.List<? super String> list;

    static native void absent(@Mark(type = String.class) int first, String... rest);

    public static Object run() {
        return list;
    }
}
