/** LU factorisation of a dense matrix, with partial pivoting. */
public class Lu {
    private static final int SIZE = 200;
    private static final int ROUNDS = 100;

    public static String run() {
        double[][] matrix = new double[SIZE][SIZE];
        int seed = 1;
        double checksum = 0;
        for (int round = 0; round < ROUNDS; round++) {
            for (double[] row : matrix) {
                for (int j = 0; j < SIZE; j++) {
                    seed = seed * 1664525 + 1013904223;
                    row[j] = (seed >> 8) / (double) (1 << 23);
                }
            }
            factorise(matrix);
            for (int i = 0; i < SIZE; i++) checksum += matrix[i][i];
        }
        return Long.toHexString(Double.doubleToLongBits(checksum));
    }

    private static void factorise(double[][] matrix) {
        int size = matrix.length;
        for (int column = 0; column < size; column++) {
            int best = column;
            for (int i = column + 1; i < size; i++) {
                if (Math.abs(matrix[i][column]) > Math.abs(matrix[best][column])) best = i;
            }
            double[] pivotRow = matrix[best];
            matrix[best] = matrix[column];
            matrix[column] = pivotRow;
            for (int i = column + 1; i < size; i++) {
                double[] row = matrix[i];
                double factor = row[column] /= pivotRow[column];
                for (int j = column + 1; j < size; j++) row[j] -= factor * pivotRow[j];
            }
        }
    }
}
