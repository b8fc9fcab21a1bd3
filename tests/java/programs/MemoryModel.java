import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.IntUnaryOperator;

/** Outcomes that the Java memory model forbids. Each loop runs long enough to be optimised. */
public class MemoryModel {
    static final int ROUNDS = 200_000;

    static class Flags { volatile int left, right; }
    static class Message { int payload; volatile boolean isSent; }
    static class Frozen { final int value; Frozen(int value) { this.value = value; } }

    static Frozen published = new Frozen(1);
    static volatile long wide;
    static volatile boolean isDone;
    static int guarded;

    /** Two threads go through the rounds at once. The result has the sum of their answers for each. */
    static int[] race(IntUnaryOperator first, IntUnaryOperator second) throws InterruptedException {
        int[] sums = new int[ROUNDS], others = new int[ROUNDS];
        Thread other = new Thread(() -> { for (int i = 0; i < ROUNDS; i++) others[i] = second.applyAsInt(i); });
        other.start();
        for (int i = 0; i < ROUNDS; i++) sums[i] = first.applyAsInt(i);
        other.join();
        for (int i = 0; i < ROUNDS; i++) sums[i] += others[i];
        return sums;
    }

    static void forbid(String what, int sum, int[] sums) {
        int count = 0;
        for (int each : sums) if (each == sum) count++;
        System.out.println(what + ": " + count);
    }

    static void storesPrecedeLoads() throws InterruptedException {
        Flags[] flags = new Flags[ROUNDS];
        for (int i = 0; i < ROUNDS; i++) flags[i] = new Flags();
        forbid("neither saw the other's volatile store", 0, race(
            i -> { flags[i].left = 1; return flags[i].right; },
            i -> { flags[i].right = 1; return flags[i].left; }));

        int[] left = new int[ROUNDS], right = new int[ROUNDS];
        forbid("neither saw the other's fenced store", 0, race(
            i -> { left[i] = 1; VarHandle.fullFence(); return right[i]; },
            i -> { right[i] = 1; VarHandle.fullFence(); return left[i]; }));
    }

    static void messagesArriveWhole() throws InterruptedException {
        Message[] messages = new Message[ROUNDS];
        for (int i = 0; i < ROUNDS; i++) messages[i] = new Message();
        forbid("a payload read before the flag was used after it", 1, race(
            i -> { messages[i].payload = 2; messages[i].isSent = true; return 0; },
            i -> {
                Message message = messages[i];
                int early = message.payload;
                return message.isSent && message.payload == 0 ? 1 + early : 0;
            }));
        forbid("a final field was unset", 0, race(i -> { published = new Frozen(1); return 0; }, i -> published.value));
        forbid("a long was torn", 1, race(i -> { wide = -(i & 1); return 0; }, i -> Long.bitCount(wide) == 32 ? 1 : 0));
    }

    static synchronized int increment(int round) { return guarded++; }

    static void loopsSeeStores() throws InterruptedException {
        int[] cell = new int[1];
        Thread spinner = new Thread(() -> {
            while (!isDone) {}
            while ((int) ELEMENT.getOpaque(cell, 0) == 0) {}
        });
        spinner.start();
        Thread.sleep(40);
        isDone = true;
        Thread.sleep(40);
        ELEMENT.setOpaque(cell, 0, 1);
        spinner.join();
        System.out.println("no load was hoisted");
    }

    static final VarHandle ELEMENT = MethodHandles.arrayElementVarHandle(int[].class);

    static class Slow {
        static int value;
        static { for (int i = 0; i < 100; i++) { value++; Thread.yield(); } }
        static int read(int round) { return value == 100 ? 0 : 1; }
    }

    public static void main(String[] arguments) throws InterruptedException {
        storesPrecedeLoads();
        messagesArriveWhole();
        loopsSeeStores();
        forbid("a class was used while another thread initialised it", 1, race(Slow::read, Slow::read));
        race(MemoryModel::increment, MemoryModel::increment);
        System.out.println("increments under a lock: " + guarded);
    }
}
