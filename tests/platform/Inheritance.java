import java.nio.file.*;
import java.util.stream.Stream;

public class Inheritance {
    static String wordOf(String file, String label, int index) throws Exception {
        return Files.lines(Path.of(file)).filter(line -> line.startsWith(label)).findFirst().get().split("\\s+")[index];
    }

    public static void main(String[] arguments) throws Exception {
        long blocked = Long.parseUnsignedLong(wordOf("/proc/thread-self/status", "SigBlk", 1), 16);
        Stream<String> names = Stream.of("HUP", "INT", "ILL", "BUS", "FPE", "USR1", "SEGV", "TERM");
        System.out.println(arguments[0].equals("files")
            ? wordOf("/proc/self/limits", "Max open files", 3)
            : names.filter(name -> (blocked >> new sun.misc.Signal(name).getNumber() - 1 & 1) != 0).toList());
    }
}
