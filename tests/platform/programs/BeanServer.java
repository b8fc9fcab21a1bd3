import java.lang.management.ManagementFactory;
import javax.management.*;

/** Reads every attribute of every platform bean, as a monitoring tool does. */
public class BeanServer {
    public static void main(String[] args) throws Exception {
        System.gc();
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        for (ObjectName name : server.queryNames(new ObjectName("java.*:*"), null)) {
            for (MBeanAttributeInfo attribute : server.getMBeanInfo(name).getAttributes()) {
                try {
                    server.getAttribute(name, attribute.getName());
                } catch (RuntimeMBeanException e) {
                    String message = String.valueOf(e.getCause().getMessage());
                    if (!message.contains("not supported")) System.out.println(name + " " + attribute.getName() + ": " + e.getCause());
                }
            }
        }
        System.out.println(server.getAttribute(new ObjectName("java.lang:type=Runtime"), "SpecVersion"));
    }
}
