/** Rays cast at spheres with immutable vectors: temporaries that escape analysis can remove. */
public class Vectors {
    private static final int PIXELS = 1400;
    private static final int SPHERES = 16;

    private record Vector(double x, double y, double z) {
        Vector plus(Vector other) { return new Vector(x + other.x, y + other.y, z + other.z); }
        Vector minus(Vector other) { return new Vector(x - other.x, y - other.y, z - other.z); }
        Vector times(double factor) { return new Vector(x * factor, y * factor, z * factor); }
        double dot(Vector other) { return x * other.x + y * other.y + z * other.z; }
        Vector unit() { return times(1 / Math.sqrt(dot(this))); }
    }

    private record Sphere(Vector centre, double radius) {
        double distanceAlong(Vector origin, Vector direction) {
            Vector offset = centre.minus(origin);
            double along = offset.dot(direction);
            double discriminant = along * along - offset.dot(offset) + radius * radius;
            return discriminant < 0 ? Double.POSITIVE_INFINITY : along - Math.sqrt(discriminant);
        }
    }

    public static String run() {
        Sphere[] scene = new Sphere[SPHERES];
        for (int i = 0; i < SPHERES; i++) scene[i] = new Sphere(new Vector(i % 4 - 1.5, i / 4 - 1.5, 4 + i % 3), 0.6);
        Vector eye = new Vector(0, 0, 0);
        Vector light = new Vector(1, 2, -3).unit();
        double brightness = 0;
        for (int row = 0; row < PIXELS; row++) {
            for (int column = 0; column < PIXELS; column++) {
                Vector direction = new Vector(column - PIXELS / 2, row - PIXELS / 2, PIXELS).unit();
                brightness += shade(scene, eye, direction, light);
            }
        }
        return Long.toHexString(Double.doubleToLongBits(brightness));
    }

    private static double shade(Sphere[] scene, Vector eye, Vector direction, Vector light) {
        Sphere nearest = null;
        double least = Double.POSITIVE_INFINITY;
        for (Sphere sphere : scene) {
            double distance = sphere.distanceAlong(eye, direction);
            if (distance < least) {
                least = distance;
                nearest = sphere;
            }
        }
        if (nearest == null) return 0;
        return Math.max(0, eye.plus(direction.times(least)).minus(nearest.centre()).unit().dot(light));
    }
}
