import java.security.AccessControlContext;
import java.security.AccessController;
import java.security.Permission;
import java.security.Permissions;
import java.security.Policy;
import java.security.PrivilegedAction;
import java.security.ProtectionDomain;
import java.util.function.Function;
import java.util.function.Supplier;

/** Access-control contexts. This class may do anything, and its copies nothing. */
@SuppressWarnings("removal")
public class AccessControl {
    static final Permission GUARDED = new RuntimePermission("guarded");

    public static class Untrusted implements Function<Supplier<?>, Object> {
        public Object apply(Supplier<?> action) { return action.get(); }
    }

    static String check() {
        try {
            AccessController.checkPermission(GUARDED);
            return "allowed";
        } catch (SecurityException refusal) {
            return refusal.getMessage();
        }
    }

    static String checkInNewThread() {
        String[] answer = new String[1];
        Thread thread = new Thread(() -> answer[0] = check());
        thread.start();
        while (thread.isAlive()) Thread.yield();
        return answer[0];
    }

    @SuppressWarnings("unchecked")
    static <T> T copyWithoutPermissions(Class<?> original) throws Exception {
        byte[] bytes = ClassLoader.getSystemResourceAsStream(original.getName() + ".class").readAllBytes();
        ProtectionDomain domain = new ProtectionDomain(null, new Permissions());
        Class<?> copy = new ClassLoader(null) { Class<?> defined = defineClass(null, bytes, 0, bytes.length, domain); }.defined;
        return (T) copy.getConstructor().newInstance();
    }

    public static void main(String[] arguments) throws Exception {
        Function<Supplier<?>, Object> untrusted = copyWithoutPermissions(Untrusted.class);
        Policy.setPolicy(new Policy() {
            public boolean implies(ProtectionDomain domain, Permission permission) { return true; }
        });
        PrivilegedAction<String> action = AccessControl::check;
        System.out.println(check());
        System.out.println(untrusted.apply(AccessControl::check));
        System.out.println(untrusted.apply(() -> AccessController.doPrivileged(action)));
        System.out.println(untrusted.apply(() -> AccessController.doPrivileged(action, null, new RuntimePermission("other"))));
        System.out.println(untrusted.apply(AccessControl::checkInNewThread));
        AccessControlContext captured = (AccessControlContext) untrusted.apply(AccessController::getContext);
        System.out.println(AccessController.doPrivileged(action, captured));
    }
}
