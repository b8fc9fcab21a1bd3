/** Gravitating bodies, stepped with Euler's method: double fields and square roots. */
public class NBody {
    private static final int BODIES = 24;
    private static final int STEPS = 40_000;
    private static final double TIME_STEP = 0.001;
    private static final double SOFTENING = 0.01;

    private static final class Body {
        double x, y, z;
        double speedX, speedY, speedZ;
        final double mass;

        Body(int index) {
            x = index % 3;
            y = index / 3 % 3;
            z = index / 9;
            speedX = 0.1 * (y - 1);
            speedY = 0.1 * (1 - x);
            mass = 1 + index % 5 * 0.25;
        }
    }

    public static String run() {
        Body[] bodies = new Body[BODIES];
        for (int i = 0; i < BODIES; i++) bodies[i] = new Body(i);
        for (int step = 0; step < STEPS; step++) advance(bodies);
        double checksum = 0;
        for (Body body : bodies) checksum += body.x + body.y + body.z;
        return Long.toHexString(Double.doubleToLongBits(checksum));
    }

    private static void advance(Body[] bodies) {
        for (int i = 0; i < bodies.length; i++) {
            for (int j = i + 1; j < bodies.length; j++) attract(bodies[i], bodies[j]);
        }
        for (Body body : bodies) {
            body.x += TIME_STEP * body.speedX;
            body.y += TIME_STEP * body.speedY;
            body.z += TIME_STEP * body.speedZ;
        }
    }

    private static void attract(Body first, Body second) {
        double x = first.x - second.x;
        double y = first.y - second.y;
        double z = first.z - second.z;
        double squared = x * x + y * y + z * z + SOFTENING;
        double pull = TIME_STEP / (squared * Math.sqrt(squared));
        first.speedX -= x * second.mass * pull;
        first.speedY -= y * second.mass * pull;
        first.speedZ -= z * second.mass * pull;
        second.speedX += x * first.mass * pull;
        second.speedY += y * first.mass * pull;
        second.speedZ += z * first.mass * pull;
    }
}
