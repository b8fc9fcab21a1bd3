/** Instance, static and volatile fields of every kind, inherited and hidden, with stores that may alias. */
public class Fields {
    static class Base {
        byte aByte;
        long aLong;
        boolean aBoolean;
        Object aReference;
        int hidden = 1;
    }

    static class Derived extends Base implements Cloneable {
        char aChar;
        double aDouble;
        short aShort;
        float aFloat;
        int hidden = 2;
        volatile long volatileLong;
        volatile byte volatileByte;
        volatile Object volatileReference;

        Derived copy() throws CloneNotSupportedException {
            return (Derived) clone();
        }
    }

    static boolean staticBoolean;
    static byte staticByte;
    static char staticChar;
    static short staticShort;
    static long staticLong;
    static float staticFloat;
    static volatile double staticDouble;
    static Derived staticReference;

    static void write(Derived object, int value) {
        staticBoolean = object.aBoolean = value < 0;
        staticByte = object.volatileByte = object.aByte = (byte) value;
        staticChar = object.aChar = (char) value;
        staticShort = object.aShort = (short) (value >> 3);
        staticLong = object.volatileLong = object.aLong = value * 0x10001L;
        staticFloat = object.aFloat = value / 3f;
        staticDouble = object.aDouble = value / 7.0;
        object.volatileReference = object.aReference = staticReference = object;
        object.hidden += value;
        ((Base) object).hidden -= value;
    }

    static long read(Derived object) {
        long sum = (object.aBoolean ? 1 : 0) + object.aByte + object.aChar + object.aShort + object.aLong;
        sum = sum * 31 + (long) object.aFloat + (long) object.aDouble + object.volatileByte + object.volatileLong;
        sum = sum * 31 + (staticBoolean ? 1 : 0) + staticByte + staticChar + staticShort + staticLong;
        sum = sum * 31 + (long) staticFloat + (long) staticDouble + object.hidden * 3L + ((Base) object).hidden;
        return object.aReference == staticReference && object.volatileReference == staticReference ? sum : -sum;
    }

    static long aliased(Base first, Base second) {
        first.aLong = 1;
        long before = first.aLong;
        for (int i = 0; i < 3; i++) second.aLong += first.aLong;
        return before * 100 + first.aLong;
    }

    public static void main(String[] arguments) throws CloneNotSupportedException {
        System.out.println(read(new Derived()));
        long values = 0;
        long aliases = 0;
        for (int i = 0; i < 200_000; i++) {
            Derived object = new Derived();
            write(object, i * 0x9E3779B9);
            Derived copy = object.copy();
            values += read(object) + read(copy);
            aliases += aliased(object, i % 3 == 0 ? object : copy);
        }
        System.out.println(values);
        System.out.println(aliases);
    }
}
