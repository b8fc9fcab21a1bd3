/** Prints the system properties that its arguments name, or else some on which every JVM of one JDK agrees. */
public class Settings {
    static final String[] COMMON = {
        "java.version", "java.specification.version", "java.vm.specification.version", "java.class.version",
        "sun.java.command", "os.name", "os.arch", "file.encoding",
    };

    public static void main(String[] arguments) {
        for (String name : arguments.length == 0 ? COMMON : arguments) {
            System.out.println(name.concat("=").concat(String.valueOf(System.getProperty(name))));
        }
    }
}
