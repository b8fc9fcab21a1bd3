/**
 * Calls between pieces of optimised code, whose callee then goes out of use in each way: a guard fails, a class is
 * loaded that it did not expect, and a collection frees it.
 */
public class DirectCalls {
    private static final int ROUNDS = 30_000;

    static class Shape {
        int corners() { return 3; }
    }

    static class Square extends Shape {
        @Override int corners() { return 4; }
    }

    /** Recursion keeps it from being inlined whole. */
    static int count(Shape shape, int depth, int rare) {
        if (rare == 1) return -depth;
        return depth == 0 ? shape.corners() : count(shape, depth - 1, rare) + shape.corners();
    }

    static int call(Shape shape, int rare) {
        return count(shape, 6, rare);
    }

    static long repeat(Shape shape, int rare) {
        long sum = 0;
        for (int i = 0; i < ROUNDS; i++) sum += call(shape, rare);
        return sum;
    }

    public static void main(String[] arguments) throws Exception {
        Shape triangle = new Shape();
        System.out.println(repeat(triangle, 0));
        // A full collection also relinks.
        System.gc();
        System.out.println(repeat(triangle, 0));
        System.out.println(repeat(triangle, 1));
        System.out.println(repeat(triangle, 0));
        System.gc();
        Shape square = (Shape) Class.forName("DirectCalls$Square").getDeclaredConstructor().newInstance();
        System.out.println(call(square, 0));
        System.gc();
        System.out.println(repeat(square, 0) + " " + repeat(triangle, 0));
    }
}
