/** The layers of a small neural network in single precision: scaled sums, a filter, clamping and dot products. */
public class FloatArrays {
    private static final int WIDTH = 256;
    private static final int ROUNDS = 6000;

    public static String run() {
        float[][] weights = new float[WIDTH][WIDTH];
        float[] input = new float[WIDTH];
        for (int row = 0; row < WIDTH; row++) {
            input[row] = row % 7 / 7f;
            for (int column = 0; column < WIDTH; column++) weights[row][column] = (row * 31 + column * 17) % 23 / 11f - 0.97f;
        }
        float[] output = new float[WIDTH];
        float total = 0;
        for (int round = 0; round < ROUNDS; round++) {
            java.util.Arrays.fill(output, round % 5);
            for (int row = 0; row < WIDTH; row++) addScaled(output, weights[row], input[row]);
            smooth(output, input);
            float scale = 1 / (float) Math.sqrt(dot(input, input));
            for (int i = 0; i < WIDTH; i++) input[i] = Math.max(0.001f, input[i] * scale);
            total += dot(input, weights[round % WIDTH]);
        }
        return Integer.toHexString(Float.floatToIntBits(total));
    }

    private static void addScaled(float[] sums, float[] values, float factor) {
        for (int i = 0; i < sums.length; i++) sums[i] += factor * values[i];
    }

    private static void smooth(float[] source, float[] target) {
        for (int i = 1; i < source.length - 1; i++) target[i] = 0.25f * source[i - 1] + 0.5f * source[i] + 0.25f * source[i + 1];
    }

    private static float dot(float[] left, float[] right) {
        float sum = 0;
        for (int i = 0; i < left.length; i++) sum += left[i] * right[i];
        return sum;
    }
}
