// flags: -Xmx64m -XX:MaxDirectMemorySize=8m
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The memory of a direct buffer comes back when the buffer dies, and the limit on it holds. */
public class DirectBuffers {
    public static void main(String[] arguments) {
        long sum = 0;
        for (int i = 0; i < 30; i++) sum += ByteBuffer.allocateDirect(1 << 20).putInt(1000, i).getInt(1000);
        System.out.println(sum);

        List<ByteBuffer> kept = new ArrayList<>();
        try {
            while (true) kept.add(ByteBuffer.allocateDirect(3 << 20));
        } catch (OutOfMemoryError error) {
            System.out.println(kept.size() + " " + error.getMessage());
        }
        kept.clear();
        System.out.println(ByteBuffer.allocateDirect(7 << 20).capacity());
    }
}
