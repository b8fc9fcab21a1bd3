import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Regular expressions: a deep graph of small nodes that call each other. */
public class RegularExpressions {
    public static void main(String[] arguments) {
        Matcher date = Pattern.compile("(?<year>\\d{4})-(\\d\\d)-(\\d\\d)").matcher("from 1995-05-23 to 2021-09-14");
        while (date.find()) System.out.println(date.group("year") + " " + date.group(3) + " at " + date.start());
        System.out.println(date.replaceAll("$3/$2/${year}"));
        System.out.println(Arrays.toString("a, b;c ,, d".split("\\s*[,;]\\s*")));
        System.out.println("Stra\u00dfe \u00c9".matches("(?iu)\\p{L}+ \u00e9"));
        System.out.println("abcabc xyzxy".replaceAll("\\b(\\w+?)\\1\\b", "<$1>"));
        System.out.println("1234567".replaceAll("(?<=\\d)(?=(\\d{3})+$)", ","));
        try {
            Pattern.compile("(open");
        } catch (PatternSyntaxException e) {
            System.out.println(e.getDescription());
        }
        Pattern address = Pattern.compile("([a-z]+)(\\.[a-z]+)*@(?:[a-z0-9]+\\.)+(org|test)");
        int matches = 0;
        for (int i = 0; i < 20_000; i++) {
            if (address.matcher("to first.last@host" + i + (i % 3 == 0 ? ".test" : ".none")).find()) matches++;
        }
        System.out.println(matches);
    }
}
