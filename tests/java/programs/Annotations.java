import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;

/** Annotations in every place, which the class library parses from raw bytes and the constant pool. */
public class Annotations {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Note { String value() default "default"; }

    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE_USE)
    @interface Typed { int value(); }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Everything {
        long wide();
        float single();
        double real();
        char letter();
        Class<?> type();
        ElementType constant();
        Note[] notes();
    }

    @Everything(wide = 1L << 40, single = 0.5f, real = -0.25, letter = 'x', type = int[].class,
        constant = ElementType.FIELD, notes = {@Note, @Note("second")})
    static class Subject extends @Typed(1) Object {
        @Note("field") @Typed(2) int field;

        @Note("constructor") Subject(@Note("argument") int argument) {}
        @Note @Typed(3) String method(int plain, @Note("parameter") int marked) { return null; }
    }

    record Point(@Note("component") @Typed(4) int x) {
        Point {}
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
        Everything all = Subject.class.getAnnotation(Everything.class);
        System.out.println(List.of(all.wide(), all.single(), all.real(), all.letter(), all.type(), all.constant()));
        System.out.println(Arrays.toString(all.notes()));
        System.out.println(Subject.class.getAnnotatedSuperclass());
        System.out.println(Subject.class.getDeclaredField("field").getAnnotation(Note.class));
        System.out.println(Subject.class.getDeclaredField("field").getAnnotatedType());
        System.out.println(Arrays.toString(Subject.class.getDeclaredConstructor(int.class).getAnnotations()));
        Method method = Subject.class.getDeclaredMethod("method", int.class, int.class);
        System.out.println(method.getAnnotation(Note.class) + " " + method.getAnnotatedReturnType());
        System.out.println(Arrays.deepToString(method.getParameterAnnotations()));
        System.out.println(Note.class.getMethod("value").getDefaultValue());
        RecordComponent component = Point.class.getRecordComponents()[0];
        System.out.println(component.getAnnotation(Note.class) + " " + component.getAnnotatedType());
        System.out.println(Point.class.getDeclaredConstructor(int.class).getParameters()[0]);
        System.out.println(int.class.getAnnotations().length + Subject[].class.getAnnotations().length);
    }
}
