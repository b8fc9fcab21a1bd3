// flags: -Xmx32m
import java.util.Arrays;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** zlib works on the arrays themselves, in JNI critical regions, while other threads bring on collections. */
public class CriticalRegions {
    static boolean survivesRoundTrip(Random random) throws Exception {
        byte[] text = new byte[30_000];
        for (int i = 0; i < text.length; i += 3) text[i] = (byte) random.nextInt(8);
        byte[] packed = new byte[text.length];
        Deflater deflater = new Deflater();
        deflater.setInput(text);
        deflater.finish();
        int size = deflater.deflate(packed);
        deflater.end();

        byte[] unpacked = new byte[text.length];
        Inflater inflater = new Inflater();
        inflater.setInput(packed, 0, size);
        inflater.inflate(unpacked);
        inflater.end();
        return Arrays.equals(text, unpacked);
    }

    static volatile Object garbage;

    public static void main(String[] arguments) throws InterruptedException {
        int[] intact = new int[2];
        Thread[] threads = new Thread[intact.length];
        for (int i = 0; i < threads.length; i++) {
            int index = i;
            threads[i] = new Thread(() -> {
                Random random = new Random(index);
                try {
                    for (int round = 0; round < 25; round++) if (survivesRoundTrip(random)) intact[index]++;
                } catch (Exception failure) {
                    failure.printStackTrace();
                }
            });
            threads[i].start();
        }
        for (Thread thread : threads) while (thread.isAlive()) garbage = new byte[20_000];
        System.out.println(Arrays.toString(intact));
    }
}
