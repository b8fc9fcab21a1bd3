# JNA: calls into libc, with callbacks on the calling thread and on one that C makes.
# debian: libjna-java

cat > Callbacks.java <<'JAVA'
import com.sun.jna.*;
import com.sun.jna.ptr.LongByReference;
import java.util.Arrays;

public class Callbacks {
    public interface Comparison extends Callback {
        int compare(Pointer first, Pointer second);
    }

    public interface ThreadBody extends Callback {
        Pointer run(Pointer argument);
    }

    public interface C extends Library {
        void qsort(int[] elements, long count, long size, Comparison comparison);
        int snprintf(byte[] buffer, long size, String format, Object... arguments);
        int pthread_create(LongByReference thread, Pointer attributes, ThreadBody body, Pointer argument);
        int pthread_join(long thread, Pointer result);
    }

    /** JNA registers a C function of its own making for this. */
    static native double atof(String text);

    public static void main(String[] args) {
        C c = Native.load("c", C.class);
        int[] numbers = {5, 3, 9, 1, 7};
        c.qsort(numbers, numbers.length, Integer.BYTES, (first, second) -> {
            System.gc();
            return Integer.compare(first.getInt(0), second.getInt(0));
        });
        System.out.println(Arrays.toString(numbers));

        byte[] buffer = new byte[32];
        c.snprintf(buffer, buffer.length, "%s %d %.1f", "text", 7, 2.5);
        Native.register("c");
        System.out.println(Native.toString(buffer) + " " + atof("1.25"));

        ThreadBody body = argument -> {
            System.out.println("called on a thread that C made: " + !Thread.currentThread().getName().equals("main"));
            return null;
        };
        LongByReference thread = new LongByReference();
        c.pthread_create(thread, null, body, null);
        c.pthread_join(thread.getValue(), null);
        java.lang.ref.Reference.reachabilityFence(body);
    }
}
JAVA
java -cp /usr/share/java/jna.jar Callbacks.java
