import java.util.Random;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

/** CRC-32, CRC-32C and Adler-32 of pieces from a few bytes to many kilobytes. */
public class Checksums {
    private static final int BYTES = 64 * 1024;
    private static final int PIECES = 60_000;

    public static String run() {
        Random random = new Random(13);
        byte[] data = new byte[BYTES];
        random.nextBytes(data);
        long sum = 0;
        for (Checksum checksum : new Checksum[] {new CRC32(), new CRC32C(), new Adler32()}) {
            for (int i = 0; i < PIECES; i++) {
                int length = random.nextInt(BYTES >> (i % 12));
                checksum.reset();
                checksum.update(data, random.nextInt(BYTES - length), length);
                sum = 31 * sum + checksum.getValue();
            }
        }
        return Long.toString(sum);
    }
}
