/** Call-heavy functions: Fibonacci, Takeuchi and the n-queens count. */
public class Recursion {
    public static String run() {
        return fibonacci(37) + " " + takeuchi(27, 18, 9) + " " + queens(11, 0, 0, 0);
    }

    private static int fibonacci(int n) {
        return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
    }

    private static int takeuchi(int x, int y, int z) {
        return y >= x ? z : takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
    }

    private static int queens(int size, int columns, int left, int right) {
        int board = (1 << size) - 1;
        if (columns == board) return 1;
        int solutions = 0;
        for (int free = board & ~(columns | left | right); free != 0; free &= free - 1) {
            int square = free & -free;
            solutions += queens(size, columns | square, (left | square) << 1, (right | square) >> 1);
        }
        return solutions;
    }
}
