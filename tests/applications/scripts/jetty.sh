# debian: libjetty9-java
# A servlet container on a loopback port of its own, under requests from the JDK's client.
cat > Site.java <<'END'
import java.io.IOException;
import java.net.*;
import java.net.http.*;
import java.util.stream.IntStream;
import javax.servlet.http.*;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.servlet.ServletContextHandler;

public class Site extends HttpServlet {
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.getWriter().print("x".repeat(Integer.parseInt(request.getParameter("size"))));
    }

    public static void main(String[] arguments) throws Exception {
        Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        new ServletContextHandler(server, "/").addServlet(Site.class, "/page");
        server.start();
        HttpClient client = HttpClient.newHttpClient();
        System.out.println(IntStream.range(0, 400).parallel().map(size -> {
            HttpRequest request = HttpRequest.newBuilder(server.getURI().resolve("page?size=" + 100 * size)).build();
            return client.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join().body().length();
        }).sum());
        server.stop();
    }
}
END
java -cp "$(printf '/usr/share/java/%s.jar:' servlet-api jetty9-{server,servlet,security,http,io,util})" Site.java
