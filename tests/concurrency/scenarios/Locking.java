import java.util.*;
import java.util.concurrent.atomic.*;

/** Locks, identity hashes and biases all live in an object's header, which a collection moves. */
class Locking {
    static final int THREADS = 4, STEPS = 4000, ACCOUNTS = 16, ITEMS = 300;

    static class Account {
        final AtomicInteger hash = new AtomicInteger();
        Thread holder;
        int entries;
        final AtomicInteger visits = new AtomicInteger();

        void checkHash() {
            int now = System.identityHashCode(this), first = hash.compareAndExchange(0, now);
            Round.check(first == 0 || first == now, "an identity hash never changes");
        }

        synchronized void visit(int depth, Random random) throws InterruptedException {
            if (depth > 0) {
                visit(depth - 1, random);
                return;
            }
            if (random.nextInt(500) == 0) wait(1);
            Round.check(holder == null, "a lock has one holder");
            holder = Thread.currentThread();
            int before = entries;
            if (random.nextInt(8) == 0) checkHash();
            if (random.nextInt(8) == 0) Round.garbage = new byte[4000];
            if (random.nextInt(200) == 0) Thread.sleep(0, 1);
            entries = before + 1;
            Round.check(entries == visits.incrementAndGet(), "no update under a lock is lost");
            Round.check(holder == Thread.currentThread() && Thread.holdsLock(this), "a lock stays with its holder");
            holder = null;
        }
    }

    /** Accounts are replaced all the time, so there are always young ones that are unhashed, or biased to their maker. */
    static void shareHeaders() throws Exception {
        AtomicReferenceArray<Account> accounts = new AtomicReferenceArray<>(ACCOUNTS);
        for (int i = 0; i < ACCOUNTS; i++) accounts.set(i, new Account());
        Round.race(THREADS, (index, random) -> {
            for (int step = 0; step < STEPS; step++) {
                int slot = random.nextInt(ACCOUNTS);
                Account account = random.nextInt(20) == 0 ? new Account() : accounts.get(slot);
                if (random.nextInt(10) == 0) account.checkHash();
                account.visit(random.nextInt(100) == 0 ? 70 : random.nextInt(2), random);
                Round.check(!Thread.holdsLock(account), "a lock is given up");
                accounts.set(slot, account);
            }
        });
    }

    /** Each item wakes one taker, so a lost notification hangs. Interrupts arrive in the midst of it. */
    static void handOver() throws Exception {
        Deque<Integer> queue = new ArrayDeque<>();
        AtomicReferenceArray<Thread> takers = new AtomicReferenceArray<>(THREADS);
        AtomicInteger sum = new AtomicInteger();
        Round.race(THREADS, (index, random) -> {
            if (index > 0) takers.set(index, Thread.currentThread());
            for (int item = 0; item < (index == 0 ? (THREADS - 1) * ITEMS : ITEMS); item++) {
                if (index > 0) {
                    sum.addAndGet(take(queue));
                    continue;
                }
                synchronized (queue) {
                    queue.add(1);
                    queue.notify();
                }
                Thread taker = takers.get(random.nextInt(THREADS));
                if (taker != null && random.nextInt(4) == 0) taker.interrupt();
                if (random.nextInt(50) == 0) Thread.sleep(0, 1);
            }
        });
        Round.check(sum.get() == (THREADS - 1) * ITEMS && queue.isEmpty(), "every item is taken once");
    }

    static int take(Deque<Integer> queue) {
        synchronized (queue) {
            while (queue.isEmpty()) {
                try {
                    queue.wait();
                } catch (InterruptedException e) {
                    Round.check(Thread.holdsLock(queue), "an interrupted waiter has its lock back");
                }
            }
            return queue.remove();
        }
    }

    static void run() throws Exception {
        shareHeaders();
        handOver();
    }
}
