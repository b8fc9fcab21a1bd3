/** The + operator on strings, with every kind of operand, in both encodings; and interning. */
public class Concatenation {
    static String all(boolean a, byte b, char c, short d, int e, long f, float g, double h, Object i, String j) {
        return a + "|" + b + "|" + c + "|" + d + "|" + e + "|" + f + "|" + g + "|" + h + "|" + i + "|" + j;
    }

    public static void main(String[] arguments) {
        int count = arguments.length;
        System.out.println("count: " + count);
        System.out.println(
            all(true, (byte) -1, 'c', (short) -2, Integer.MIN_VALUE, Long.MIN_VALUE, 0.1f, 1e-7, null, null));
        System.out.println(
            all(false, (byte) 0, '\u20ac', (short) 0, 0, 0, 0, -0.0, new StringBuilder("b"), "").hashCode());
        System.out.println(("\u0001" + count + "\u0002\u0000\ud83d\ude00").chars().sum());
        String built = "con" + count;
        System.out.println((built == "con0") + " " + (built.intern() == "con0") + " " + ("con" + 0 == "con0"));
        String fresh = "never a literal " + count;
        System.out.println(fresh.intern() == fresh);
        long sum = 0;
        for (int i = 0; i < 200_000; i++) sum += ("item " + i + ':' + (long) i * i).hashCode();
        System.out.println(sum);
    }
}
