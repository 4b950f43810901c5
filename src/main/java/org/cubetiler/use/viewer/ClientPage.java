package org.cubetiler.use.viewer;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * The page that shows an export in its client. It is one file with relative addresses, so a copy
 * beside the export works on any web server.
 */
final class ClientPage {
  private ClientPage() {}

  static Response of(ServedExport export) throws IOException {
    String script = export.client() + ".js";
    // What URL encoding leaves is text in an attribute.
    String source = URLEncoder.encode(export.entry(), StandardCharsets.UTF_8).replace("+", "%20");
    String html =
        read(export.client() + ".html")
            .replace("SOURCE", source)
            .replace(" src=\"" + script + "\">", ">\n" + read(script).indent(6) + "    ");
    return new Response(200, "text/html; charset=utf-8", html.getBytes(StandardCharsets.UTF_8))
        .with("Content-Security-Policy", "frame-ancestors 'none'");
  }

  private static String read(String name) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(ClientPage.class.getResourceAsStream("clients/" + name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
