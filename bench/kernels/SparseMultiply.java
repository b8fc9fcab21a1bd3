/** Power iteration on a sparse matrix in compressed-row form: indirect, irregular array reads. */
public class SparseMultiply {
    private static final int ROWS = 5000;
    private static final int ROUNDS = 1500;

    public static String run() {
        int[] rowStarts = new int[ROWS + 1];
        for (int row = 0; row < ROWS; row++) rowStarts[row + 1] = rowStarts[row] + 4 + row % 13;
        int[] columns = new int[rowStarts[ROWS]];
        double[] values = new double[columns.length];
        int seed = 7;
        for (int row = 0; row < ROWS; row++) {
            for (int i = rowStarts[row]; i < rowStarts[row + 1]; i++) {
                seed = seed * 1664525 + 1013904223;
                columns[i] = (seed >>> 8) % ROWS;
                values[i] = 1.0 / (rowStarts[row + 1] - rowStarts[row]);
            }
        }
        double[] vector = new double[ROWS];
        double[] product = new double[ROWS];
        for (int i = 0; i < ROWS; i++) vector[i] = i % 97;
        double checksum = 0;
        for (int round = 0; round < ROUNDS; round++) {
            multiply(values, columns, rowStarts, vector, product);
            double[] previous = vector;
            vector = product;
            product = previous;
            checksum += vector[round]++;
        }
        return Long.toHexString(Double.doubleToLongBits(checksum));
    }

    private static void multiply(double[] values, int[] columns, int[] rowStarts, double[] vector, double[] product) {
        for (int row = 0; row < product.length; row++) {
            double sum = 0;
            for (int i = rowStarts[row], end = rowStarts[row + 1]; i < end; i++) sum += values[i] * vector[columns[i]];
            product[row] = sum;
        }
    }
}
