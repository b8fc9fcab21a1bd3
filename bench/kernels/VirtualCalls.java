/** Calls with one, two and five receiver classes, through a class and through an interface. */
public class VirtualCalls {
    private static final int SHAPES = 1000;
    private static final int ROUNDS = 10_000;

    private interface Outline {
        int perimeter();
    }

    private abstract static class Shape implements Outline {
        final int size;

        Shape(int size) {
            this.size = size;
        }

        abstract int area();
    }

    private static final class Square extends Shape {
        Square(int size) { super(size); }
        int area() { return size * size; }
        public int perimeter() { return 4 * size; }
    }

    private static final class Triangle extends Shape {
        Triangle(int size) { super(size); }
        int area() { return size * size / 2; }
        public int perimeter() { return 3 * size; }
    }

    private static final class Circle extends Shape {
        Circle(int size) { super(size); }
        int area() { return 3 * size * size; }
        public int perimeter() { return 6 * size; }
    }

    private static final class Strip extends Shape {
        Strip(int size) { super(size); }
        int area() { return size; }
        public int perimeter() { return 2 * size + 2; }
    }

    private static final class Dot extends Shape {
        Dot(int size) { super(size); }
        int area() { return 0; }
        public int perimeter() { return 1; }
    }

    private static Shape[] shapes(int classes) {
        Shape[] shapes = new Shape[SHAPES];
        for (int i = 0; i < SHAPES; i++) {
            shapes[i] = switch (i / 3 % classes) {
                case 0 -> new Square(i);
                case 1 -> new Triangle(i);
                case 2 -> new Circle(i);
                case 3 -> new Strip(i);
                default -> new Dot(i);
            };
        }
        return shapes;
    }

    public static String run() {
        Shape[] one = shapes(1);
        Shape[] two = shapes(2);
        Shape[] five = shapes(5);
        long checksum = 0;
        // Each loop is a call site of its own, and so has a profile of its own.
        for (int round = 0; round < ROUNDS; round++) {
            for (Shape shape : one) checksum += shape.area();
            for (Shape shape : two) checksum += shape.area();
            for (Shape shape : five) checksum += shape.area();
            for (Outline outline : two) checksum += outline.perimeter();
            for (Outline outline : five) checksum += outline.perimeter();
        }
        return Long.toString(checksum);
    }
}
