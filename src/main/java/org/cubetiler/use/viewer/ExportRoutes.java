package org.cubetiler.use.viewer;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.codec.ByteSourceStream;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.WebType;
import org.jspecify.annotations.Nullable;

/** Serves an export's files to pages of any origin, as a well set-up store would. */
public final class ExportRoutes implements WebServer.Routes {
  /** No part begins with a dot or an underscore, so none leads out, or to a checkpoint. */
  private static final Pattern PATH = Pattern.compile("(?:/[A-Za-z0-9][-\\w.]{0,99}){1,8}");

  private static final Pattern RANGE =
      Pattern.compile("bytes=(?:(\\d{1,18})-(\\d{0,18})|-(\\d{1,18}))");

  private final ServedExport export;

  public ExportRoutes(ServedExport export) {
    this.export = export;
  }

  @Override
  public Response answer(HttpExchange request) throws IOException {
    Response response =
        switch (request.getRequestMethod()) {
          case "GET", "HEAD" -> get(request);
          case "OPTIONS" ->
              Response.text(204, "")
                  .with("Access-Control-Allow-Methods", "GET, HEAD")
                  .with("Access-Control-Allow-Headers", "*");
          default -> Response.text(405, "Only GET is served.");
        };
    return response
        .with("Access-Control-Allow-Origin", "*")
        .with("Access-Control-Expose-Headers", "Content-Range, Content-Encoding, ETag")
        .with("Cross-Origin-Resource-Policy", "cross-origin");
  }

  private Response get(HttpExchange request) throws IOException {
    String path = String.valueOf(request.getRequestURI().getPath());
    String server = "http://" + request.getRequestHeaders().getFirst("Host") + "/";
    if (path.equals("/")) {
      return ClientPage.of(export);
    }
    boolean map = export.entry().equals(ServedExport.TILE_JSON);
    if (map && path.equals("/" + export.entry()) && export.json() instanceof ObjectNode json) {
      // The stored address is relative, which most clients cannot use, or is that of another host.
      ObjectNode absolute = json.deepCopy();
      absolute
          .putArray("tiles")
          .add(server + json.at("/tiles/0").asText().replaceFirst(".*/(?=\\{z})", ""));
      return Response.json(absolute);
    }
    boolean named =
        export.isArchive() ? path.equals("/" + export.entry()) : PATH.matcher(path).matches();
    Optional<FileInfo> file =
        named && WebType.of(path, new byte[0]).isPresent()
            ? export
                .storage()
                .find(Locations.child(export.folder(), path.substring(1)))
                .filter(found -> !found.folder())
            : Optional.empty();
    if (file.isPresent()) {
      return send(file.get(), request.getRequestHeaders().getFirst("Range"));
    }
    Optional<byte[]> magnified = map ? MagnifiedTiles.find(export, path) : Optional.empty();
    return magnified
        .map(png -> new Response(200, "image/png", png))
        .orElse(Response.text(404, "Not found."));
  }

  /** A range that is not one simple range is ignored, as HTTP allows. */
  private Response send(FileInfo file, @Nullable String range) throws IOException {
    WebType type;
    try (OpenFile open = export.storage().open(file)) {
      type =
          WebType.of(file.name(), file.name().endsWith(".terrain") ? open.head(3) : new byte[0])
              .orElseThrow();
    }
    Matcher asked = RANGE.matcher(String.valueOf(range));
    boolean part = asked.matches();
    long start =
        !part
            ? 0
            : asked.group(1) == null
                ? Math.max(0, file.length() - Long.parseLong(asked.group(3)))
                : Long.parseLong(asked.group(1));
    long end =
        part && asked.group(2) != null && !asked.group(2).isEmpty()
            ? Math.min(file.length(), Long.parseLong(asked.group(2)) + 1)
            : file.length();
    if (part && start >= end) {
      return Response.text(416, "That range is not in the file.")
          .with("Content-Range", "bytes */" + file.length());
    }
    Response response =
        new Response(
            part ? 206 : 200,
            type.contentType(),
            end - start,
            out -> {
              try (OpenFile open = export.storage().open(file)) {
                new ByteSourceStream(open, start, end).transferTo(out);
              }
            });
    if (part) {
      response.with("Content-Range", "bytes " + start + "-" + (end - 1) + "/" + file.length());
    }
    if (type.contentEncoding() != null) {
      response.with("Content-Encoding", type.contentEncoding());
    }
    return response
        .with("Accept-Ranges", "bytes")
        .with("ETag", "\"" + new Digest().add(file.toString()).shortHex() + "\"");
  }
}
