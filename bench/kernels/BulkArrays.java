import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;

/** The library's work on whole arrays, short and long: copying, filling, comparing, hashing and encoding. */
public class BulkArrays {
    private static final int LONGEST = 2048;
    private static final int ROUNDS = 150_000;

    public static String run() {
        byte[] text = new byte[LONGEST];
        int[] numbers = new int[LONGEST];
        for (int i = 0; i < LONGEST; i++) text[i] = (byte) ('a' + i * i % 26);
        long checksum = 0;
        int seed = 19;
        for (int round = 0; round < ROUNDS; round++) {
            seed = seed * 1664525 + 1013904223;
            int length = 1 + (seed >>> 8) % (LONGEST >> (round % 8));
            Arrays.fill(numbers, 0, length, round);
            int[] copy = Arrays.copyOf(numbers, length);
            copy[length - 1]++;
            checksum += Arrays.mismatch(numbers, copy);
            byte[] piece = Arrays.copyOfRange(text, LONGEST - length, LONGEST);
            char[] characters = new String(piece, StandardCharsets.UTF_8).toCharArray();
            String decoded = new String(characters);
            if (Arrays.equals(piece, decoded.getBytes(StandardCharsets.UTF_8))) checksum += decoded.indexOf('!');
            checksum += decoded.hashCode() + Base64.getEncoder().encode(piece).length;
        }
        return Long.toString(checksum);
    }
}
