/** Bytecodes and shapes that javac never emits. {@code Rare} is assembled by assembled-classes.ts. */
public class RareBytecodes {
    static long[] results(int i) {
        return new long[] {
            Rare.swapped(i, 7),
            Rare.subroutines(i),
            Rare.farJumps(i & 7),
            (long) Rare.wideLocals(i, 1L << 33, 0.5f, 0.25, "four"),
            Rare.shuffled(i, 1L << 40),
            Rare.irreducible(i & 15),
            Rare.loopUnderOperand(i & 15),
            Rare.narrowed(i),
        };
    }

    public static void main(String[] arguments) {
        for (long result : results(1003)) System.out.println(result);
        long[] sums = new long[8];
        for (int i = 0; i < 200_000; i++) {
            long[] results = results(i);
            for (int k = 0; k < sums.length; k++) sums[k] += results[k];
        }
        for (long sum : sums) System.out.println(sum);
        System.out.println(Rare.irreducible(3_000_001));
        System.out.println(Rare.loopUnderOperand(3_000_000));
    }
}
