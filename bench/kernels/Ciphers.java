import java.security.GeneralSecurityException;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Arrays;
import java.util.Random;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** AES in the modes GCM, CTR and CBC: records of the size that TLS uses, encrypted and decrypted again. */
public class Ciphers {
    private static final String[] MODES = {"AES/GCM/NoPadding", "AES/CTR/NoPadding", "AES/CBC/NoPadding"};
    private static final int RECORD_BYTES = 16 * 1024;
    private static final int RECORDS = 1500;
    private static final int TAG_BITS = 128;

    public static String run() throws GeneralSecurityException {
        Random random = new Random(11);
        SecretKeySpec key = new SecretKeySpec(bytes(random, 32), "AES");
        byte[] plain = bytes(random, RECORD_BYTES);
        byte[] secret = new byte[RECORD_BYTES + TAG_BITS / 8];
        byte[] recovered = new byte[RECORD_BYTES];
        long checksum = 0;
        for (String mode : MODES) {
            Cipher cipher = Cipher.getInstance(mode);
            for (int i = 0; i < RECORDS; i++) {
                AlgorithmParameterSpec nonce = mode.contains("GCM")
                    ? new GCMParameterSpec(TAG_BITS, bytes(random, 12))
                    : new IvParameterSpec(bytes(random, 16));
                cipher.init(Cipher.ENCRYPT_MODE, key, nonce);
                int length = cipher.doFinal(plain, 0, plain.length, secret);
                cipher.init(Cipher.DECRYPT_MODE, key, nonce);
                cipher.doFinal(secret, 0, length, recovered);
                if (!Arrays.equals(plain, recovered)) throw new IllegalStateException(mode);
                checksum = 31 * checksum + secret[length - 1];
            }
        }
        return Long.toString(checksum);
    }

    private static byte[] bytes(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }
}
