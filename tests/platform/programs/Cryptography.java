import java.security.*;
import java.util.*;
import javax.crypto.*;
import javax.crypto.spec.*;

public class Cryptography {
    public static void main(String[] args) throws Exception {
        byte[] message = "attack at dawn".getBytes();
        HexFormat hex = HexFormat.of();
        for (String name : List.of("MD5", "SHA-256", "SHA-512", "SHA3-256")) {
            System.out.println(hex.formatHex(MessageDigest.getInstance(name).digest(message)));
        }
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(message, "HmacSHA256"));
        SecretKeySpec key = new SecretKeySpec(mac.doFinal(message), "AES");

        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        GCMParameterSpec nonce = new GCMParameterSpec(128, new byte[12]);
        cipher.init(Cipher.ENCRYPT_MODE, key, nonce);
        byte[] sealed = cipher.doFinal(message);
        cipher.init(Cipher.DECRYPT_MODE, key, nonce);
        System.out.println(hex.formatHex(sealed) + " " + new String(cipher.doFinal(sealed)));

        sign("RSA", 1024, "SHA256withRSA", message);
        sign("EC", 256, "SHA256withECDSA", message);
        sign("Ed25519", 255, "Ed25519", message);
    }

    static void sign(String keyType, int bits, String algorithm, byte[] message) throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance(keyType);
        generator.initialize(bits, new SecureRandom());
        KeyPair keys = generator.generateKeyPair();
        Signature signer = Signature.getInstance(algorithm);
        signer.initSign(keys.getPrivate());
        signer.update(message);
        byte[] signature = signer.sign();
        signer.initVerify(keys.getPublic());
        signer.update(message);
        System.out.println(algorithm + " " + signer.verify(signature));
    }
}
