import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.*;
import java.net.http.*;

public class Loopback {
    public static void main(String[] args) throws Exception {
        InetAddress loopback = InetAddress.getByName("127.0.0.1");
        HttpServer server = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
        server.createContext("/echo", exchange -> {
            byte[] body = (exchange.getRequestMethod() + " " + new String(exchange.getRequestBody().readAllBytes())).getBytes();
            exchange.sendResponseHeaders(200, body.length);
            try (var output = exchange.getResponseBody()) {
                output.write(body);
            }
        });
        server.start();
        URI echo = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/echo");
        System.out.println(new String(echo.toURL().openStream().readAllBytes()));
        HttpClient client = HttpClient.newHttpClient();
        HttpRequest post = HttpRequest.newBuilder(echo).POST(HttpRequest.BodyPublishers.ofString("ping")).build();
        System.out.println(client.sendAsync(post, HttpResponse.BodyHandlers.ofString()).get().body());
        System.out.println(client.send(HttpRequest.newBuilder(echo.resolve("/absent")).build(), HttpResponse.BodyHandlers.discarding()).statusCode());
        server.stop(0);

        // Closing a socket wakes a thread that is blocked on it, by a signal that the VM must leave alone.
        ServerSocket listener = new ServerSocket(0, 1, loopback);
        Thread acceptor = new Thread(() -> {
            try {
                listener.accept();
            } catch (IOException e) {
                System.out.println(e.getClass());
            }
        });
        acceptor.start();
        Thread.sleep(50);
        listener.close();
        acceptor.join();
    }
}
