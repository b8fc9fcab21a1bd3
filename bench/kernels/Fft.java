/** A radix-2 complex Fourier transform and its inverse, in place, on interleaved real and imaginary parts. */
public class Fft {
    private static final int POINTS = 1 << 12;
    private static final int ROUNDS = 400;

    public static String run() {
        double[] data = new double[2 * POINTS];
        for (int i = 0; i < data.length; i++) data[i] = (i * 7919 % 1009) / 1009.0;
        double[] cosines = new double[POINTS / 2];
        double[] sines = new double[POINTS / 2];
        for (int i = 0; i < POINTS / 2; i++) {
            cosines[i] = StrictMath.cos(2 * Math.PI * i / POINTS);
            sines[i] = StrictMath.sin(2 * Math.PI * i / POINTS);
        }
        double checksum = 0;
        for (int round = 0; round < ROUNDS; round++) {
            transform(data, cosines, sines, -1);
            checksum += data[2 * round];
            transform(data, cosines, sines, 1);
            for (int i = 0; i < data.length; i++) data[i] /= POINTS;
        }
        return Long.toHexString(Double.doubleToLongBits(checksum));
    }

    private static void transform(double[] data, double[] cosines, double[] sines, int direction) {
        reverseBits(data);
        for (int half = 1; half < POINTS; half *= 2) {
            int stride = POINTS / (2 * half);
            for (int start = 0; start < POINTS; start += 2 * half) {
                for (int k = 0; k < half; k++) {
                    double cosine = cosines[k * stride];
                    double sine = direction * sines[k * stride];
                    int even = 2 * (start + k);
                    int odd = even + 2 * half;
                    double real = cosine * data[odd] - sine * data[odd + 1];
                    double imaginary = cosine * data[odd + 1] + sine * data[odd];
                    data[odd] = data[even] - real;
                    data[odd + 1] = data[even + 1] - imaginary;
                    data[even] += real;
                    data[even + 1] += imaginary;
                }
            }
        }
    }

    private static void reverseBits(double[] data) {
        for (int i = 1, j = 0; i < POINTS; i++) {
            int bit = POINTS >> 1;
            for (; (j & bit) != 0; bit >>= 1) j ^= bit;
            j ^= bit;
            if (i < j) {
                swap(data, 2 * i, 2 * j);
                swap(data, 2 * i + 1, 2 * j + 1);
            }
        }
    }

    private static void swap(double[] data, int i, int j) {
        double saved = data[i];
        data[i] = data[j];
        data[j] = saved;
    }
}
