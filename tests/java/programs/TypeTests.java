import java.io.Serializable;

/** instanceof, checkcast and array stores over classes, a deep hierarchy, interfaces and arrays. */
public class TypeTests {
    interface Top {}
    interface Middle extends Top {}
    static class C1 {}
    static class C2 extends C1 implements Middle {}
    static class C3 extends C2 {}
    static class C4 extends C3 {}
    static class C5 extends C4 {}
    static class C6 extends C5 {}
    static class C7 extends C6 {}
    static class C8 extends C7 {}
    static class C9 extends C8 {}
    static final class C10 extends C9 implements Cloneable {}

    static final Object[] VALUES = {
        null, new Object(), "text", new C1(), new C2(), new C8(), new C9(), new C10(), new int[1], new int[1][1],
        new long[1], new Object[1], new String[1], new C2[1], new C10[1], new Top[1], new Middle[1][1],
        new Cloneable[1],
    };

    static int instanceBits(Object value) {
        boolean[] answers = {
            value instanceof Object, value instanceof C1, value instanceof C3, value instanceof C9,
            value instanceof C10, value instanceof Top, value instanceof Middle, value instanceof Cloneable,
            value instanceof Serializable, value instanceof int[], value instanceof Object[], value instanceof C1[],
            value instanceof C9[], value instanceof Top[], value instanceof Top[][], value instanceof Cloneable[],
            value instanceof Object[][], value instanceof CharSequence,
        };
        int bits = 0;
        for (boolean answer : answers) bits = bits * 2 + (answer ? 1 : 0);
        return bits;
    }

    static boolean casts(int target, Object value) {
        try {
            Object cast = switch (target) {
                case 0 -> (C2) value;
                case 1 -> (C9) value;
                case 2 -> (Top) value;
                case 3 -> (Top[]) value;
                default -> (int[]) value;
            };
            return cast == value;
        } catch (ClassCastException e) {
            return false;
        }
    }

    static boolean stores(Object[] array, Object value) {
        try {
            array[0] = value;
            return true;
        } catch (ArrayStoreException e) {
            return false;
        }
    }

    static long checkedBits(Object value) {
        long bits = 0;
        for (int target = 0; target < 5; target++) bits = bits * 2 + (casts(target, value) ? 1 : 0);
        for (Object other : VALUES) {
            if (other instanceof Object[] array) bits = bits * 2 + (stores(array, value) ? 1 : 0);
            if (other != null) bits = bits * 2 + (other.getClass().isInstance(value) ? 1 : 0);
        }
        return bits;
    }

    public static void main(String[] arguments) {
        for (int pass = 0; pass < 2; pass++) {
            for (Object value : VALUES) {
                System.out.println(instanceBits(value));
                System.out.println(checkedBits(value));
            }
            long sum = 0;
            Top[] tops = new Top[1];
            for (int i = 0; i < 300_000; i++) {
                sum += instanceBits(VALUES[i % VALUES.length]);
                if (casts(i % 3, VALUES[6]) && stores(tops, VALUES[4 + i % 4])) sum++;
            }
            System.out.println(sum);
        }
    }
}
