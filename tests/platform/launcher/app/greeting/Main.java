package greeting;

import java.util.Arrays;

/** Prints what the command line did to it. */
public class Main {
    public static void main(String[] args) throws Exception {
        Class<?> self = Main.class;
        System.out.println("arguments " + Arrays.toString(args) + ", property " + System.getProperty("greeting"));
        System.out.println("module " + self.getModule().getName() + ", boot loader " + (self.getClassLoader() == null));
        System.out.println("version " + self.getPackage().getImplementationVersion() + ", assertions " + self.desiredAssertionStatus());
        System.out.println("open " + String.class.getDeclaredField("value").trySetAccessible());
        System.out.println("resource " + (self.getResource("Main.class") != null));
    }
}
