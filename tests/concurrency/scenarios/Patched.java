import java.lang.invoke.*;
import java.util.concurrent.atomic.AtomicInteger;

/** One thread breaks, one by one, the assumptions under which the others run optimised code. */
public class Patched implements java.util.function.IntConsumer {
    static final int LAST_STAGE = 4, WARM_CALLS = 300, STEPS = 100;

    static class Shape { int stage() { return 0; } }
    static class Square extends Shape { int stage() { return 1; } }
    static class Circle extends Shape { int stage() { return 2; } }
    static class Tally { int count; }

    static final MutableCallSite SITE = new MutableCallSite(MethodHandles.constant(int.class, 0));
    static final MethodHandle INVOKER = SITE.dynamicInvoker();
    static final AtomicInteger calls = new AtomicInteger();
    static volatile Shape shape = new Shape();
    /** Written after the change that it announces. */
    static volatile int stage;

    /** The tally does not escape, and is locked, so a deoptimisation must make it and lock it. */
    static void work() throws Throwable {
        Tally tally = new Tally();
        synchronized (tally) {
            for (int step = 0; step < STEPS; step++) {
                int announced = stage;
                if (shape.stage() < Math.min(announced, 2)) throw new AssertionError("an overridden method ran");
                if ((int) INVOKER.invokeExact() < announced - 2) throw new AssertionError("an old target ran");
                tally.count += step;
            }
        }
        if (tally.count != STEPS * (STEPS - 1) / 2) throw new AssertionError("a frame was rebuilt wrongly");
    }

    static void advance(int next) throws Exception {
        if (next <= 2) {
            String name = next == 1 ? "Patched$Square" : "Patched$Circle";
            shape = (Shape) Class.forName(name).getDeclaredConstructor().newInstance();
        } else {
            SITE.setTarget(MethodHandles.constant(int.class, next - 2));
            MutableCallSite.syncAll(new MutableCallSite[] {SITE});
        }
        stage = next;
    }

    public void accept(int index) {
        try {
            while (stage < LAST_STAGE) {
                work();
                calls.incrementAndGet();
                if (index > 0) continue;
                Thread.sleep(2);
                if (calls.get() < WARM_CALLS) continue;
                calls.set(0);
                advance(stage + 1);
            }
            work();
        } catch (Throwable e) {
            throw new AssertionError(e);
        }
    }
}
