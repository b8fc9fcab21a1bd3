import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.zip.Checksum;

/** The superclass of every random program: the classes, fields and helpers that it may use. */
public class World implements Runner.Subject {
    interface Shape {
        int area(int scale);

        default long weight() {
            return area(2) + 1L;
        }
    }

    static class Box implements Shape {
        int intField;
        long longField;
        byte byteField;
        short shortField;
        char charField;
        float floatField;
        double doubleField;
        boolean booleanField;
        volatile int volatileField;
        final int finalField;
        Box next;

        Box(int seed) {
            intField = seed;
            byteField = (byte) seed;
            finalField = seed + 1;
        }

        int mix(int value) {
            return intField + value;
        }

        int peek() {
            return intField;
        }

        synchronized int bump(int by) {
            return intField += by;
        }

        public int area(int scale) {
            return byteField * scale;
        }

        @Override
        public int hashCode() {
            return (int) digest(this);
        }

        @Override
        public String toString() {
            return getClass().getName() + "#" + digest(this);
        }
    }

    static class Odd extends Box {
        Odd(int seed) {
            super(seed);
        }

        int mix(int value) {
            return longField-- > 0 ? value : ~value;
        }
    }

    /** Like the classes after it, this is loaded only when optimised code has assumed that there is no such class. */
    static class Rare extends Box {
        Rare(int seed) {
            super(seed);
        }

        synchronized int mix(int value) {
            return 60 / (value & 7);
        }

        int peek() {
            return shortField++;
        }

        static Box make(int seed) {
            return new Rare(seed);
        }
    }

    static class Late extends Odd {
        Late(int seed) {
            super(seed);
        }

        public int area(int scale) {
            shared = this;
            return scale - 3;
        }

        public long weight() {
            return intStatic++;
        }

        static Box make(int seed) {
            return new Late(seed);
        }
    }

    record Square(int side) implements Shape {
        public int area(int scale) {
            return side * side * scale;
        }

        static Shape make(int side) {
            return new Square(side);
        }
    }

    static class Lazy {
        static int value = ++intStatic + (shared.intField += 3);
    }

    static class Failure extends RuntimeException {
        final Box box;

        Failure(Box box) {
            super(null, null, false, false);
            this.box = box;
        }
    }

    /** Fields of a constant object, which an optimiser would like to take for constants. */
    static final class Settings {
        final int intFinal;
        final long longFinal;
        final Box boxFinal;
        final int[] arrayFinal;
        int rarelyWritten = 4;

        Settings(int seed) {
            intFinal = seed;
            longFinal = seed * 5L;
            boxFinal = new Box(seed);
            arrayFinal = new int[] {1, 2, 3, 4, 5, 6, 7, 8};
        }
    }

    static final Settings SETTINGS = new Settings(3);
    static final int[] TABLE = new int[200];
    /** It soon is old, so a store into it or into one of its boxes needs a barrier. */
    static final Box[] SHELF = {new Box(1), new Box(2), new Odd(3), new Box(4)};
    static Box shared = new Box(1);
    static Object garbage;
    static int intStatic = 1;
    static long longStatic;
    static byte byteStatic;
    static short shortStatic;
    static char charStatic;
    static float floatStatic;
    static double doubleStatic;

    /** Writes a final field of the settings, by reflection, a method handle or Unsafe. */
    static void rewrite(int field, int way, int value) {
        try {
            Field target = Settings.class.getDeclaredField(new String[] {"intFinal", "longFinal", "boxFinal", "arrayFinal"}[field]);
            Object boxed = new Object[] {value, (long) value, new Box(value), new int[6 + (value & 7)]}[field];
            target.setAccessible(true);
            if (way == 0) target.set(SETTINGS, boxed);
            else if (way == 1) MethodHandles.lookup().unreflectSetter(target).invoke(SETTINGS, boxed);
            else rewriteUnsafely(target, boxed);
        } catch (Throwable failure) {
            throw new AssertionError(failure);
        }
    }

    private static void rewriteUnsafely(Field target, Object boxed) throws ReflectiveOperationException {
        Field instance = sun.misc.Unsafe.class.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        var unsafe = (sun.misc.Unsafe) instance.get(null);
        long offset = unsafe.objectFieldOffset(target);
        if (boxed instanceof Integer value) unsafe.putInt(SETTINGS, offset, value);
        else if (boxed instanceof Long value) unsafe.putLong(SETTINGS, offset, value);
        else unsafe.putObject(SETTINGS, offset, boxed);
    }

    /** Makes it likely that a small eden is collected here. */
    static void churn() {
        garbage = new long[300];
    }

    static int raise(Box box) {
        throw new Failure(box);
    }

    static String cut(String text) {
        return text.length() > 90 ? text.substring(text.length() - 50) : text;
    }

    static int check(Checksum checksum, byte[] bytes, int from, int to) {
        checksum.update(bytes, from, to - from);
        return (int) checksum.getValue();
    }

    /** All NaNs give the same bits. */
    static long bits(double value) {
        return Double.doubleToLongBits(value);
    }

    static long digest(Box box) {
        if (box == null) return 5;
        long integers = box.intField + box.longField * 3 + box.byteField * 5 + box.shortField * 7 + box.charField * 11 + box.volatileField;
        return integers + bits(box.floatField) + bits(box.doubleField) * 3 + (box.booleanField ? 17 : 0) + (box.next == null ? 0 : box.next.intField);
    }

    public Object newBox(int choice, boolean wild) {
        if (!wild || choice < 40) return new Box(choice);
        return choice < 55 ? shared : choice < 70 ? new Odd(choice) : choice < 90 ? Rare.make(choice) : Late.make(choice);
    }

    public long digestState() {
        long sum = intStatic + longStatic + byteStatic + shortStatic + charStatic + bits(floatStatic) + bits(doubleStatic);
        for (Box box : SHELF) sum = sum * 31 + digest(box);
        return sum + digest(shared) + digest(SETTINGS.boxFinal) + java.util.Arrays.hashCode(TABLE) + (Thread.holdsLock(shared) ? 1 : 0);
    }
}
