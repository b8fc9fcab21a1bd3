import java.nio.file.*;
import java.util.concurrent.FutureTask;

/** What the kernel calls a thread, which is what `top -H` shows. */
public class ThreadNames {
    static String ownName() throws Exception {
        return Files.readString(Path.of("/proc/thread-self/comm")).trim();
    }

    public static void main(String[] args) throws Exception {
        System.out.println(ownName());
        for (String name : new String[] {"worker", "a name that is too long", "a\u0436\u0436\u0436\u0436\u0436\u0436\u0436\u0436"}) {
            FutureTask<String> task = new FutureTask<>(ThreadNames::ownName);
            new Thread(task, name).start();
            Thread.currentThread().setName(name);
            System.out.println(task.get() + ", " + ownName());
        }
    }
}
