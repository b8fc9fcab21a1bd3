import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Random;

/** Strings and arrays of every short length, with the one element that matters at every position. */
public class TextIntrinsics {
    private static final int LONGEST = 70;
    private static final Random random = new Random(1);
    private static long checksum;

    public static void main(String[] arguments) {
        for (char first : new char[] {'a', '\u00e0', '\u8161'}) {
            compare(first);
            findCharacters(first);
            findPatterns(first, first);
            hash(first);
            recode(first);
        }
        findPatterns('\u0161', 'a');
        findPatterns('\u01e0', '\u00e0');
        compareArrays();
        copyArrays();
        encodeBase64();
    }

    private static void add(long value) {
        checksum = checksum * 1000003 + value;
    }

    private static void add(byte[] bytes) {
        for (byte each : bytes) add(each);
    }

    private static void add(char[] characters) {
        for (char each : characters) add(each);
    }

    private static void report(String subject) {
        System.out.println(subject + " " + checksum);
        checksum = 0;
    }

    private static char[] letters(char first, int kinds, int length) {
        char[] letters = new char[length];
        for (int i = 0; i < length; i++) letters[i] = (char) (first + random.nextInt(kinds));
        return letters;
    }

    private static String with(char[] letters, int index, int replacement) {
        char[] changed = letters.clone();
        if (index < changed.length) changed[index] = (char) replacement;
        return new String(changed);
    }

    private static void compare(char first) {
        for (int length = 0; length <= LONGEST; length++) {
            char[] letters = letters(first, 9, length);
            String text = new String(letters);
            for (int index = 0; index <= length; index++) {
                String other = with(letters, index, first ^ (0x10 << random.nextInt(12)));
                add(text.equals(other) ? 1 : 0);
                add(text.compareTo(other));
                add(other.compareTo(text.substring(0, index)));
                add(new StringBuilder(text).compareTo(new StringBuilder(99).append(other)));
            }
        }
        report("compare");
    }

    private static void findCharacters(char first) {
        int wanted = first + 20;
        for (int length = 0; length <= LONGEST; length++) {
            char[] letters = letters(first, 9, length);
            for (int index = 0; index <= length; index++) {
                String text = with(letters, index, wanted);
                for (int from = index - 2; from <= index + 1; from++) add(text.indexOf(wanted, from));
                for (int other : new int[] {wanted, first, 0, -1, wanted ^ 0x100, wanted - 0x10000, wanted + 0x10000}) {
                    add(text.indexOf(other));
                }
            }
        }
        report("find characters");
    }

    private static void findPatterns(char mark, char first) {
        for (int length = 0; length <= LONGEST; length++) {
            String text = with(letters(first, 2, length), random.nextInt(length + 1) / 2, mark);
            StringBuilder shortened = new StringBuilder(text).append(text).delete(length, 2 * length);
            for (int index = 0; index <= length; index++) {
                String part = text.substring(index, index + random.nextInt(length - index + 1));
                add(text.indexOf(part));
                add(text.indexOf(part + first));
                add(text.indexOf(new String(letters(first, 2, 1 + index % 6)), index - 1));
                add(shortened.indexOf(text.substring(index) + first, index / 2));
            }
        }
        report("find patterns");
    }

    private static void hash(char first) {
        for (int length = 0; length <= LONGEST; length++) {
            char[] letters = letters(first, 26, length);
            byte[] bytes = new byte[length];
            random.nextBytes(bytes);
            int[] ints = new int[length];
            for (int i = 0; i < length; i++) ints[i] = random.nextInt();
            add(new String(letters).hashCode());
            add(Arrays.hashCode(letters));
            add(Arrays.hashCode(bytes));
            add(Arrays.hashCode(ints));
        }
        add(Arrays.hashCode((byte[]) null) + Arrays.hashCode((char[]) null) + Arrays.hashCode((int[]) null));
        report("hash");
    }

    private static void recode(char replacement) {
        CharsetEncoder[] encoders = {StandardCharsets.US_ASCII.newEncoder(), StandardCharsets.ISO_8859_1.newEncoder()};
        for (int length = 0; length <= LONGEST / 2; length++) {
            char[] letters = letters('A', 60, length);
            for (int index = 0; index <= length; index++) {
                String text = with(letters, index, replacement);
                char[] padded = new char[length + 9];
                text.getChars(index / 2, length, padded, 3);
                add(padded);
                add(new String(padded, 1, length).toCharArray());
                add((text + '\u0100').substring(0, length).toCharArray());
                add(text.getBytes(StandardCharsets.ISO_8859_1));
                byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
                add(new String(encoded, index / 2, encoded.length - index, StandardCharsets.UTF_8).toCharArray());
                add(new String(encoded, 0, index, StandardCharsets.UTF_8).toCharArray());
                for (CharsetEncoder encoder : encoders) {
                    ByteBuffer output = ByteBuffer.allocate(length + 9).position(1);
                    encoder.reset().encode(CharBuffer.wrap(text.toCharArray()), output, true);
                    add(output.position());
                    add(output.array());
                }
            }
        }
        report("recode");
    }

    private static void compareArrays() {
        ByteBuffer direct = ByteBuffer.allocateDirect(LONGEST);
        for (int length = 0; length <= LONGEST; length++) {
            for (int index = 0; index <= length; index++) {
                byte[] bytes = new byte[LONGEST + 1];
                char[] characters = new char[length + 1];
                int[] ints = new int[length + 1];
                double[] doubles = new double[length + 1];
                bytes[index] = (byte) (1 << random.nextInt(8));
                characters[index] = (char) (1 << random.nextInt(16));
                ints[index] = 1 << random.nextInt(32);
                doubles[index] = -0.0;
                add(Arrays.mismatch(bytes, length / 3, length, new byte[length], 0, length - length / 3));
                add(Arrays.compare(characters, 0, length, new char[length], 0, length));
                add(Arrays.mismatch(ints, 0, length, new int[length], 0, length));
                add(Arrays.mismatch(doubles, 0, length, new double[length], 0, length));
                add(direct.limit(length).mismatch(ByteBuffer.wrap(bytes, 0, length)));
            }
        }
        report("compare arrays");
    }

    private static void copyArrays() {
        for (int length = 0; length <= LONGEST; length++) {
            for (int to : new int[] {0, 19, 20, 21, 37}) {
                byte[] bytes = new byte[LONGEST + 40];
                random.nextBytes(bytes);
                System.arraycopy(bytes, 20, bytes, to, length);
                add(bytes);
                char[] characters = letters('a', 999, LONGEST + 40);
                System.arraycopy(characters, 20, characters, to, length);
                add(Arrays.copyOfRange(characters, to, to + length + 3));
                Integer[] boxes = new Integer[LONGEST + 40];
                for (int i = 0; i < boxes.length; i++) boxes[i] = i;
                System.arraycopy(boxes, 20, boxes, to, length);
                add(Arrays.hashCode(boxes.clone()));
            }
        }
        report("copy arrays");
    }

    private static void encodeBase64() {
        for (int length = 0; length <= 2 * LONGEST; length++) {
            byte[] bytes = new byte[length];
            random.nextBytes(bytes);
            add(Base64.getEncoder().encode(bytes));
            add(Base64.getMimeEncoder().encode(bytes));
            byte[] padded = new byte[2 * length + 20];
            Base64.getUrlEncoder().withoutPadding().encode(bytes, padded);
            add(padded);
        }
        report("base64");
    }
}
