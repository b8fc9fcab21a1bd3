// flags: -Xmx12m
/** Linking and compiling are the VM's own work, so code that allocates nothing runs for the first time in a full heap. */
public class FirstCallsInFullHeap {
    interface Shape {
        int sides();

        default int corners() { return sides(); }
    }

    /** Loaded early, but not verified or initialised. */
    static class Unit {
        static int length = Math.abs(-1);
    }

    static class Square implements Shape {
        int side = 3;

        public int sides() { return 4; }

        int area() { return side * side; }

        synchronized int perimeter() { return sides() * side; }
    }

    static Object[] ballast;

    static void fill() {
        for (int size = 1 << 16; size > 0; size >>= 4) {
            try {
                while (true) ballast = new Object[] {ballast, new byte[size]};
            } catch (OutOfMemoryError expected) {
                // Smaller pieces may still fit.
            }
        }
    }

    static int measure(Object object) {
        if (!(object instanceof Shape shape)) return 0;
        return shape.corners() + ((Square) shape).area() + ((Square) shape).perimeter() + Unit.length;
    }

    public static void main(String[] arguments) throws InterruptedException {
        Object square = new Square();
        Class<?>[] loaded = {Shape.class, Unit.class, Math.class};
        // On another thread, so that this one is left with no room of its own.
        Thread filler = new Thread(FirstCallsInFullHeap::fill);
        filler.start();
        filler.join();
        int result = measure(square);
        ballast = null;
        System.out.println(result);
    }
}
