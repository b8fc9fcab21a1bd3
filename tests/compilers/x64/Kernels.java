import java.lang.reflect.Method;

/** Each kernel takes an array of 16 ints to work in, and a seed. `main` prints what HotSpot makes of each. */
public class Kernels {
  static void fill(int[] data, int seed) {
    for (int i = 0; i < data.length; i++) data[i] = (seed = seed * 1103515245 + 12345) >> 8;
  }

  public static long sort(int[] data, int seed) {
    fill(data, seed);
    for (int i = 1; i < data.length; i++) {
      int key = data[i], j = i - 1;
      while (j >= 0 && data[j] > key) data[j + 1] = data[j--];
      data[j + 1] = key;
    }
    long hash = 0;
    for (int value : data) hash = hash * 31 + value;
    return hash;
  }

  public static long matrix(int[] data, int seed) {
    fill(data, seed);
    long trace = 0;
    for (int row = 0; row < 4; row++) {
      for (int column = 0; column < 4; column++) {
        long sum = 0;
        for (int k = 0; k < 4; k++) sum += (long) data[row * 4 + k] * data[k * 4 + column];
        trace = trace * 7 + sum / 1000 + sum % (seed | 1);
      }
    }
    return trace;
  }

  /** More live values than there are registers. */
  public static long crowded(int[] data, int seed) {
    fill(data, seed);
    int a = data[0], b = data[1], c = data[2], d = data[3], e = data[4], f = data[5], g = data[6], h = data[7];
    long i = data[8], j = data[9], k = data[10], l = data[11], m = data[12], n = data[13], o = data[14], p = data[15];
    for (int round = 0; round < 12; round++) {
      a += b << c; b ^= d >>> e; c -= f * 9; d = d << 7 | d >>> 25; e += g / 7; f ^= h % 10; g += a; h -= (int) p;
      i += j >> a; j ^= k * l; k -= m >>> 3; l += n / (b | 1); m ^= o; n += p * 5; o -= i; p += data[round];
      if ((a & 1) == 0) { int t = a; a = b; b = c; c = t; } else { long t = i; i = p; p = t; }
    }
    return a + 3L * b + 5L * c + 7L * d + (e ^ f ^ g ^ h) + (i ^ j ^ k ^ l) * 11 + (m ^ n ^ o ^ p);
  }

  public static long mandelbrot(int[] data, int seed) {
    long inside = 0;
    for (double y = -1; y < 1; y += 0.4) {
      for (float x = -2 + (seed & 7) * 0.01f; x < 0.5f; x += 0.3f) {
        double re = 0, im = 0;
        int steps = 0;
        while (steps < 12 && re * re + im * im <= 4) {
          double next = re * re - im * im + x;
          im = 2 * re * im + y;
          re = next;
          steps++;
        }
        inside = inside * 3 + steps + (long) (re * 1e19) + (int) (im / (seed - 7));
      }
    }
    return inside;
  }

  public static long interpreter(int[] data, int seed) {
    fill(data, seed);
    long accumulator = seed;
    for (int step = 0; step < 64; step++) {
      int word = data[step & 15];
      switch (word >>> (step >> 2) & 7) {
        case 0: accumulator += word; break;
        case 1: accumulator *= 3; break;
        case 2: accumulator = -accumulator; // and on into the next case
        case 3: accumulator ^= (byte) word; break;
        case 4: data[word & 15] = (char) accumulator; break;
        case 6: accumulator >>>= word; break;
        default: accumulator += accumulator < word ? 1 : 1000;
      }
    }
    return accumulator;
  }

  public static void main(String[] seeds) throws Exception {
    for (Method method : Kernels.class.getDeclaredMethods()) {
      if (method.getReturnType() != long.class) continue;
      for (String seed : seeds) {
        System.out.println(method.getName() + " " + seed + " " + method.invoke(null, new int[16], Integer.valueOf(seed)));
      }
    }
  }
}
