import java.util.HashMap;
import java.util.Map;

/** Building, splitting, searching, comparing and hashing text. */
public class Strings {
    private static final String[] SYLLABLES = {"ka", "lo", "mi", "ren", "su", "tha", "vo", "zen"};
    private static final int WORDS = 10_000;
    private static final int ROUNDS = 50;

    public static String run() {
        long checksum = 0;
        for (int round = 0; round < ROUNDS; round++) {
            String text = compose(round);
            Map<String, Integer> lengths = new HashMap<>();
            String previous = "";
            for (String word : text.split(" ")) {
                lengths.putIfAbsent(word, word.length());
                checksum += Integer.signum(word.compareTo(previous)) + (previous + '-' + word.length()).hashCode();
                previous = word;
            }
            for (int at = text.indexOf("zen"); at >= 0; at = text.indexOf("zen", at + 1)) checksum += at;
            for (int i = 0; i < text.length(); i++) {
                if (Character.isDigit(text.charAt(i))) checksum++;
            }
            checksum += lengths.size() + text.replace("ka", "q").toUpperCase(java.util.Locale.ROOT).hashCode();
        }
        return Long.toString(checksum);
    }

    private static String compose(int seed) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < WORDS; i++) {
            seed = seed * 1664525 + 1013904223;
            for (int bits = seed >>> 22; bits != 0; bits >>>= 3) text.append(SYLLABLES[bits & 7]);
            if (i % 7 == 0) text.append(i);
            text.append(' ');
        }
        return text.toString();
    }
}
