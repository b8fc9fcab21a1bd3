import java.lang.reflect.Field;
import java.util.Arrays;
import sun.misc.Unsafe;

/** sun.misc.Unsafe on fields, statics, arrays and memory outside the heap. */
public class UnsafeAccess {
    static class Holder {
        static long shared = 5;
        byte small = 1;
        int number = 2;
        Object reference;
    }

    abstract static class Abstract {}

    public static void main(String[] arguments) throws ReflectiveOperationException {
        Field instance = Unsafe.class.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        Unsafe unsafe = (Unsafe) instance.get(null);
        System.out.println(unsafe.addressSize() + " " + unsafe.pageSize() + " " + Unsafe.ARRAY_CHAR_INDEX_SCALE);

        Holder holder = (Holder) unsafe.allocateInstance(Holder.class);
        long number = unsafe.objectFieldOffset(Holder.class.getDeclaredField("number"));
        long reference = unsafe.objectFieldOffset(Holder.class.getDeclaredField("reference"));
        unsafe.putByteVolatile(holder, unsafe.objectFieldOffset(Holder.class.getDeclaredField("small")), (byte) -1);
        System.out.println(unsafe.compareAndSwapInt(holder, number, 0, 7));
        System.out.println(unsafe.getAndAddInt(holder, number, 1));
        System.gc();
        unsafe.compareAndSwapObject(holder, reference, null, new StringBuilder("young"));
        System.gc();
        System.out.println(holder.small + " " + holder.number + " " + unsafe.getObject(holder, reference));

        // Plain and unsafe accesses to one field must stay in order in optimised code.
        long sum = 0;
        for (int i = 0; i < 2_000_000; i++) {
            holder.number = i;
            unsafe.putInt(holder, number, unsafe.getInt(holder, number) + 1);
            sum += holder.number;
        }
        System.out.println(sum);

        Field shared = Holder.class.getDeclaredField("shared");
        unsafe.getAndAddLong(unsafe.staticFieldBase(shared), unsafe.staticFieldOffset(shared), 1L << 40);
        System.out.println(Holder.shared);

        String[] strings = {"a", "b"};
        long second = Unsafe.ARRAY_OBJECT_BASE_OFFSET + Unsafe.ARRAY_OBJECT_INDEX_SCALE;
        System.out.println(unsafe.getObject(strings, second));

        long memory = unsafe.allocateMemory(16);
        unsafe.setMemory(memory, 16, (byte) -2);
        unsafe.putDouble(memory + 3, 1.5);
        memory = unsafe.reallocateMemory(memory, 1 << 20);
        byte[] bytes = new byte[13];
        unsafe.copyMemory(null, memory, bytes, Unsafe.ARRAY_BYTE_BASE_OFFSET + 1, 12);
        System.out.println(Arrays.toString(bytes) + " " + (int) unsafe.getChar(memory) + " " + unsafe.getShort(memory));
        unsafe.freeMemory(memory);

        for (Class<?> type : new Class<?>[] {Abstract.class, Runnable.class, int[].class, int.class, Class.class}) {
            try {
                unsafe.allocateInstance(type);
            } catch (ReflectiveOperationException e) {
                System.out.println(e);
            }
        }
    }
}
