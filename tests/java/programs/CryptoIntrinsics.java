import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** Checksums, digests and ciphers of many lengths, at odd offsets and in pieces. */
public class CryptoIntrinsics {
    private static final Random random = new Random(2);
    private static final byte[] data = bytes(12000);
    private static long checksum;

    public static void main(String[] arguments) throws GeneralSecurityException {
        for (Checksum each : new Checksum[] {new CRC32(), new CRC32C(), new Adler32()}) sum(each);
        for (String name : "MD5 SHA-1 SHA-224 SHA-256 SHA-384 SHA-512 SHA-512/256".split(" ")) digest(name);
        for (int keySize : new int[] {16, 24, 32}) {
            for (String mode : "ECB CBC CTR GCM CTS".split(" ")) encrypt("AES", mode, keySize);
        }
        for (String mode : "CBC CTR".split(" ")) encrypt("DES", mode, 8);
    }

    private static byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private static void add(long value) {
        checksum = checksum * 1000003 + value;
    }

    private static void report(String subject) {
        System.out.println(subject + " " + checksum);
        checksum = 0;
    }

    private static void sum(Checksum sum) {
        ByteBuffer direct = ByteBuffer.allocateDirect(data.length).put(data);
        byte[] largest = new byte[data.length];
        Arrays.fill(largest, (byte) -1);
        for (int length = 0; length < data.length - 20; length += length < 280 ? 1 : 389) {
            int from = random.nextInt(20);
            sum.update(data, from, length);
            sum.update(random.nextInt());
            sum.update(direct.limit(from + length).position(from));
            sum.update(largest, 0, length);
            add(sum.getValue());
        }
        report(sum.getClass().getSimpleName());
    }

    private static void digest(String name) throws GeneralSecurityException {
        MessageDigest digest = MessageDigest.getInstance(name);
        for (int length = 0; length < 600; length += length < 130 ? 1 : 37) {
            digest.update(data, 0, random.nextInt(2) * length / 3);
            digest.update(data, random.nextInt(20), length);
            for (byte each : digest.digest()) add(each);
        }
        report(name);
    }

    /** A counter starts close to where it carries into its upper half, or wraps round. */
    private static AlgorithmParameterSpec nonce(String mode, int blockSize) {
        if (mode.equals("ECB")) return null;
        if (mode.equals("GCM")) return new GCMParameterSpec(128, bytes(12 + random.nextInt(2) * 70));
        byte[] start = bytes(blockSize);
        Arrays.fill(start, random.nextInt(3) * blockSize / 2, blockSize, (byte) -1);
        start[blockSize - 1] -= random.nextInt(12);
        return new IvParameterSpec(start);
    }

    private static void encrypt(String algorithm, String mode, int keySize) throws GeneralSecurityException {
        boolean isPadded = mode.equals("ECB") || mode.equals("CBC");
        Cipher cipher = Cipher.getInstance(algorithm + "/" + mode + (isPadded ? "/PKCS5Padding" : "/NoPadding"));
        SecretKeySpec key = new SecretKeySpec(bytes(keySize), algorithm);
        for (int length = mode.equals("CTS") ? 16 : 0; length < 450; length += length < 34 ? 1 : 15) {
            AlgorithmParameterSpec nonce = nonce(mode, cipher.getBlockSize());
            byte[] buffer = new byte[length + 64];
            int piece = random.nextInt(length / 4 + 1);
            cipher.init(Cipher.ENCRYPT_MODE, key, nonce);
            if (mode.equals("GCM")) cipher.updateAAD(data, 1, piece);
            int size = cipher.update(data, 5, piece, buffer, 3);
            size += cipher.doFinal(data, 5 + piece, length - piece, buffer, 3 + size);
            for (byte each : buffer) add(each);
            cipher.init(Cipher.DECRYPT_MODE, key, nonce);
            if (mode.equals("GCM")) cipher.updateAAD(data, 1, piece);
            int to = 3 * random.nextInt(3);
            size = cipher.doFinal(buffer, 3, size, buffer, to);
            if (!Arrays.equals(buffer, to, to + size, data, 5, 5 + length)) System.out.println("differs at " + length);
        }
        report(algorithm + " " + mode + " " + keySize);
    }
}
