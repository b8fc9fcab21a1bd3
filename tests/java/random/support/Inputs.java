import java.lang.reflect.Parameter;
import java.util.Arrays;

/**
 * Makes the arguments of a random method. Each depends on the round and on the parameter's name and type alone, so a
 * program that shrinks keeps the arguments that it still takes.
 *
 * <p>In a tame round all arrays have one length, and indices from {@code from} to {@code to} stay inside them even when
 * moved by {@code shift} or by one. Then one bound creeps outwards, a step each round. An optimiser gives up a guess
 * when it first fails, so only that first failure can show a check that is out by one. Last, a wild round has any
 * values, and arrays that are short, null or the same.
 */
final class Inputs {
    /** Enough for rounds of several vectors. */
    private static final int WIDE_LENGTH = 300;
    /** About the iterations between two polls. */
    private static final int LONG_LENGTH = 32760;
    private static final int ROUNDS_PER_LONG_ONE = 100;
    private static final long[] INTEGERS = {
        0, 1, -1, 2, 127, 128, -128, -129, 255, 32767, 65535, Integer.MAX_VALUE, Integer.MAX_VALUE - 1, Integer.MIN_VALUE,
        Integer.MIN_VALUE + 1, 1L << 31, 0xffffffffL, Long.MAX_VALUE, Long.MIN_VALUE
    };
    private static final double[] REALS = {
        0.0, -0.0, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, Float.MIN_VALUE,
        Float.MAX_VALUE, 0.5, -0.5, 2.5, 2147483648.0, -2147483649.0, 1e19, 0.49999999999999994
    };

    private static final int TAME_ROUNDS = 90;
    private static final int CREEPING_ROUNDS = 9;

    private enum Bound { FROM, TO, LENGTH }

    private final Runner.Subject subject;
    private final Bound creeper;
    /** The ending of the names of the arrays that shrink. */
    private final String shrinker;
    /** How many steps the bound has crept, or 0 in other rounds. */
    private int creep;
    private final Parameter[] parameters;
    private final String[] names;
    /** Such a method has only plain loops, and can afford long arrays. */
    private final boolean takesSize;
    private long roundSeed;
    private long state;
    private boolean wild;
    private int length;

    Inputs(Runner.Subject subject, Parameter[] parameters, int seed) {
        this.subject = subject;
        this.parameters = parameters;
        names = new String[parameters.length];
        for (int i = 0; i < names.length; i++) names[i] = parameters[i].getName();
        takesSize = Arrays.asList(names).contains("size");
        state = roundSeed = seed;
        creeper = Bound.values()[below(Bound.values().length)];
        shrinker = new String[] {"s", "Too", "Out"}[below(3)];
    }

    Object[] next(int round) {
        boolean mayBeWild = round >= TAME_ROUNDS + CREEPING_ROUNDS;
        creep = mayBeWild ? 0 : Math.max(round - TAME_ROUNDS + 1, 0);
        state = roundSeed;
        roundSeed = bits();
        wild = below(3) == 0 && mayBeWild;
        length = wild && below(3) == 0 ? below(10) : 10 + below(below(4) == 0 ? 160 : 40);
        if (takesSize && length >= 10) length += below(WIDE_LENGTH);
        if (takesSize && mayBeWild && below(ROUNDS_PER_LONG_ONE) == 0) length = LONG_LENGTH + below(40);
        Object[] values = new Object[parameters.length];
        for (int i = 0; i < values.length; i++) {
            state = roundSeed + names[i].hashCode();
            values[i] = valueOf(names[i], parameters[i].getType());
            if (wild && values[i] != null && values[i].getClass().isArray() && below(2) == 0) alias(values, i);
        }
        return values;
    }

    private void alias(Object[] values, int index) {
        for (int earlier = 0; earlier < index; earlier++) {
            if (parameters[earlier].getType() == parameters[index].getType()) values[index] = values[earlier];
        }
    }

