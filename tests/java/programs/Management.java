import com.sun.management.GarbageCollectionNotificationInfo;
import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.*;
import java.util.*;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import javax.management.NotificationEmitter;
import javax.management.openmbean.CompositeData;

/** The figures differ from VM to VM, so this prints how they move and relate. */
public class Management {
    static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    static byte[] ballast;

    static class LoadedLate {}

    public static void main(String[] args) throws Exception {
        runtime();
        memory();
        notifications();
        thresholds();
        threads();
        deadlocks();
        flags();
    }

    static void show(String what, Object value) {
        System.out.println(what + ": " + value);
    }

    static void runtime() throws Exception {
        RuntimeMXBean runtime = ManagementFactory.getRuntimeMXBean();
        show("pid", runtime.getName().startsWith(ProcessHandle.current().pid() + "@"));
        show("start and uptime", Math.abs(System.currentTimeMillis() - runtime.getStartTime() - runtime.getUptime()) < 5000);
        show("arguments", runtime.getInputArguments().contains("-Xmx256m"));

        ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
        long loaded = classes.getTotalLoadedClassCount();
        Class.forName("Management$LoadedLate");
        show("classes", loaded > 400 && classes.getTotalLoadedClassCount() > loaded);
        show("compilation", ManagementFactory.getCompilationMXBean().getTotalCompilationTime() >= 0);

        var system = (UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
        show("system", system.getName() + " " + (system.getProcessCpuTime() > 0) + " " + (system.getOpenFileDescriptorCount() > 2));
    }

    static long collections() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream().mapToLong(each -> each.getCollectionCount()).sum();
    }

