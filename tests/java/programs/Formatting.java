import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Locale;

/** String.format, and numbers and text to and from their written forms. */
public class Formatting {
    public static void main(String[] arguments) {
        Locale.setDefault(Locale.US);
        System.out.println(String.format("%d|%5d|%-5d|%05d|%+d|%,d|%x|%o", 1, 2, 3, 4, 5, 1234567890123L, -1, 8));
        System.out.println(String.format("%f|%.2f|%10.3e|%g|%a|%f", Math.PI, 2.675, 12345.678, 1e-5, 1.5, Double.NaN));
        System.out.printf("%s|%8s|%-8S|%.2s|%c|%b|%%|%2$s%n", null, "right", "left", "cut", 'c', true);
        System.out.printf("%tF %<tj%n", LocalDate.of(2000, 2, 28).plusDays(2));
        System.out.println(Double.parseDouble("2.2250738585072012e-308") + " " + Float.parseFloat("1.17549435E-38"));
        System.out.println(Long.toString(Long.MIN_VALUE, 36) + " " + Long.toUnsignedString(-1));
        System.out.println(Arrays.toString("a\u00e9\u20ac\ud83d\ude00".getBytes(StandardCharsets.UTF_8)));
        try {
            System.out.printf("%d", "text");
        } catch (IllegalArgumentException e) {
            System.out.println(e);
        }
        long sum = 0;
        for (int i = 0; i < 3000; i++) sum += String.format("%08.3f %s", i / 7.0, i).hashCode();
        System.out.println(sum);
    }
}
