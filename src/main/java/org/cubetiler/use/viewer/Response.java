package org.cubetiler.use.viewer;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.cubetiler.base.files.FileStore;

/** An answer to a browser. */
public final class Response {
  static final Response NO_DATA = text(204, "");

  private final int status;
  private final long length;
  private final FileStore.Content body;
  private final Map<String, String> headers = new HashMap<>();

  Response(int status, String type, long length, FileStore.Content body) {
    this.status = status;
    this.length = length;
    this.body = body;
    headers.put("Content-Type", type);
    headers.put("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'");
    headers.put("X-Content-Type-Options", "nosniff");
    headers.put("Cross-Origin-Resource-Policy", "same-origin");
    // The next server on this port may have other data.
    headers.put("Cache-Control", "no-store");
  }

  Response(int status, String type, byte[] body) {
    this(status, type, body.length, out -> out.write(body));
  }

  static Response text(int status, String text) {
    return new Response(status, "text/plain; charset=utf-8", text.getBytes(StandardCharsets.UTF_8));
  }

  static Response json(JsonNode json) {
    return new Response(200, "application/json", json.toString().getBytes(StandardCharsets.UTF_8));
  }

  Response with(String header, String value) {
    headers.put(header, value);
    return this;
  }

  void send(HttpExchange exchange) throws IOException {
    headers.forEach(exchange.getResponseHeaders()::set);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    if (head) {
      exchange.getResponseHeaders().set("Content-Length", Long.toString(length));
    }
    exchange.sendResponseHeaders(status, head || length == 0 ? -1 : length);
    if (!head && length > 0) {
      body.writeTo(exchange.getResponseBody());
    }
  }
}