    static void memory() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        long collections = collections();
        memory.gc();
        show("collections", collections() > collections);
        long used = memory.getHeapMemoryUsage().getUsed();
        var threads = (com.sun.management.ThreadMXBean) THREADS;
        long allocated = threads.getCurrentThreadAllocatedBytes();
        ballast = new byte[20 << 20];
        show("megabytes allocated", (threads.getCurrentThreadAllocatedBytes() - allocated) >> 20);
        show("heap grows", memory.getHeapMemoryUsage().getUsed() - used >= 19 << 20);
        show("maximum", memory.getHeapMemoryUsage().getMax() == Runtime.getRuntime().maxMemory());
        show("outside the heap", memory.getNonHeapMemoryUsage().getUsed() > 0);
        ballast = null;
        memory.gc();
        long peak = 0;
        for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
            if (pool.getType() == MemoryType.HEAP) peak += pool.getPeakUsage().getUsed();
            if (pool.getMemoryManagerNames().length == 0) show("unmanaged", pool.getName());
        }
        show("peak", peak >= 20 << 20);
        var last = ManagementFactory.getPlatformMXBeans(com.sun.management.GarbageCollectorMXBean.class).stream()
            .map(each -> each.getLastGcInfo()).filter(Objects::nonNull).findAny().get();
        show("last collection", last.getId() > 0 && last.getEndTime() >= last.getStartTime());
    }

    static void notifications() throws Exception {
        CompletableFuture<String> notice = new CompletableFuture<>();
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            ((NotificationEmitter) collector).addNotificationListener((notification, handback) -> {
                var about = GarbageCollectionNotificationInfo.from((CompositeData) notification.getUserData());
                if (about.getGcCause().equals("System.gc()")) notice.complete(about.getGcAction());
            }, null, null);
        }
        collectUntil(notice::isDone);
        show("notified", notice.get());
    }

    static void thresholds() throws Exception {
        Set<String> warnings = new ConcurrentSkipListSet<>();
        ((NotificationEmitter) ManagementFactory.getMemoryMXBean()).addNotificationListener((notification, handback) -> {
            var about = MemoryNotificationInfo.from((CompositeData) notification.getUserData());
            warnings.add(notification.getType() + " " + (about.getUsage().getUsed() >= 30 << 20));
        }, null, null);
        MemoryPoolMXBean pool = ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(each -> each.getType() == MemoryType.HEAP && each.isUsageThresholdSupported()).findAny().get();
        pool.setUsageThreshold(30 << 20);
        pool.setCollectionUsageThreshold(30 << 20);
        ballast = new byte[40 << 20];
        long repeats = pool.getCollectionUsageThresholdCount();
        collectUntil(() -> warnings.size() >= 2 && pool.getCollectionUsageThresholdCount() > repeats + 1);
        long crossings = pool.getUsageThresholdCount();
        collectUntil(() -> pool.getCollectionUsageThresholdCount() > repeats + 3);
        show("warnings", warnings + ", and further crossings: " + (pool.getUsageThresholdCount() - crossings));
        ballast = null;
        collectUntil(() -> !pool.isUsageThresholdExceeded() && !pool.isCollectionUsageThresholdExceeded());
    }

    static void collectUntil(BooleanSupplier isDone) throws InterruptedException {
        while (!isDone.getAsBoolean()) {
            System.gc();
            Thread.sleep(20);
        }
    }

    static Thread start(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    static void await(CountDownLatch latch) {
        try {
            latch.await();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    static void threads() throws Exception {
        long started = THREADS.getTotalStartedThreadCount();
        int live = THREADS.getThreadCount();
        THREADS.setThreadContentionMonitoringEnabled(true);
        StringBuilder lock = new StringBuilder();
        Thread blocked;
        synchronized (lock) {
            blocked = start("blocked", () -> {
                synchronized (lock) {
                    lock.append('x');
                }
            });
            while (blocked.getState() != Thread.State.BLOCKED) Thread.sleep(1);
            ThreadInfo info = THREADS.getThreadInfo(blocked.getId(), 1);
            show("blocked", info.getThreadState() + " on " + info.getLockInfo().getClassName() + " of " + info.getLockOwnerName());
            show("frames", info.getStackTrace().length + " " + info.getStackTrace()[0].getClassName());
            show("counts", info.getBlockedCount() > 0 && info.getBlockedTime() >= 0);
            ThreadInfo own = THREADS.getThreadInfo(new long[] {Thread.currentThread().getId()}, true, true)[0];
            show("held", Arrays.stream(own.getLockedMonitors()).map(LockInfo::getClassName).toList());
            show("threads", THREADS.getThreadCount() - live + " " + (THREADS.getTotalStartedThreadCount() > started));
        }
        blocked.join();
        show("ended", THREADS.getThreadInfo(blocked.getId()) + " " + (THREADS.getPeakThreadCount() > live));
        long before = THREADS.getCurrentThreadCpuTime();
        while (THREADS.getThreadCpuTime(Thread.currentThread().getId()) == before) Thread.onSpinWait();
        show("processor time", before > 0 && THREADS.getCurrentThreadUserTime() >= 0);
    }

    static void deadlocks() throws Exception {
        show("no deadlock", THREADS.findDeadlockedThreads());
        Object monitor = new Object();
        ReentrantLock lock = new ReentrantLock();
        CountDownLatch bothHoldOne = new CountDownLatch(2);
        start("monitor first", () -> {
            synchronized (monitor) {
                bothHoldOne.countDown();
                await(bothHoldOne);
                lock.lock();
            }
        });
        start("lock first", () -> {
            lock.lock();
            bothHoldOne.countDown();
            await(bothHoldOne);
            synchronized (monitor) {
                lock.unlock();
            }
        });
        while (THREADS.findDeadlockedThreads() == null) Thread.sleep(1);
        Set<String> lines = new TreeSet<>();
        for (ThreadInfo info : THREADS.getThreadInfo(THREADS.findDeadlockedThreads(), true, true)) {
            lines.add(info.getThreadName() + " waits for " + info.getLockOwnerName() + ", holding "
                + info.getLockedMonitors().length + " and " + info.getLockedSynchronizers().length);
        }
        show("deadlock", lines);
        show("of monitors alone", THREADS.findMonitorDeadlockedThreads());
        show("dump", Arrays.stream(THREADS.dumpAllThreads(true, true)).anyMatch(info -> info.getThreadName().equals("main")));
    }

    static void flags() {
        HotSpotDiagnosticMXBean diagnostics = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        show("flag", diagnostics.getVMOption("MaxHeapSize"));
        try {
            diagnostics.getVMOption("Nonsense");
        } catch (IllegalArgumentException e) {
            show("unknown flag", e.getMessage());
        }
    }
}
