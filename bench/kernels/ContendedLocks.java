import java.util.concurrent.locks.ReentrantLock;

/** Four threads that move money between a few accounts under monitors, and count under one ReentrantLock. */
public class ContendedLocks {
    private static final int THREADS = 4;
    private static final int ACCOUNTS = 4;
    private static final int TRANSFERS = 250_000;

    private static final class Account {
        private long balance;

        synchronized void add(long amount) { balance += amount; }
    }

    private final Account[] accounts = new Account[ACCOUNTS];
    private final ReentrantLock ledger = new ReentrantLock();
    private long turnover;

    public static String run() throws InterruptedException {
        ContendedLocks bank = new ContendedLocks();
        for (int i = 0; i < ACCOUNTS; i++) bank.accounts[i] = new Account();
        Thread[] threads = new Thread[THREADS];
        for (int i = 0; i < THREADS; i++) {
            int seed = i;
            threads[i] = new Thread(() -> bank.transfer(seed));
            threads[i].start();
        }
        for (Thread thread : threads) thread.join();
        long checksum = bank.turnover;
        for (Account account : bank.accounts) checksum = 31 * checksum + account.balance;
        return Long.toString(checksum);
    }

    private void transfer(int seed) {
        for (int i = 0; i < TRANSFERS; i++) {
            seed = seed * 1664525 + 1013904223;
            int amount = seed >>> 24;
            accounts[(seed >>> 8) % ACCOUNTS].add(-amount);
            accounts[(seed >>> 16) % ACCOUNTS].add(amount);
            ledger.lock();
            try {
                turnover += amount;
            } finally {
                ledger.unlock();
            }
        }
    }
}
