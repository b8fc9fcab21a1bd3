/** Locking that javac never emits, for long enough to be optimised. */
public class UnstructuredLocks {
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
    }
}
