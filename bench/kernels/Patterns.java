import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Regular expressions that search, capture, replace and split the lines of a log. */
public class Patterns {
    private static final String[] USERS = {"ada", "grace.h", "alan_t", "edsger", "barbara-l"};
    private static final String[] PATHS = {"/index.html", "/api/v2/items?id=", "/static/logo.png", "/search?q=jvm+"};
    private static final Pattern REQUEST = Pattern.compile("^(\\d{1,3}(?:\\.\\d{1,3}){3}) (\\S+) \"(GET|POST) ([^\"]*)\" (\\d+)$");
    private static final Pattern ADDRESS = Pattern.compile("[\\w.-]+@[a-z]+\\.(?:com|org|net)");
    private static final Pattern NUMBER = Pattern.compile("\\b\\d+\\b");
    private static final Pattern SEPARATOR = Pattern.compile("[/?=+ ]+");
    private static final Pattern IMAGE = Pattern.compile(".*\\.(png|jpe?g|gif)\\b.*", Pattern.CASE_INSENSITIVE);
    private static final int LINES = 15_000;

    public static String run() {
        Random random = new Random(17);
        long checksum = 0;
        for (int i = 0; i < LINES; i++) {
            String line = compose(random);
            Matcher request = REQUEST.matcher(line);
            if (request.matches()) checksum += request.group(4).length() + Integer.parseInt(request.group(5));
            for (Matcher address = ADDRESS.matcher(line); address.find(); ) checksum += address.end();
            checksum += NUMBER.matcher(line).replaceAll("<$0>").length() + SEPARATOR.split(line).length;
            if (IMAGE.matcher(line).matches()) checksum *= 3;
        }
        return Long.toString(checksum);
    }

    private static String compose(Random random) {
        StringBuilder line = new StringBuilder("10");
        for (int i = 0; i < 3; i++) line.append('.').append(random.nextInt(256));
        line.append(' ').append(USERS[random.nextInt(USERS.length)]).append("@example.org");
        line.append(random.nextBoolean() ? " \"GET " : " \"POST ").append(PATHS[random.nextInt(PATHS.length)]);
        if (random.nextBoolean()) line.append(random.nextInt(1000));
        return line.append("\" ").append(200 + 100 * random.nextInt(4)).toString();
    }
}
