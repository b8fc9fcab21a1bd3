import java.lang.reflect.Field;
import sun.misc.Unsafe;

/** Gives an old array a young object. With the argument "raw" it copies the reference's bits, and so has no barrier. */
public class MissingBarrier {
    public static void main(String[] arguments) throws ReflectiveOperationException {
        Field field = Unsafe.class.getDeclaredField("theUnsafe");
        field.setAccessible(true);
        Unsafe unsafe = (Unsafe) field.get(null);
        boolean raw = arguments[0].equals("raw");

        // The element is far from any other field, whose stores would dirty its card.
        String[] old = new String[1000];
        long first = Unsafe.ARRAY_OBJECT_BASE_OFFSET;
        long middle = first + 500L * Unsafe.ARRAY_OBJECT_INDEX_SCALE;
        System.gc();

        String[] young = {new String("young")};
        if (!raw) old[500] = young[0];
        else if (Unsafe.ARRAY_OBJECT_INDEX_SCALE == Integer.BYTES) unsafe.putInt(old, middle, unsafe.getInt(young, first));
        else unsafe.putLong(old, middle, unsafe.getLong(young, first));
        System.gc();
        System.out.println(old[500]);
    }
}
