import java.lang.reflect.Method;

/** Each public method takes two ints. `main` prints what HotSpot makes of each, for every pair of inputs. */
public class Samples {
  static int counter;

  interface Shape { int area(); default int twice() { return 2 * area(); } }
  static class Square implements Shape {
    int side;
    Square(int side) { this.side = side; }
    public int area() { return side * side; }
  }
  static final class Cube extends Square {
    Cube(int side) { super(side); }
    public int area() { return 6 * super.area(); }
  }
  interface Named { int id(); }
  static class Box implements Named {
    byte small; char letter; long wide; Box next;
    public int id() { return small; }
    synchronized int divide(int a, int b) { return a / b; }
  }

  public static long intDivision(int a, int b) {
    return a / 3 + 5L * (a / 7) + 11L * (a % 10) + 13L * (a / 8) + 17L * (a % 16) + a / 1 + a / -5 + b / 2147483647
        + (b & 1023) / 5 + (b >>> 1) % 4 + b % 641 + a / 1073741824;
  }

  public static long longDivision(int a, int b) {
    long x = (long) a << 32 | b & 0xffffffffL;
    return x / 3 ^ x / 1000000007L * 3 ^ x % 10 ^ x / 4096 ^ x % (1L << 40) ^ x / 0x3fffffffffffffffL ^ x / 7;
  }

  public static long bits(int a, int b) {
    long x = (long) a * b;
    return (a << 5 | a >>> 27) + (a << b | a >>> -b) + (x >>> 7 | x << 57) + (a << 24 >> 24) + (a << 16 >> 16)
        + (char) (a & 255) + (byte) (b >>> 24) + (a << 3 << 30) + (a >> 3 >> 4) + (a + 5 - 7) + (a + b - a)
        + (a ^ 3 ^ 9) + (x << (b & 63)) + (x << (b & 31)) + a * 8 + a * -2147483648 + (int) (long) a + -(-a);
  }

  public static long floats(int a, int b) {
    double x = (double) a / b;
    float y = (float) b / a;
    int flags = (x < y ? 1 : 0) | (x >= y ? 2 : 0) | (!(x > y) ? 4 : 0) | (x == y ? 8 : 0) | (x != x ? 16 : 0);
    boolean lower = x <= 1.5;
    double half = 0.5;
    return flags + (lower ^ true ? 100 : 200) + (long) (x * (half + half)) + (int) y + (long) (x % 2.5 * 8);
  }

  public static long comparisons(int a, int b) {
    int result = 0;
    if (a < b) { if (a <= b) result |= 1; if (b > a) result |= 2; if (a == b) result |= 4; }
    if (a > 5) { if (a > 3) result |= 8; if (a > 7) result |= 16; if (a != 0) result |= 32; }
    if (a != b && a >= b) { if (a > b) result |= 64; }
    if ((long) a < (long) b) result |= 128;
    if ((b & 7) < 8) result |= 256;
    if ((long) a > 3000000000L) result |= 512;
    return result + Math.max(a, b) + 3L * Math.min((long) a, 5L);
  }

  static boolean between(int x, int low, int high) { return x >= low && x <= high; }

  public static long predicates(int a, int b) {
    if (between(a, 0, 9) || !between(b, -1, 3) && a > b) return 1;
    boolean either = a == 3 || b == 3;
    return either ? 2 : 3;
  }

  public static long loops(int a, int b) {
    long sum = 0;
    int x = a, y = b;
    outer:
    for (int i = 0; i < (a & 15); i++) {
      int j = 0;
      do {
        if (j == b) continue outer;
        if (i * j > 40) break outer;
        int t = x; x = y; y = t;
        sum += x * 3L + (a ^ b);
      } while (++j < i);
    }
    return sum + y;
  }

  public static long counted(int a, int b) {
    int[] data = new int[10 + (b & 3)];
    for (int i = 0; i < data.length; i++) data[i] = i * a;
    long sum = 0;
    for (int i = data.length - 1; i >= 1; i--) sum = sum * 3 + data[i] - data[i - 1];
    for (int i = 0; i <= 8; i += 2) sum += data[i + 1];
    return sum;
  }

