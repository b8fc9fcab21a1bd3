import java.lang.invoke.*;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.*;

/** Pairs of results that the memory model forbids. The two threads meet often, so that they are on the same cells. */
class Litmus {
    static final int CELLS = 20_000, CELLS_BETWEEN_MEETINGS = 500;
    static final VarHandle X, Y;

    static {
        try {
            X = MethodHandles.lookup().findVarHandle(Cell.class, "x", int.class);
            Y = MethodHandles.lookup().findVarHandle(Cell.class, "y", int.class);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    record Frozen(int[] values) {}

    static class Cell {
        int x, y;
        volatile int left, right;
        Frozen frozen;
    }

    static void forbid(String name, int first, int second, ToIntFunction<Cell> one, ToIntFunction<Cell> other) throws Exception {
        Cell[] cells = new Cell[CELLS];
        for (int i = 0; i < CELLS; i++) cells[i] = new Cell();
        int[][] results = new int[2][CELLS];
        AtomicInteger arrivals = new AtomicInteger();
        Round.race(2, (index, random) -> {
            ToIntFunction<Cell> actor = index == 0 ? one : other;
            for (int i = 0; i < CELLS; i++) {
                if (i % CELLS_BETWEEN_MEETINGS == 0) meet(arrivals, 2 * (i / CELLS_BETWEEN_MEETINGS + 1));
                results[index][i] = actor.applyAsInt(cells[i]);
            }
        });
        for (int i = 0; i < CELLS; i++) Round.check(results[0][i] != first || results[1][i] != second, name);
    }

    static void meet(AtomicInteger arrivals, int count) {
        arrivals.incrementAndGet();
        for (int spins = 0; arrivals.get() < count; spins++) if (spins > 20_000) java.util.concurrent.locks.LockSupport.parkNanos(1);
    }

    static void run() throws Exception {
        forbid("a volatile store precedes a later load", 0, 0,
            c -> { c.left = 1; return c.right; },
            c -> { c.right = 1; return c.left; });
        forbid("so does one through a handle", 0, 0,
            c -> { X.setVolatile(c, 1); return (int) Y.getVolatile(c); },
            c -> { Y.setVolatile(c, 1); return (int) X.getVolatile(c); });
        forbid("so does one before a fence", 0, 0,
            c -> { c.x = 1; VarHandle.fullFence(); return c.y; },
            c -> { c.y = 1; VarHandle.fullFence(); return c.x; });
        forbid("a load precedes a later volatile store", 1, 1,
            c -> { int seen = c.x; c.right = 1; return seen; },
            c -> { int seen = c.right; c.x = 1; return seen; });
        forbid("an acquiring load sees what came before the release", 0, 1,
            c -> { c.x = 1; Y.setRelease(c, 1); return 0; },
            c -> { int early = c.x; return (int) Y.getAcquire(c) == 1 && c.x == 0 ? 1 + early : 0; });
        forbid("a variable does not go back in time", 0, 1,
            c -> { X.setOpaque(c, 1); return 0; },
            c -> (int) X.getOpaque(c) - (int) X.getOpaque(c));
        forbid("one exchange wins", 1, 1, c -> X.compareAndSet(c, 0, 1) ? 1 : 0, c -> X.compareAndSet(c, 0, 2) ? 1 : 0);
        forbid("a lock orders its holders", 0, 0,
            c -> { synchronized (c) { c.x = 1; } synchronized (c) { return c.y; } },
            c -> { synchronized (c) { c.y = 1; } synchronized (c) { return c.x; } });
        forbid("what a final field reaches is complete", 0, 0,
            c -> { c.frozen = new Frozen(new int[] {1}); return 0; },
            c -> { Frozen seen = c.frozen; return seen == null ? 1 : seen.values[0]; });
    }
}
