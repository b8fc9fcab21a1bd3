import java.io.*;
import java.nio.*;
import java.nio.channels.FileChannel;
import java.nio.file.*;

/** Touching a mapped file beyond its end is an InternalError, some time later. The mapping itself stays good. */
public class TruncatedMapping {
    static final int SIZE = 1 << 20, WARM_CALLS = 20_000;
    static final byte[] BLOCK = new byte[SIZE / 2];
    static final int[] TABLE = new int[256];
    static long sum;

    static void attempt(String name, RandomAccessFile file, int warmCalls, Runnable access) throws IOException, InterruptedException {
        file.setLength(SIZE);
        for (int i = 0; i < warmCalls; i++) access.run();
        file.setLength(0);
        try {
            access.run();
            for (int i = 0; i < 100; i++) Thread.sleep(file.length() + 1);
            System.out.println(name + ": no error");
        } catch (InternalError error) {
            System.out.println(name + ": " + error.getMessage().contains("unsafe memory access"));
        }
    }

    public static void main(String[] arguments) throws Exception {
        Path path = Files.createTempFile("mapped", null);
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            Files.delete(path);
            MappedByteBuffer buffer = file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, SIZE);
            for (int calls : new int[] {0, WARM_CALLS}) {
                attempt("byte", file, calls, () -> sum += TABLE[buffer.get(5000) & 0xff]);
                attempt("long", file, calls, () -> sum += buffer.getLong(5000));
                attempt("double", file, calls, () -> sum += buffer.getDouble(5000));
                attempt("store", file, calls, () -> buffer.putShort(5000, (short) 0x101));
                attempt("short copy", file, calls, () -> buffer.get(0, BLOCK, 0, 12));
                attempt("copy in", file, calls, () -> buffer.put(0, BLOCK, 0, 200));
            }
            attempt("long copy", file, 1, () -> buffer.get(0, BLOCK));
            file.seek(5000);
            file.write(42);
            System.out.println(buffer.get(5000));
        }
    }
}
