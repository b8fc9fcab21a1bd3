/** Successive over-relaxation: a five-point stencil swept over a square grid. */
public class Sor {
    private static final int SIZE = 250;
    private static final int SWEEPS = 250;
    private static final double OMEGA = 1.25;

    public static String run() {
        double[][] grid = new double[SIZE][SIZE];
        for (int i = 0; i < SIZE; i++) {
            for (int j = 0; j < SIZE; j++) grid[i][j] = (i * 31 + j * 17) % 101;
        }
        for (int sweep = 0; sweep < SWEEPS; sweep++) relax(grid);
        double checksum = 0;
        for (double[] row : grid) {
            for (double cell : row) checksum += cell;
        }
        return Long.toHexString(Double.doubleToLongBits(checksum));
    }

    private static void relax(double[][] grid) {
        for (int i = 1; i < grid.length - 1; i++) {
            double[] above = grid[i - 1];
            double[] row = grid[i];
            double[] below = grid[i + 1];
            for (int j = 1; j < row.length - 1; j++) {
                row[j] = OMEGA / 4 * (above[j] + below[j] + row[j - 1] + row[j + 1]) + (1 - OMEGA) * row[j];
            }
        }
    }
}
