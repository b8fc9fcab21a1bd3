/** On-stack replacement: each method is called once, so optimised code can only take over inside its loop. */
public class LoopEntry {
    static final int ROUNDS = 10_000_000;

    static double everyKindOfLocal(int number, long wide, float single, double real, String text) {
        int[] cells = new int[4];
        Object nothing = null;
        {
            long dead = wide * 2;
            cells[0] = (int) dead;
        }
        for (int i = 0; i < ROUNDS; i++) {
            number += i;
            wide += number;
            single = -single;
            real += 0.5;
            cells[i & 3] += text.length();
        }
        return number + wide + single + real + cells[0] + (nothing == null ? 1 : 0);
    }

    static long nested() {
        long sum = 0;
        for (int outer = 0; outer < 3; outer++) {
            for (int middle = 0; middle < 2; middle++) {
                for (int inner = 0; inner < ROUNDS / 4; inner++) sum += inner ^ middle;
                sum *= 3;
            }
            sum -= outer;
        }
        for (int later = ROUNDS; later > 0; later--) sum ^= sum << 1 | later;
        return sum;
    }

    static int innerLoopFirst(int[] cells) {
        for (int round = 0; round < 200; round++) {
            for (int i = 0; i < cells.length; i++) cells[i] ^= round;
            cells[round] += cells[round + 1];
        }
        return java.util.Arrays.hashCode(cells);
    }

    /** The way from the inner loop to the one around it is compiled twice, and these are all the ways out of it. */
    static long nestedWithJumps(int[] cells) {
        long sum = 0;
        rows:
        for (int row = 0; row < 400; row++) {
            double scale = row * 0.5;
            int column = 0;
            do {
                try {
                    for (int i = 0; i < cells.length + (row == 300 ? 1 : 0); i++) {
                        cells[i] += i ^ column;
                        if (i == 700 && row % 7 == 3) continue rows;
                        if (i == 900 && row % 5 == 2) break;
                        if (row == 390 && i == 17) break rows;
                    }
                } catch (ArrayIndexOutOfBoundsException e) {
                    sum += e.getMessage().length();
                }
                for (int i = 0; i < cells.length; i += 50) sum += cells[i] * scale;
            } while (++column < 20);
        }
        return sum;
    }

    synchronized long holdingLocks(Object lock) {
        long sum = 0;
        synchronized (lock) {
            for (int i = 0; i < ROUNDS; i++) sum += i % 7;
            if (!Thread.holdsLock(lock) || !Thread.holdsLock(this)) throw new AssertionError("a lock was lost");
        }
        return sum;
    }

    static long leftByException(int[] array) {
        long sum = 0;
        try {
            for (int i = 0; ; i++) sum += array[i / (ROUNDS / 4)];
        } catch (ArrayIndexOutOfBoundsException e) {
            return sum;
        }
    }

    static int whileObjectsMove() {
        StringBuilder before = new StringBuilder("allocated before the loop");
        int[][] recent = new int[16][];
        for (int i = 0; i < ROUNDS / 2; i++) recent[i & 15] = new int[] {i, before.length()};
        return recent[3][0] + recent[4][1];
    }

    public static void main(String[] arguments) {
        System.out.println(innerLoopFirst(new int[5000]));
        System.out.println(nestedWithJumps(new int[1000]));
        System.out.println((long) everyKindOfLocal(1, 1L << 40, 2.5f, 0.25, "text"));
        System.out.println(nested());
        LoopEntry self = new LoopEntry();
        Object lock = new Object();
        System.out.println(self.holdingLocks(lock));
        System.out.println(Thread.holdsLock(self) || Thread.holdsLock(lock));
        System.out.println(leftByException(new int[] {1, 2, 3, 4}));
        System.out.println(whileObjectsMove());
    }
}
