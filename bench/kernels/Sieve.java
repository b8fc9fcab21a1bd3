/** The sieve of Eratosthenes: strided byte stores. */
public class Sieve {
    private static final int LIMIT = 200_000;
    private static final int ROUNDS = 120;

    public static String run() {
        boolean[] composite = new boolean[LIMIT];
        long checksum = 0;
        for (int round = 0; round < ROUNDS; round++) checksum += sumOfPrimes(composite, LIMIT - round);
        return Long.toString(checksum);
    }

    private static long sumOfPrimes(boolean[] composite, int limit) {
        for (int i = 0; i < limit; i++) composite[i] = false;
        long sum = 0;
        for (int candidate = 2; candidate < limit; candidate++) {
            if (composite[candidate]) continue;
            sum += candidate;
            for (int multiple = 2 * candidate; multiple < limit; multiple += candidate) composite[multiple] = true;
        }
        return sum;
    }
}
