import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import sun.misc.Signal;
import sun.misc.Unsafe;

/** Shows the effects of -XX flags. */
public class Tuning {
    static String flag(String name) {
        return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).getVMOption(name).getValue();
    }

    public static void main(String[] args) {
        System.out.println("shared boxes: " + (Integer.valueOf(1000) == Integer.valueOf(1000)));
        System.out.println("heap: " + (Long.parseLong(flag("MaxHeapSize")) >> 20) + ", stack: " + flag("ThreadStackSize"));
        System.out.println(flag("UseCompressedOops").equals("true") == (Unsafe.ARRAY_OBJECT_INDEX_SCALE == 4));
        System.out.println(flag("ObjectAlignmentInBytes") + " " + flag("CompactStrings"));
        try {
            Signal.handle(new Signal("TERM"), signal -> {});
        } catch (IllegalArgumentException refusal) {
            System.out.println(refusal.getMessage());
        }
        for (int attempt = 0; attempt < 2; attempt++) {
            try {
                System.out.println(new long[1 << 28].length);
            } catch (OutOfMemoryError error) {
                System.out.println("caught");
            }
        }
    }
}