  public static long outOfRange(int a, int b) {
    int[] data = new int[8];
    long sum = 0;
    for (int i = a; i < b; i++) sum += data[i] + i;
    for (int i = 0; i < 3; i++) sum += data[i + b];
    for (int i = b; i > a; i -= 2) sum += data[i];
    return sum;
  }

  public static long wrapping(int a, int b) {
    int steps = 0;
    for (int i = 2147483640; i <= b && steps < 20; i += 3) steps += i < 0 ? 7 : 1;
    return steps;
  }

  public static long switches(int a, int b) {
    int result = 0;
    switch (a) { case 0: result += 1; case 1: result += 2; break; case 2: case 3: result = b; break; default: result = 9; }
    switch (b) { case -1000: return result; case 7: result *= 2; case 2147483647: result++; }
    return result;
  }

  public static long memory(int a, int b) {
    Box first = new Box();
    Box second = a > 0 ? first : new Box();
    first.small = (byte) a; first.letter = (char) b; first.wide = b;
    second.wide = a;
    second.small++;
    int[] cells = new int[4];
    cells[a & 3] = 5; cells[b & 3] = 6; cells[1] += 7;
    counter = a;
    for (int i = 0; i < 3; i++) { counter += first.wide; second.wide++; }
    return first.small + first.letter + first.wide + cells[a & 3] + counter;
  }

  public static long guardedReads(int a, int b) {
    Object object = a > 1 ? new Box() : a > 0 ? new Square(b) : null;
    int[] data = b > 0 ? new int[2] : null;
    long sum = 0;
    for (int i = 0; i < 4; i++) {
      if (object instanceof Square) sum += ((Square) object).side;
      if (data != null && a >= 0 && a < data.length) sum += data[a] + 1;
    }
    return sum;
  }

  public static long dispatch(int a, int b) {
    Shape shape = a > b ? new Square(a) : new Cube(b);
    Named named = a == 3 ? null : new Box();
    return shape.area() + shape.twice() + new Cube(2).twice() + named.id();
  }

  public static long casts(int a, int b) {
    Object object = a > 2 ? new Cube(a) : a > 0 ? new Box() : null;
    Object[] array = b > 1 ? new Square[1] : new Object[1];
    array[0] = object;
    Square square = (Square) array[0];
    return square == null ? -1 : square instanceof Cube ? square.side : 0;
  }

  static int fail(int a) { if (a > 2) throw new IllegalStateException(); return 10 / a; }

  public static long handlers(int a, int b) {
    int stage = 0;
    for (int i = 0; i < 2; i++) {
      try {
        try {
          stage += 1;
          stage += fail(a - i);
          stage += new int[b % 5].length;
        } catch (ArithmeticException e) {
          stage *= 3;
          if (b == 1) throw e;
        } finally {
          stage += 100;
        }
      } catch (IllegalStateException | NegativeArraySizeException e) {
        stage = -stage;
      }
    }
    return stage;
  }

  public static long locks(int a, int b) {
    Box box = new Box();
    synchronized (box) {
      try { return box.divide(a, b); } catch (ArithmeticException e) { return box.divide(7, a); }
    }
  }

  public static long stackShapes(int a, int b) {
    long[][] grid = new long[2][3];
    Box box = new Box();
    int[] ints = new int[1];
    long x = grid[1][2] = box.wide = a;
    int y = ints[0] += box.small = (byte) b;
    return x + y + grid[1][2]++ + grid[1][2] + box.wide--;
  }

  public static long recursion(int a, int b) { return a <= 1 || a > 9 ? b : recursion(a - 1, b) + recursion(a - 2, 1); }

  public static void main(String[] inputs) throws Exception {
    for (Method method : Samples.class.getDeclaredMethods()) {
      if (method.getReturnType() != long.class) continue;
      for (String a : inputs) for (String b : inputs) {
        Object result;
        try {
          result = method.invoke(null, Integer.valueOf(a), Integer.valueOf(b));
        } catch (java.lang.reflect.InvocationTargetException e) {
          result = e.getCause().getClass().getName().replace('.', '/');
        }
        System.out.println(method.getName() + " " + a + " " + b + " " + result);
      }
    }
  }
}
