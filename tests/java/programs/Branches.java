/** Every conditional branch, both kinds of switch at their limits, and loops of awkward shapes. */
public class Branches {
    enum Colour { RED, GREEN, BLUE }

    static final int[] EDGES = {Integer.MIN_VALUE, -1000, -3, -2, -1, 0, 1, 2, 3, 4, 1000, Integer.MAX_VALUE};
    static final String[] WORDS = {"Aa", "BB", "", "other"};

    static int conditions(int a, int b, Object first, Object second) {
        int bits = 0;
        if (a == 0) bits |= 1;
        if (a != 0) bits |= 2;
        if (a < 0) bits |= 4;
        if (a >= 0) bits |= 8;
        if (a > 0) bits |= 16;
        if (a <= 0) bits |= 32;
        if (a == b) bits |= 64;
        if (a != b) bits |= 128;
        if (a < b) bits |= 256;
        if (a >= b) bits |= 512;
        if (a > b) bits |= 1024;
        if (a <= b) bits |= 2048;
        if (first == null) bits |= 4096;
        if (second != null) bits |= 8192;
        if (first == second) bits |= 16384;
        if (first != second) bits |= 32768;
        return bits;
    }

    @SuppressWarnings("fallthrough")
    static int dense(int key) {
        int result = 0;
        switch (key) {
            case -2: result += 1;
            case -1: result += 2; break;
            case 0: case 1: result += 4;
            default: result += 8;
            case 3: result += 16; break;
            case 4: return 32;
        }
        return result;
    }

    static int atTheLimits(int key) {
        int high = switch (key) {
            case Integer.MAX_VALUE - 2 -> 1;
            case Integer.MAX_VALUE - 1 -> 2;
            case Integer.MAX_VALUE -> 3;
            default -> 4;
        };
        int low = switch (key) {
            case Integer.MIN_VALUE -> 10;
            case Integer.MIN_VALUE + 1 -> 20;
            case Integer.MIN_VALUE + 2 -> 30;
            default -> 40;
        };
        return high + low + switch (key) {
            case Integer.MIN_VALUE -> 100;
            case -1000 -> 200;
            case 0 -> 300;
            case 1000 -> 400;
            case Integer.MAX_VALUE -> 500;
            default -> 600;
        };
    }

    static int named(String word, Colour colour) {
        // "Aa" and "BB" have the same hash code.
        int number = switch (word) { case "Aa" -> 1; case "BB" -> 2; case "" -> 3; default -> 4; };
        return number * switch (colour) { case RED -> 5; case GREEN -> 7; case BLUE -> 11; };
    }

    static int loops(int limit) {
        int sum = 0;
        outer:
        for (int i = 0; i < 6; i++) {
            int j = i;
            do {
                if (j == limit) continue outer;
                if (i * j > 12 + limit) break outer;
                sum += i ^ j;
            } while (--j > 0);
            sum *= 3;
        }
        for (int i = Integer.MAX_VALUE - 2; i > 0; i++) sum++;
        for (byte i = 120; i > 0; i += 3) sum += i;
        return sum;
    }

    static long digest() {
        long digest = 0;
        for (int a : EDGES) {
            for (int b : EDGES) digest = digest * 31 + conditions(a, b, a < 0 ? null : EDGES, b < 1 ? null : EDGES);
            digest = digest * 31 + dense(a) + atTheLimits(a) + loops(a) + named(WORDS[a & 3], Colour.values()[a & 1]);
        }
        return digest;
    }

    public static void main(String[] arguments) {
        for (int edge : EDGES) System.out.println(dense(edge) * 1000 + atTheLimits(edge));
        long cold = digest();
        System.out.println(cold);
        for (int round = 0; round < 20_000; round++) {
            if (digest() != cold) throw new AssertionError(round);
        }
    }
}
