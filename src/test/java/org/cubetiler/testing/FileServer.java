package org.cubetiler.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** A web server on loopback for a folder, which can be slow, faulty, signed and without ranges. */
public final class FileServer implements AutoCloseable {
  private static final String PASSWORD = "not-a-secret";

  static {
    // Otherwise each small answer waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  /** Returns true if it has answered, and the folder is not to. */
  public interface Hook {
    boolean answer(HttpExchange exchange) throws IOException;
  }

  /** Each request's path. */
  public final List<String> requests = Collections.synchronizedList(new ArrayList<>());

  public volatile Hook hook = exchange -> false;
  public volatile boolean ranges = true;

  /** The header by which versions differ: ETag, Last-Modified, or none. */
  public volatile String validator = "ETag";

  /** The query without which a file is denied; null for none. */
  public volatile String signature;

  public volatile long delayMillis;

  /** The share of requests that get a 429, a 503, a redirect or a cut connection. */
  public volatile double faults;

  private final Path folder;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Random random = new Random(25);

  public FileServer(Path folder) throws IOException {
    this(folder, HttpServer.create());
  }

  private FileServer(Path folder, HttpServer server) throws IOException {
    this.folder = folder;
    this.server = server;
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 512);
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  /** With a new certificate, which is left in a key store. */
  public static FileServer withTls(Path folder, Path keyStore) throws Exception {
    Tool.run(
        Tool.java().resolveSibling("keytool"),
        "-genkeypair -keyalg EC -alias test -dname CN=test -ext san=ip:127.0.0.1 -storepass",
        PASSWORD,
        "-keystore",
        keyStore);
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(
        KeyStore.getInstance(keyStore.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(new HttpsConfigurator(context));
    return new FileServer(folder, server);
  }

  /** The Java options of a process that trusts such a key store. */
  public static String trusting(Path keyStore) {
    return "-Djavax.net.ssl.trustStore="
        + keyStore
        + " -Djavax.net.ssl.trustStorePassword="
        + PASSWORD;
  }

  /** The address of a path, with the signature. */
  public String address(String path) {
    return (server instanceof HttpsServer ? "https" : "http")
        + "://127.0.0.1:"
        + server.getAddress().getPort()
        + "/"
        + path
        + (signature == null ? "" : (path.contains("?") ? "&" : "?") + signature);
  }

  /** Answers /search with pages of items for the folder's TIFFs, as a STAC API does. */
  public String search(int perPage) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder)) {
      files = all.filter(file -> file.toString().endsWith(".tif")).sorted().toList();
    }
    hook =
        exchange -> {
          if (!exchange.getRequestURI().getPath().equals("/search")) {
            return false;
          }
          int first =
              Integer.parseInt(
                  exchange.getRequestURI().getQuery().replaceFirst("from=(\\d+).*", "$1"));
          List<String> items =
              files.stream()
                  .skip(first)
                  .limit(perPage)
                  .map(
                      file ->
                          Stac.item(
                              address(folder.relativize(file).toString()), "2020-01-01T00:00:00Z"))
                  .toList();
          return send(
              exchange,
              200,
              Stac.page(
                  items,
                  first + perPage < files.size()
                      ? address("search?from=" + (first + perPage))
                      : ""));
        };
    return address("search?from=0");
  }

  /** Returns true, for a hook. */
  public static boolean send(HttpExchange exchange, int status, String body) throws IOException {
    byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
    exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
    exchange.getResponseBody().write(bytes);
    return true;
  }

  public static boolean redirect(HttpExchange exchange, String to) throws IOException {
    exchange.getResponseHeaders().set("Location", to);
    return send(exchange, 302, "");
  }

  private void handle(HttpExchange exchange) throws IOException {
    URI asked = exchange.getRequestURI();
    requests.add(asked.getPath());
    LockSupport.parkNanos(delayMillis * 1_000_000);
    int fault = random.nextDouble() < faults ? random.nextInt(4) : -1;
    String query = Objects.requireNonNullElse(asked.getRawQuery(), "");
    if (fault == 0 || fault == 1) {
      exchange.getResponseHeaders().set("Retry-After", "0");
      send(exchange, fault == 0 ? 429 : 503, "busy");
    } else if (fault == 2) {
      redirect(exchange, asked.toString());
    } else if (signature != null && !query.endsWith(signature)) {
      send(exchange, 403, "denied: " + query);
    } else if (!hook.answer(exchange)) {
      serve(exchange, folder.resolve(asked.getPath().substring(1)), fault == 3);
    }
    exchange.close();
  }

  private void serve(HttpExchange exchange, Path file, boolean cut) throws IOException {
    if (!Files.isRegularFile(file)) {
      send(exchange, 404, "<html>not here</html>");
      return;
    }
    byte[] bytes = Files.readAllBytes(file);
    if (!validator.equals("none")) {
      exchange
          .getResponseHeaders()
          .set(
              validator,
              validator.equals("ETag")
                  ? "\"" + Arrays.hashCode(bytes) + "\""
                  : DateTimeFormatter.RFC_1123_DATE_TIME.format(
                      Files.getLastModifiedTime(file).toInstant().atOffset(ZoneOffset.UTC)));
    }
    Matcher range =
        Pattern.compile("bytes=(\\d+)-(\\d+)")
            .matcher(String.valueOf(exchange.getRequestHeaders().getFirst("Range")));
    boolean partial = ranges && range.matches();
    int first = partial ? Integer.parseInt(range.group(1)) : 0;
    int end = partial ? Math.min(bytes.length, Integer.parseInt(range.group(2)) + 1) : bytes.length;
    if (partial && first >= end) {
      send(exchange, 416, "");
      return;
    }
    if (partial) {
      exchange
          .getResponseHeaders()
          .set("Content-Range", "bytes " + first + "-" + (end - 1) + "/" + bytes.length);
    }
    exchange.sendResponseHeaders(partial ? 206 : 200, end - first);
    exchange.getResponseBody().write(bytes, first, (end - first) / (cut ? 2 : 1));
    exchange.getResponseBody().flush();
    if (cut) {
      throw new IOException("the server closes the connection of a handler that fails");
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
