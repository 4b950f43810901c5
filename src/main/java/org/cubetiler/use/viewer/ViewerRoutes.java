package org.cubetiler.use.viewer;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TileAddress;

/** Serves the page and a scene. No path of a request is ever taken as that of a file. */
public final class ViewerRoutes implements WebServer.Routes {
  private static final int MAX_DEPTH = 28;
  private static final Pattern NODE =
      Pattern.compile("/(relief|imagery)/(" + TileAddress.PATTERN + ")");
  private static final String NUMBER = "(-?\\d{1,3}(?:\\.\\d{1,20})?)";
  private static final Pattern PLACE = Pattern.compile("/sample/" + NUMBER + "/" + NUMBER);
  private final Scene scene;
  private final JsonNode description;

  public ViewerRoutes(Scene scene) throws IOException {
    this.scene = scene;
    this.description = scene.describe();
  }

  @Override
  public Response answer(HttpExchange exchange) throws IOException {
    if (!exchange.getRequestMethod().matches("GET|HEAD")) {
      return Response.text(405, "Only GET is served.");
    }
    String path = String.valueOf(exchange.getRequestURI().getRawPath());
    Matcher node = NODE.matcher(path);
    Matcher place = PLACE.matcher(path);
    if (node.matches()) {
      TileAddress tile = TileAddress.parse(node.group(2));
      if (tile.level() <= MAX_DEPTH && Math.max(tile.x(), tile.y()) < 1 << tile.level()) {
        boolean relief = node.group(1).equals("relief");
        Optional<byte[]> bytes = relief ? scene.relief(tile) : scene.imagery(tile);
        return bytes.isEmpty()
            ? Response.NO_DATA
            : new Response(200, relief ? "application/octet-stream" : "image/png", bytes.get())
                .with("Tile-Level", String.valueOf(scene.levelOf(tile)));
      }
    }
    if (place.matches() && Math.abs(Double.parseDouble(place.group(2))) <= 90) {
      return Response.json(
          scene.sample(
              new LonLat(Double.parseDouble(place.group(1)), Double.parseDouble(place.group(2)))));
    }
    return path.equals("/scene.json")
        ? Response.json(description)
        : PageFiles.find(path).orElse(Response.text(404, "Not found."));
  }
}