    private Object valueOf(String name, Class<?> type) {
        if (type == int.class) return intNamed(name);
        if (type == long.class) return integer();
        if (type == byte.class) return (byte) integer();
        if (type == short.class) return (short) integer();
        if (type == char.class) return (char) integer();
        if (type == float.class) return (float) real();
        if (type == double.class) return real();
        if (type == boolean.class) return name.equals("flag") ? below(2) == 0 : wild;
        if (wild && below(25) == 0) return null;
        if (type == String.class) return text();
        if (type.isArray() && creeper == Bound.LENGTH && creep > 0 && name.endsWith(shrinker)) return array(type, length - creep);
        return type.isArray() ? array(type, wild && below(6) == 0 ? below(length + 9) : length) : subject.newBox(below(100), wild);
    }

    private int intNamed(String name) {
        if (creep > 0 && name.equals("from")) return creeper == Bound.FROM ? 4 - creep : 3;
        if (creep > 0 && name.equals("to")) return length - 4 + (creeper == Bound.TO ? creep : 0);
        if (creep > 0 && name.equals("shift")) return 1;
        if (creep > 0 && name.equals("edge")) return creeper == Bound.FROM ? Integer.MIN_VALUE + 6 - creep : Integer.MAX_VALUE - CREEPING_ROUNDS + creep;
        switch (name) {
            case "from":
                return wild && below(4) == 0 ? below(length + 6) - 3 : 2 + below(3);
            case "to":
                return wild && below(4) == 0 ? below(length + 6) - 3 : length - 3 - below(3);
            case "size":
                return length;
            case "shift":
                return !wild || below(2) == 0 ? below(5) - 2 : below(4) > 0 ? below(41) - 20 : (int) integer();
            case "edge":
                return !wild ? 1000 : below(2) == 0 ? Integer.MAX_VALUE - below(9) : Integer.MIN_VALUE + below(2) * length + below(9) - 3;
            default:
                return (int) integer();
        }
    }

    private String text() {
        char[] characters = new char[length];
        for (int i = 0; i < length; i++) characters[i] = (char) ('a' + below(4));
        if (wild && length > 0) characters[below(length)] = (char) integer();
        return new String(characters);
    }

    private Object array(Class<?> type, int size) {
        Object array = java.lang.reflect.Array.newInstance(type.getComponentType(), type == int[][].class ? 4 : size);
        if (array instanceof int[] ints) for (int i = 0; i < size; i++) ints[i] = (int) element();
        if (array instanceof long[] longs) for (int i = 0; i < size; i++) longs[i] = element();
        if (array instanceof byte[] bytes) for (int i = 0; i < size; i++) bytes[i] = (byte) element();
        if (array instanceof short[] shorts) for (int i = 0; i < size; i++) shorts[i] = (short) element();
        if (array instanceof char[] chars) for (int i = 0; i < size; i++) chars[i] = (char) element();
        if (array instanceof float[] floats) for (int i = 0; i < size; i++) floats[i] = (float) real();
        if (array instanceof double[] doubles) for (int i = 0; i < size; i++) doubles[i] = real();
        if (array instanceof boolean[] booleans) for (int i = 0; i < size; i++) booleans[i] = below(2) == 0;
        if (array instanceof int[][] rows) {
            for (int i = 0; i < rows.length; i++) rows[i] = wild && i > 0 && below(3) == 0 ? rows[i - 1] : (int[]) array(int[].class, size);
        }
        return array;
    }

    private long element() {
        return wild ? integer() : bits();
    }

    private long integer() {
        if (!wild) return 1 + below(9);
        return below(3) == 0 ? INTEGERS[below(INTEGERS.length)] : bits() >> below(64);
    }

    private double real() {
        if (!wild || below(2) == 0) return (below(2000) - 1000) / 7.0;
        return below(4) == 0 ? REALS[below(REALS.length)] : Math.scalb((double) bits(), below(60) - 80);
    }

    private int below(int limit) {
        return (int) ((bits() >>> 32) * limit >>> 32);
    }

    private long bits() {
        long mixed = state += 0x9e3779b97f4a7c15L;
        mixed = (mixed ^ mixed >>> 31) * 0xd6e8feb86659fd93L;
        return mixed ^ mixed >>> 32;
    }

    static int digest(Object value) {
        return Arrays.deepHashCode(new Object[] {value});
    }
}
