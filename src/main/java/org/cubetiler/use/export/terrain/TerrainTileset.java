package org.cubetiler.use.export.terrain;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.codec.JpegWriter;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.Drape;
import org.cubetiler.pyramid.colour.Ramp;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.export.job.TileFiles;
import org.cubetiler.use.export.job.TiledFolder;
import org.cubetiler.use.export.mesh.OrientedBox;
import org.cubetiler.use.export.mesh.Vector3;
import org.cubetiler.use.export.request.ExportRequest;
import org.jspecify.annotations.Nullable;

/**
 * Writes each node's mesh, and gives its parent its tile. Every fourth level has its tile, with
 * those below, in a tileset file. It serves one thread.
 */
final class TerrainTileset implements TiledFolder.Writer<TileAddress> {
  static final String FOLDER = "tilesets/";
  static final String TILE = "tile";

  /** What shows where the imagery has a gap. */
  private static final int GREY = 128;

  private final Surface.Maker surfaces;
  private final @Nullable Drape drape;
  private final Ramp ramp;
  private final TerrainTree tree;

  TerrainTileset(ExportRequest request, TileReader heights, int leafDepth) {
    this.tree = new TerrainTree(request, heights, leafDepth);
    this.surfaces =
        request.maxError() == null
            ? RegularSurface.maker(heights, tree, request.levelOrFinest())
            : AdaptiveSurface.maker(new NodeHeights(heights, new MeshScales(request)), tree);
    Pyramid imagery = request.imagery();
    this.drape =
        imagery == null ? null : new Drape(TileReader.forWalk(imagery), request.grid().method());
    this.ramp = Ramp.ofHeights(request.manifest());
  }

  static ObjectNode around(ObjectNode root) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.putObject("asset").put("version", "1.1");
    return json.put("geometricError", errorOf(root)).set("root", root.put("refine", "REPLACE"));
  }

  /** The farthest that the finest surface lies from a tile's mesh, in metres. */
  private static double errorOf(JsonNode tile) {
    return tile.path("geometricError").asDouble();
  }

  /**
   * Gives the parent the tile, its quadrant, and its reach: how far from its mesh lies all that is
   * drawn at or below it, skirts included. There is no reach if some of that lies over a hole.
   */
  @Override
  public JsonNode write(TileAddress node, List<JsonNode> children, TileFiles files)
      throws IOException {
    Surface surface = surfaces.of(node);
    List<Vector3> points = new ArrayList<>();
    double error = 0;
    double margin = 0;
    boolean holes = false;
    for (JsonNode child : children) {
      Surface.Apart apart = surface.from(child.path("quadrant").asInt());
      double distance = apart.distance();
      if (apart.beyond() || !child.has("reach")) {
        // Data that this mesh has no triangle for is as wrong as a segment is long.
        holes = true;
        points.addAll(OrientedBox.of(child.path(TILE)).corners());
        distance = Math.max(distance, surface.spacing());
      } else {
        margin = Math.max(margin, distance + child.path("reach").asDouble());
      }
      error = Math.max(error, distance + errorOf(child.path(TILE)));
    }
    Surface.Model model = surface.model(error);
    Surface.Encoder glb = model.glb();
    if (glb == null && children.isEmpty()) {
      return NullNode.instance;
    }
    if (drape != null && !children.isEmpty()) {
      // On flat ground only this makes a client load the sharper images.
      error = Math.max(error, surface.spacing());
    }
    points.addAll(model.points());
    // The extra margin is for rounding, and for the overlap of the edges below.
    OrientedBox box = OrientedBox.around(points, surface.axes(), margin + 1e-3 * surface.spacing());
    ObjectNode tile = box.toTile(error);
    if (glb != null) {
      String path = "meshes/" + node + ".glb";
      files.write(path, glb.encode(imageOf(node), ramp, tree.creditsOf(node)));
      tile.putObject("content").put("uri", "../" + path);
    }
    children.forEach(child -> tile.withArray("/children").add(child.path(TILE)));
    ObjectNode summary =
        JsonNodeFactory.instance.objectNode().put("quadrant", node.x() % 2 + node.y() % 2 * 2);
    if (!holes) {
      summary.put("reach", Math.max(margin, model.skirt()));
    }
    return summary.set(TILE, tree.hasTileset(node) ? writeTileset(node, tile, files) : tile);
  }

  /** Returns a tile that refers to the file. */
  private static ObjectNode writeTileset(TileAddress node, ObjectNode tile, TileFiles files)
      throws IOException {
    String name = node.toString().replace('/', '-') + ".json";
    files.write(FOLDER + name, around(tile).toString().getBytes(StandardCharsets.UTF_8));
    ObjectNode reference = OrientedBox.of(tile).toTile(errorOf(tile));
    reference.putObject("content").put("uri", node.level() == 0 ? FOLDER + name : name);
    return reference;
  }

  private byte @Nullable [] imageOf(TileAddress node) throws IOException {
    return drape == null
        ? null
        : JpegWriter.encodeOver(drape.rgba(node, 0), Drape.SIDE, GREY, TileFormat.DEFAULT_QUALITY);
  }
}
