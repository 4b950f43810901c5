package org.cubetiler.use.viewer;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Listens for a browser. On loopback it answers only requests that are addressed to this machine.
 */
public final class WebServer implements AutoCloseable {
  /** What is served. Any thread may ask it. */
  public interface Routes {
    Response answer(HttpExchange request) throws IOException;
  }

  private static final int THREADS = 6;
  private static final Pattern LOOPBACK_NAME =
      Pattern.compile("(?i)(localhost|127(\\.\\d+){3}|\\[[0:]+1])(:\\d+)?");

  private final Routes routes;
  private final Consumer<String> errors;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

  public WebServer(Routes routes, InetSocketAddress address, Consumer<String> errors)
      throws IOException {
    this.routes = routes;
    this.errors = errors;
    this.server = HttpServer.create(address, 0);
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  public String url() {
    String host =
        server.getAddress().getAddress().isAnyLocalAddress()
            ? "localhost"
            : server.getAddress().getAddress().getHostAddress();
    return "http://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + server.getAddress().getPort()
        + "/";
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Response response;
      try {
        response =
            isAddressedHere(exchange)
                ? routes.answer(exchange)
                : Response.text(403, "This server answers only to localhost.");
      } catch (IOException | RuntimeException e) {
        errors.accept(String.valueOf(e.getMessage()));
        response = Response.text(500, "It could not be read; the server's terminal says why.");
      }
      response.send(exchange);
    }
  }

  /**
   * Another site can make its own name lead to loopback, but its requests still carry that name.
   */
  private boolean isAddressedHere(HttpExchange exchange) {
    return !server.getAddress().getAddress().isLoopbackAddress()
        || LOOPBACK_NAME
            .matcher(String.valueOf(exchange.getRequestHeaders().getFirst("Host")))
            .matches();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
