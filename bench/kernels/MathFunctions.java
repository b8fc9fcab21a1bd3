/** Exponentials, logarithms, powers, trigonometry, rounding and remainders. */
public class MathFunctions {
    private static final int SAMPLES = 500_000;

    public static String run() {
        double sum = 0;
        for (int i = 1; i <= SAMPLES; i++) {
            double x = i * 20.0 / SAMPLES;
            double radius = Math.sqrt(-2 * Math.log(x / 21));
            sum += radius * Math.cos(3 * x) + Math.exp(-x) * Math.sin(x);
            sum += Math.pow(x, 1.7) / (1 + Math.pow(x, 2)) + Math.log10(1 + x) + Math.tan(x / 15);
            sum += Math.atan2(radius, x) + (100 * x) % 7.5 + Math.round(x) - Math.floor(x) + Math.fma(x, 0.5, -radius);
        }
        // The specification lets most of these functions differ in the last bit, so the result leaves those bits out.
        return Long.toString(Math.round(sum * 100));
    }
}
