/** A method for each thing that a region or a trace tree must do. tests/compilers/scopes reads how they were compiled. */
public class Scopes {
    /** The second way is first taken when the loop already has code. */
    static int changesItsWay(int count) {
        int total = 0;
        for (int i = 0; i < count; i++) {
            if (i < count / 2 || (i & 1) == 0) total += twice(i);
            else total ^= i;
        }
        return total;
    }

    static int twice(int value) {
        return value < 300_000 ? 2 * value : value + value + 1;
    }

    /** Variables of every kind go in to the inner loop and come back, and it ends in three ways. */
    static synchronized String nested(int count) {
        long sum = 0;
        double mean = 0;
        float scale = 1;
        int[] last = {0};
        outer:
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < 6; j++) {
                sum += i ^ j;
                mean += j * scale;
                last = new int[] {last[0] + 1};
                if (i % 7 == j + 3) continue outer;
                if (i == count - 2) break outer;
            }
            scale = 3 - scale;
        }
        return sum + " " + mean + " " + scale + " " + last[0];
    }

    /** The inner loop throws late, past the outer loop's code, to a handler in the same method. */
    static int throwsFromInnerLoop(int count) {
        int[] values = new int[4];
        int total = 0;
        for (int i = 0; i < count; i++) {
            try {
                for (int j = 0; j < (i > 20_000 && i % 500 == 0 ? 5 : 4); j++) total += values[j]++;
            } catch (ArrayIndexOutOfBoundsException e) {
                total += e.getStackTrace().length;
            }
        }
        return total;
    }

    static int callsALoop(int count) {
        int total = 0;
        for (int i = 0; i < count; i++) total += digitSum(i);
        return total;
    }

    static int digitSum(int value) {
        int sum = 0;
        for (int rest = value; rest != 0; rest /= 10) sum += rest % 10;
        return sum;
    }

    static int fibonacci(int n) {
        return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
    }

    /** It has 256 paths, all as likely. */
    static int hopeless(int count) {
        int total = 0;
        int bits = 1;
        for (int i = 0; i < count; i++) {
            bits = bits * 1664525 + 1013904223;
            if ((bits & 1 << 20) != 0) total += 1;
            if ((bits & 1 << 21) != 0) total += 2;
            if ((bits & 1 << 22) != 0) total += 3;
            if ((bits & 1 << 23) != 0) total += 4;
            if ((bits & 1 << 24) != 0) total += 5;
            if ((bits & 1 << 25) != 0) total += 6;
            if ((bits & 1 << 26) != 0) total += 7;
            if ((bits & 1 << 27) != 0) total += 8;
        }
        return total;
    }

    interface Shape {
        int area(int side);
    }

    static final Shape[] SHAPES = {side -> side * side, side -> side * 3, side -> side / 2, side -> -side};

    /** A new class arrives at the call in each quarter of the run. */
    static int meetsNewClasses(int count) {
        int total = 0;
        for (int i = 0; i < count; i++) total += SHAPES[i % (1 + 4 * i / count)].area(i);
        return total;
    }

    static int coldBlock(int value, boolean isSpecial) {
        if (isSpecial) return Integer.toString(value).hashCode();
        return value + 1;
    }

    static int warmsAColdBlock(int count) {
        int total = 0;
        for (int i = 0; i < count; i++) total += coldBlock(i, i > count / 2 && i % 3 == 0);
        return total;
    }

    static int callsALargeMethod(int value) {
        return large(value) + 1;
    }

    static int large(int x) {
        if (x < 0) {
            x = x * 31 + (x >>> 1) + 1000;
            x = x * 33 + (x >>> 2) + 1001;
            x = x * 35 + (x >>> 3) + 1002;
            x = x * 37 + (x >>> 4) + 1003;
            x = x * 39 + (x >>> 5) + 1004;
            x = x * 41 + (x >>> 6) + 1005;
            x = x * 43 + (x >>> 7) + 1006;
            x = x * 45 + (x >>> 8) + 1007;
            x = x * 47 + (x >>> 9) + 1008;
            x = x * 49 + (x >>> 10) + 1009;
            x = x * 51 + (x >>> 11) + 1010;
            x = x * 53 + (x >>> 12) + 1011;
            x = x * 55 + (x >>> 13) + 1012;
            x = x * 57 + (x >>> 1) + 1013;
            x = x * 59 + (x >>> 2) + 1014;
            x = x * 61 + (x >>> 3) + 1015;
            x = x * 63 + (x >>> 4) + 1016;
            x = x * 65 + (x >>> 5) + 1017;
            x = x * 67 + (x >>> 6) + 1018;
            x = x * 69 + (x >>> 7) + 1019;
            x = x * 71 + (x >>> 8) + 1020;
            x = x * 73 + (x >>> 9) + 1021;
            x = x * 75 + (x >>> 10) + 1022;
            x = x * 77 + (x >>> 11) + 1023;
            x = x * 79 + (x >>> 12) + 1024;
            x = x * 81 + (x >>> 13) + 1025;
            x = x * 83 + (x >>> 1) + 1026;
            x = x * 85 + (x >>> 2) + 1027;
            x = x * 87 + (x >>> 3) + 1028;
            x = x * 89 + (x >>> 4) + 1029;
            x = x * 91 + (x >>> 5) + 1030;
            x = x * 93 + (x >>> 6) + 1031;
            x = x * 95 + (x >>> 7) + 1032;
            x = x * 97 + (x >>> 8) + 1033;
            x = x * 99 + (x >>> 9) + 1034;
            x = x * 101 + (x >>> 10) + 1035;
        }
        return x * 3;
    }

    /** Each case is first reached when the loop has been compiled without it. */
    static int keepsSurprising(int iterationsPerPhase) {
        int x = 0;
        for (int i = 0; i < 41 * iterationsPerPhase; i++) {
            int phase = i / iterationsPerPhase;
            if (phase == 1) x += 2;
            if (phase == 2) x += 5;
            if (phase == 3) x += 10;
            if (phase == 4) x += 17;
            if (phase == 5) x += 26;
            if (phase == 6) x += 37;
            if (phase == 7) x += 50;
            if (phase == 8) x += 65;
            if (phase == 9) x += 82;
            if (phase == 10) x += 101;
            if (phase == 11) x += 122;
            if (phase == 12) x += 145;
            if (phase == 13) x += 170;
            if (phase == 14) x += 197;
            if (phase == 15) x += 226;
            if (phase == 16) x += 257;
            if (phase == 17) x += 290;
            if (phase == 18) x += 325;
            if (phase == 19) x += 362;
            if (phase == 20) x += 401;
            if (phase == 21) x += 442;
            if (phase == 22) x += 485;
            if (phase == 23) x += 530;
            if (phase == 24) x += 577;
            if (phase == 25) x += 626;
            if (phase == 26) x += 677;
            if (phase == 27) x += 730;
            if (phase == 28) x += 785;
            if (phase == 29) x += 842;
            if (phase == 30) x += 901;
            if (phase == 31) x += 962;
            if (phase == 32) x += 1025;
            if (phase == 33) x += 1090;
            if (phase == 34) x += 1157;
            if (phase == 35) x += 1226;
            if (phase == 36) x += 1297;
            if (phase == 37) x += 1370;
            if (phase == 38) x += 1445;
            if (phase == 39) x += 1522;
            if (phase == 40) x += 1601;
        }
        return x;
    }

    static int repeat(int count, java.util.function.IntUnaryOperator step) {
        int total = 0;
        for (int i = 0; i < count; i++) total = total * 31 + step.applyAsInt(i);
        return total;
    }

    public static void main(String[] arguments) {
        System.out.println(changesItsWay(400_000));
        System.out.println(nested(50_000));
        System.out.println(throwsFromInnerLoop(40_000));
        System.out.println(callsALoop(50_000));
        System.out.println(fibonacci(22));
        System.out.println(hopeless(400_000));
        System.out.println(meetsNewClasses(200_000));
        System.out.println(warmsAColdBlock(10_000));
        System.out.println(repeat(10_000, i -> callsALargeMethod(i % 2000 == 1999 && i > 5000 ? -i : i)));
        System.out.println(keepsSurprising(40_000));
    }
}
