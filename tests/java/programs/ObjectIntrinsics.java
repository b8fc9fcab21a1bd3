import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Clones, buffer accesses and reachability fences, often enough to be optimised. */
public class ObjectIntrinsics {
    private static final int ROUNDS = 60_000;

    static class Base implements Cloneable {
        private final long wide;
        volatile byte narrow;

        Base(int seed) {
            wide = seed * 0x100000001L;
            narrow = (byte) seed;
        }

        Base copy() throws CloneNotSupportedException {
            return (Base) super.clone();
        }

        @Override
        public int hashCode() {
            return (int) (wide >> 3) + narrow;
        }
    }

    static class Leaf extends Base {
        char letter;
        double fraction;
        boolean flag;
        Object part;

        Leaf(int seed) {
            super(seed);
            letter = (char) -seed;
            fraction = seed / 7.0;
            flag = seed % 3 == 0;
            part = seed;
        }

        Leaf twin() throws CloneNotSupportedException {
            return (Leaf) super.clone();
        }

        @Override
        public int hashCode() {
            return super.hashCode() + letter + Double.hashCode(fraction) + Boolean.hashCode(flag) + part.hashCode();
        }
    }

    /** Loaded only after `Leaf.twin` has been optimised for a class with no subclass. */
    static class Late extends Leaf {
        int extra;

        Late(int seed) {
            super(seed);
            extra = seed;
        }

        static Leaf make(int seed) {
            return new Late(seed);
        }

        @Override
        public int hashCode() {
            return super.hashCode() ^ extra;
        }
    }

    static final class Unwilling {
        Object copy() throws CloneNotSupportedException {
            return super.clone();
        }
    }

    static Object kept;

    public static void main(String[] arguments) throws CloneNotSupportedException {
        long instances = 0;
        long arrays = 0;
        long buffers = 0;
        ByteBuffer direct = ByteBuffer.allocateDirect(16).order(ByteOrder.LITTLE_ENDIAN);
        byte[] bytes = new byte[16];
        for (int round = 0; round < ROUNDS; round++) {
            instances = 31 * instances + cloneInstances(round < ROUNDS - 9 ? new Leaf(round) : Late.make(round), round);
            arrays = 31 * arrays + cloneArrays(round % 2 == 0 ? new Object[] {round} : new String[] {"a", "b"}, round);
            buffers = 31 * buffers + writeThrough(ByteBuffer.wrap(bytes), bytes, direct, round);
            if (!survives(round % 20_000 == 1 || round == ROUNDS - 1)) System.out.println("lost in round " + round);
        }
        System.out.println(instances + " " + arrays + " " + buffers);
    }

    private static long cloneInstances(Leaf leaf, int seed) throws CloneNotSupportedException {
        Leaf twin = leaf.twin();
        twin.letter++;
        Base local = new Leaf(seed).copy();
        kept = seed % 5 == 0 ? twin : new Base(seed).copy();
        long hash = leaf.hashCode() + 3L * twin.hashCode() + 5L * local.hashCode() + 7L * kept.hashCode();
        if (seed % 1000 != 0) return hash;
        try {
            return new Unwilling().copy().hashCode();
        } catch (CloneNotSupportedException refusal) {
            return hash + refusal.getMessage().hashCode();
        }
    }

    private static long cloneArrays(Object[] objects, int seed) {
        long[] longs = new long[seed % 11];
        Arrays.fill(longs, seed);
        long[] copy = longs.clone();
        if (longs.length > 0) longs[0] = -1;
        Object[] same = objects.clone();
        long hash = Arrays.hashCode(copy) + Arrays.hashCode(same) + (same instanceof String[] ? 1 : 0);
        return hash + Thread.State.values()[seed % 6].ordinal();
    }

    private static boolean survives(boolean collects) {
        Object fenced = new Object();
        WeakReference<Object> weak = new WeakReference<>(fenced);
        if (collects) System.gc();
        boolean isAlive = !weak.refersTo(null);
        Reference.reachabilityFence(fenced);
        return isAlive;
    }

    /** An element that was read before must be read again after a buffer has written over it. */
    private static long writeThrough(ByteBuffer wrapper, byte[] bytes, ByteBuffer direct, int seed) {
        long sum = 0;
        direct.clear();
        for (int i = 0; i < 4; i++) {
            sum += bytes[3];
            wrapper.putInt(0, seed + i);
            sum = 3 * sum + bytes[3];
            bytes[2]++;
            direct.putInt(wrapper.getInt(0));
        }
        return sum + direct.getLong(5) + direct.position();
    }
}
