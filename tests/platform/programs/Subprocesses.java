import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

public class Subprocesses {
    public static void main(String[] args) throws Exception {
        ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-c", "read line; echo $GREETING $line; exit 3");
        builder.environment().put("GREETING", "hello");
        Process shell = builder.start();
        try (var input = shell.outputWriter()) {
            input.write("child\n");
        }
        System.out.println(shell.inputReader().readLine() + " " + shell.waitFor());

        List<Process> pipeline = ProcessBuilder.startPipeline(List.of(new ProcessBuilder("/bin/echo", "piped"), new ProcessBuilder("/bin/cat")));
        System.out.println(pipeline.get(1).inputReader().readLine());

        Process waiting = new ProcessBuilder("/bin/cat").start();
        System.out.println(waiting.toHandle().parent().get().equals(ProcessHandle.current()));
        waiting.toHandle().destroy();
        System.out.println(waiting.onExit().get().exitValue());
        try {
            new ProcessBuilder("/no/such/program").start();
        } catch (IOException e) {
            System.out.println(e.getMessage());
        }

        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        System.out.println(new ProcessBuilder(java, "-Xmx32m", "-version").start().waitFor());
    }
}
