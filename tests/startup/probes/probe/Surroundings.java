package probe;

import java.io.*;
import java.lang.management.ManagementFactory;
import java.lang.ref.Cleaner;
import java.lang.reflect.Proxy;
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.*;
import java.security.Security;
import java.text.DecimalFormatSymbols;
import java.time.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.logging.LogManager;
import java.util.stream.*;

/** Prints, a line each, whatever the class library learns from the process that it starts in. */
public class Surroundings {
    private static final String HOME = System.getProperty("java.home");
    private static final String ACCENTED = "\u00e9\u0436";
    private static final String ABOUT_THE_VM = "java\\.vm\\.(?!spec).*|sun\\.management\\.compiler";

    public static void main(String[] arguments) throws Exception {
        show("properties", Surroundings::properties);
        counters();
        show("arguments", () -> List.of(arguments));
        files();
        process();
        textAndTime();
        resources();
        modules();
        loaders();
        services();
        show("properties set since", Surroundings::properties);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook ran")));
    }

    private static void show(String name, Callable<Object> probe) {
        Object value;
        try {
            value = probe.call();
        } catch (Throwable thrown) {
            value = thrown.getClass().getName();
        }
        StringBuilder line = new StringBuilder(name).append(": ");
        for (char unit : String.valueOf(value).replace(HOME, "HOME").toCharArray()) {
            if (unit < 127) line.append(unit);
            else line.append('<').append(Integer.toHexString(unit)).append('>');
        }
        System.out.println(line);
    }

    private static String properties() {
        return new TreeMap<>(System.getProperties()).entrySet().stream()
            .filter(entry -> !entry.getKey().toString().matches(ABOUT_THE_VM))
            .map(entry -> "\n  " + entry)
            .collect(Collectors.joining());
    }

    /** An earlier run would have moved these on. */
    private static void counters() {
        Thread main = Thread.currentThread();
        show("main thread", () -> List.of(main, main.getId(), main.isDaemon(), main.getState(), main.isInterrupted()));
        show("first thread", () -> new Thread().getName());
        show("first pool", () -> Executors.defaultThreadFactory().newThread(() -> {}).getName());
        show("first proxy", () -> proxyOf(Runnable.class).getClass().getName());
        show("threads", () -> List.of(Thread.activeCount(), main.getThreadGroup().getParent().activeGroupCount()));
        show("handler", Thread::getDefaultUncaughtExceptionHandler);
        show("stack", () -> List.of(new Throwable().getStackTrace()));
    }

    private static Object proxyOf(Class<?> type) {
        return Proxy.newProxyInstance(Surroundings.class.getClassLoader(), new Class<?>[] {type}, (a, b, c) -> null);
    }

    private static void files() {
        show("folder", () -> List.of(new File("").getAbsolutePath(), new File(".").getCanonicalPath()));
        show("path", () -> List.of(Path.of("").toAbsolutePath(), Path.of(".").toRealPath(), Path.of("x").toUri()));
        show("listed", () -> new TreeSet<>(List.of(new File(".").list())));
        show("listed as paths", () -> Files.list(Path.of(".")).sorted().toList());
        show("read", () -> new BufferedReader(new FileReader("note")).readLine());
        show("read by path", () -> Files.readString(Path.of("note")));
        show("accented name", () -> new File(ACCENTED).exists());
        show("accented path", () -> Files.exists(Path.of(ACCENTED)));
        show("temporary file", () -> {
            File file = File.createTempFile("probe", null);
            file.deleteOnExit();
            return file.getParent();
        });
        show("temporary path", () -> {
            Path path = Files.createTempFile(null, null);
            Files.delete(path);
            return path.getParent();
        });
        show("standard input", () -> new String(System.in.readAllBytes()));
        show("console", System::console);
    }

    private static void process() {
        show("environment", () -> new TreeMap<>(System.getenv()));
        show("child", () -> new String(new ProcessBuilder("/usr/bin/env").start().getInputStream().readAllBytes()));
        ProcessHandle self = ProcessHandle.current();
        show("pid", () -> Files.readSymbolicLink(Path.of("/proc/self")).toString().equals("" + self.pid()));
        show("parent", () -> self.parent().get().pid());
        show("start time", () -> {
            long started = ManagementFactory.getRuntimeMXBean().getStartTime();
            long uptime = ManagementFactory.getRuntimeMXBean().getUptime();
            long notBefore = Files.getLastModifiedTime(Path.of("note")).toMillis();
            return started >= notBefore && uptime >= 0 && uptime <= System.currentTimeMillis() - notBefore;
        });
        show("VM arguments", () -> ManagementFactory.getRuntimeMXBean().getInputArguments());
    }

