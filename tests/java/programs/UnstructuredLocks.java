/** Locking that javac never emits, for long enough to be optimised. */
public class UnstructuredLocks {
    static void attempt(String name, Object lock, Runnable step) {
        int refused = 0;
        for (int i = 0; i < 3000; i++) {
            try {
                step.run();
            } catch (IllegalMonitorStateException error) {
                refused++;
            }
        }
        System.out.println(name + ": refused " + refused + ", held " + Thread.holdsLock(lock));
    }

    public static void main(String[] arguments) {
        Object shared = new Object();
        int held = 0, refused = 0;
        for (int i = 0; i < 20_000; i++) {
            if (Rare.handOverHand(i % 2 == 0 ? shared : new Object(), i % 3 == 0 ? shared : new Object())) held++;
            try {
                Rare.unlockUnheld();
            } catch (IllegalMonitorStateException error) {
                refused++;
            }
        }
        System.out.println(held + " " + refused + " " + Thread.holdsLock(shared));

        Object outer = new Object();
        attempt("returning", shared, () -> Rare.keepLock(shared));
        attempt("throwing", shared, () -> Rare.throwWithLock(shared));
        attempt("giving up the method's lock for a while", Rare.class, Rare::pauseOwnLock);
        attempt("giving it up for good", Rare.class, Rare::dropOwnLock);
        for (int exits = 2; exits <= 4; exits++) {
            int count = exits;
            attempt(count + " exits for 3 entries", shared, () -> Rare.lockRepeatedly(shared, 3, count));
        }
        synchronized (outer) {
            attempt("giving up a caller's lock", outer, () -> Rare.borrowLock(outer));
            attempt("in the place of one's own", shared, () -> Rare.unlockOther(shared, outer));
        }
    }
}
