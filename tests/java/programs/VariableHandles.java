import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Variable handles on fields, statics, array elements and byte views, in plain and atomic modes. */
public class VariableHandles {
    static final VarHandle COUNT = field("count", int.class);
    static String label = "first";
    int count;
    byte small;
    short medium;
    double real;

    static VarHandle field(String name, Class<?> type) {
        try {
            return MethodHandles.lookup().findVarHandle(VariableHandles.class, name, type);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
        VariableHandles object = new VariableHandles();
        System.out.println(COUNT.compareAndSet(object, 0, 5) + " " + COUNT.compareAndSet(object, 0, 6));
        System.out.println((long) COUNT.getAndBitwiseOr(object, 8) + " " + COUNT.getAcquire(object));
        System.out.println(field("small", byte.class).getAndAdd(object, (byte) -3) + " " + object.small);
        System.out.println(field("medium", short.class).getAndSet(object, (short) -4) + " " + object.medium);
        System.out.println(field("real", double.class).compareAndExchange(object, 0.0, 2.5) + " " + object.real);

        VarHandle labels = MethodHandles.lookup().findStaticVarHandle(VariableHandles.class, "label", String.class);
        System.out.println(labels.getAndSet("second") + " " + label);

        VarHandle elements = MethodHandles.arrayElementVarHandle(Object[].class);
        Object[] strings = new String[2];
        elements.setRelease(strings, 0, "zero");
        System.out.println(elements.compareAndSet(strings, 1, null, "one") + " " + Arrays.toString(strings));
        try {
            elements.setVolatile(strings, 0, 1);
        } catch (ArrayStoreException e) {
            System.out.println(e);
        }

        byte[] bytes = new byte[11];
        MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN).set(bytes, 3, 0x0102030405060708L);
        System.out.println(Arrays.toString(bytes));
        ByteBuffer direct = ByteBuffer.allocateDirect(16).put(bytes).flip();
        int[] swapped = new int[2];
        direct.asIntBuffer().get(swapped);
        System.out.println(direct.getLong(3) + " " + Arrays.toString(swapped));

        for (int i = 0; i < 1_000_000; i++) COUNT.setOpaque(object, (int) COUNT.getAndAdd(object, 1) + 2);
        VarHandle.fullFence();
        System.out.println(object.count);
    }
}