    private static void textAndTime() {
        show("charset", () -> List.of(Charset.defaultCharset(), Arrays.toString(ACCENTED.getBytes())));
        show("writer", () -> new OutputStreamWriter(OutputStream.nullOutputStream()).getEncoding());
        System.out.println("printed " + ACCENTED);
        System.err.println("printed " + ACCENTED);
        show("lines", () -> Arrays.toString((System.lineSeparator() + String.format("%n")).getBytes()));
        show("locales", () -> Stream.of(Locale.Category.values()).map(Locale::getDefault).toList());
        show("locale", () -> List.of(Locale.getDefault().toLanguageTag(), new Locale("he"), "TITLE".toLowerCase()));
        show("number", () -> String.format("%,.2f %d", 1234.5, 7) + DecimalFormatSymbols.getInstance().getCurrency());
        show("zone", () -> List.of(TimeZone.getDefault().getID(), ZoneId.systemDefault(), new Date(0).getHours()));
        show("calendar", () -> List.of(Calendar.getInstance().getFirstDayOfWeek(), String.format("%tB", 1L << 33)));
        show("clock", () -> {
            long before = System.currentTimeMillis();
            long now = Instant.now().toEpochMilli();
            return before <= now && now <= System.currentTimeMillis();
        });
    }

    private static void resources() {
        long limit = Runtime.getRuntime().maxMemory();
        show("processors", () -> List.of(Runtime.getRuntime().availableProcessors(), ForkJoinPool.commonPool().getParallelism()));
        show("common pool", () -> CompletableFuture.supplyAsync(() -> Thread.currentThread().getName()).get());
        show("heap in 32 MB", () -> Math.round(limit / (double) (32 << 20)));
        show("direct buffer of 40 MB", () -> ByteBuffer.allocateDirect(40 << 20).capacity());
        show("cached boxes", () -> IntStream.range(0, 2000).filter(n -> Integer.valueOf(n) == Integer.valueOf(n)).count());
    }

    private static void modules() {
        Module self = Surroundings.class.getModule();
        Module base = Object.class.getModule();
        show("module", self::getName);
        show("boot layer", () -> ModuleLayer.boot().modules().stream().map(Module::getName).sorted().toList());
        show("reads", () -> ModuleLayer.boot().modules().stream().filter(self::canRead).count());
        show("opened", () -> base.getPackages().stream().filter(name -> base.isOpen(name, self)).sorted().toList());
        show("exported", () -> base.getPackages().stream().filter(name -> base.isExported(name, self)).count());
        show("accessible", () -> String.class.getDeclaredField("value").trySetAccessible());
        show("SQL", () -> Class.forName("java.sql.Date").getProtectionDomain().getCodeSource().getLocation());
        show("incubator", () -> Class.forName("jdk.incubator.vector.Vector").getModule());
        show("vector", () -> {
            Class<?> ints = Class.forName("jdk.incubator.vector.IntVector");
            var broadcast = ints.getMethod("broadcast", Class.forName("jdk.incubator.vector.VectorSpecies"), int.class);
            return broadcast.invoke(null, ints.getField("SPECIES_128").get(null), 7);
        });
        show("runtime image", () -> Files.exists(Path.of(URI.create("jrt:/java.base/java/lang/Object.class"))));
        show("resource", () -> Object.class.getResourceAsStream("Object.class").readAllBytes().length);
    }

    private static void loaders() {
        ClassLoader system = ClassLoader.getSystemClassLoader();
        show("system loader", () -> List.of(system.getClass(), system == Thread.currentThread().getContextClassLoader()));
        show("own loader", () -> Surroundings.class.getClassLoader().getName());
        show("own source", () -> Surroundings.class.getProtectionDomain().getCodeSource().getLocation());
        show("packages", () -> Stream.of(system.getDefinedPackages()).map(Package::getName).sorted().toList());
        show("roots", () -> Collections.list(system.getResources("")));
        show("note", () -> system.getResource("note"));
        show("assertions", () -> Stream.of(Surroundings.class, HashMap.class, Path.class).map(Class::desiredAssertionStatus).toList());
        show("assert", () -> {
            assert false;
            return "skipped";
        });
    }

    private static void services() {
        show("security manager", () -> System.getSecurityManager() != null);
        show("security", () -> List.of(Security.getProviders()) + Security.getProperty("probe"));
        show("serial filter", ObjectInputFilter.Config::getSerialFilter);
        show("logging", () -> LogManager.getLogManager().getProperty(".level"));
        show("loopback", InetAddress::getLoopbackAddress);
        show("URL factory", () -> {
            URL.setURLStreamHandlerFactory(protocol -> null);
            return "set";
        });
        show("cleaner", () -> {
            CountDownLatch cleaned = new CountDownLatch(1);
            Cleaner.create().register(new Object(), cleaned::countDown);
            do System.gc();
            while (!cleaned.await(100, TimeUnit.MILLISECONDS));
            return "ran";
        });
    }

    public static class Loader extends ClassLoader {
        public Loader(ClassLoader parent) {
            super(parent);
        }
    }
}
