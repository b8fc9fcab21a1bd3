// flags: -Xmx32m
/** A full heap is an error that a program can catch and recover from. */
public class OutOfMemory {
    static void fill() {
        Object[] chain = null;
        while (true) chain = new Object[] {chain, new byte[10_000]};
    }

    public static void main(String[] arguments) {
        for (int round = 0; round < 3; round++) {
            try {
                if (round == 1) System.out.println(new long[100_000_000].length);
                else fill();
            } catch (OutOfMemoryError error) {
                System.out.println(error);
            }
        }
        System.out.println(new byte[4_000_000].length);
    }
}
