import java.lang.reflect.Field;
import sun.misc.Unsafe;

/** Prints whether a small and a large object move, and then makes large garbage far beyond the heap's size. */
public class Addresses {
    static volatile Object garbage;

    static long bitsOf(Unsafe unsafe, Object object) {
        Object[] holder = {object};
        long offset = Unsafe.ARRAY_OBJECT_BASE_OFFSET;
        boolean isNarrow = Unsafe.ARRAY_OBJECT_INDEX_SCALE == Integer.BYTES;
        return isNarrow ? unsafe.getInt(holder, offset) : unsafe.getLong(holder, offset);
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
        Field field = Unsafe.class.getDeclaredField("theUnsafe");
        field.setAccessible(true);
        Unsafe unsafe = (Unsafe) field.get(null);

        byte[] small = new byte[100];
        byte[] large = new byte[1_000_000];
        long smallBefore = bitsOf(unsafe, small);
        long largeBefore = bitsOf(unsafe, large);
        System.gc();
        System.out.println(bitsOf(unsafe, small) == smallBefore ? "small stayed" : "small moved");
        System.out.println(bitsOf(unsafe, large) == largeBefore ? "large stayed" : "large moved");

        try {
            for (int i = 0; i < 200; i++) {
                garbage = new byte[500_000];
                garbage = null;
            }
        } catch (OutOfMemoryError error) {
            System.out.println("out of memory");
        }
    }
}
