import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Random;

/** MD5, SHA-1, SHA-256 and SHA-512, of long messages and of short ones. */
public class Digests {
    private static final String[] ALGORITHMS = {"MD5", "SHA-1", "SHA-256", "SHA-512"};
    private static final int BYTES = 64 * 1024;
    private static final int LONG_MESSAGES = 100;
    private static final int SHORT_MESSAGES = 20_000;

    public static String run() throws NoSuchAlgorithmException {
        byte[] message = new byte[BYTES];
        new Random(7).nextBytes(message);
        byte[] hash = {};
        for (String algorithm : ALGORITHMS) {
            MessageDigest digest = MessageDigest.getInstance(algorithm);
            for (int i = 0; i < LONG_MESSAGES; i++) {
                digest.update(hash);
                hash = digest.digest(message);
            }
            for (int i = 0; i < SHORT_MESSAGES; i++) hash = digest.digest(hash);
        }
        return new BigInteger(1, hash, 0, 8).toString(16);
    }
}
