package org.cubetiler.use.export.terrain;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.Ramp;
import org.cubetiler.pyramid.colour.ScreenColours;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.export.job.Export;
import org.cubetiler.use.export.job.ExportRun;
import org.cubetiler.use.export.job.FileCount;
import org.cubetiler.use.export.job.Focus;
import org.cubetiler.use.export.job.FolderJob;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.job.TiledFolder;
import org.cubetiler.use.export.mesh.Meshopt;
import org.cubetiler.use.export.mesh.OrientedBox;
import org.cubetiler.use.export.mesh.Vector3;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.Terrain;

/**
 * 3D Tiles 1.1 terrain. Its quadtree is the pyramid's, but goes on until a mesh has a segment for
 * each texel. It is made from the leaves up, as a tile's error and box depend on those below.
 */
public final class TerrainExport implements Export, TiledFolder<TileAddress> {
  private static final long serialVersionUID = 1;

  private static final String ELLIPSOID = "3DTILES_ellipsoid";

  /** A texel of a mesh takes about as long as twenty of a build. */
  private static final double TEXEL_COST = 20;

  private final ExportRequest request;

  public TerrainExport(ExportRequest request) {
    this.request = request;
    Bands bands = request.encoding().bands();
    request.require(
        bands.count() == 1 && bands.palette().isEmpty(),
        "needs one band of heights in metres, not "
            + bands.describe()
            + "; export a pyramid of heights, and give this one as --imagery");
    Terrain.requireBody(request);
    if (request.maxError() != null) {
      Terrain.requireHeights(request);
      new MeshScales(request).requireReachableError();
      Meshopt.requireLibrary();
    }
  }

  /** The depth of the deepest meshes. */
  private int leafDepth() {
    Pyramid imagery = request.imagery();
    return Math.max(
        TerrainTree.depthOfHeights(request, request.levelOrFinest()),
        imagery != null && request.level() == null
            ? TerrainTree.depthOfImagery(imagery, imagery.settings().maxLevel())
            : 0);
  }

  @Override
  public List<String> warnings() {
    return Terrain.meshWarnings(request.manifest());
  }

  private double texelsInMesh() {
    return Math.pow(TerrainTree.segments(request), 2);
  }

  @Override
  public String describe() {
    int levels = leafDepth() + 1;
    return "a tileset of " + levels + (levels == 1 ? " level" : " levels");
  }

  @Override
  public Optional<Size> estimate(Workers workers) throws IOException {
    double files = FileCount.of(request, this, workers);
    return Optional.of(
        new Size(
            files,
            files
                * (texelsInMesh() * (request.maxError() == null ? 48 : 3)
                    + (request.imagery() == null ? 0 : 20_000))));
  }

  @Override
  public List<String> advice() {
    return List.of("Any web server can host it; give the client its tileset.json.");
  }

  @Override
  public String basis() {
    Pyramid imagery = request.imagery();
    return (imagery == null
            ? Ramp.of(request.manifest()).toString()
            : new ScreenColours(imagery.manifest()).identity())
        + List.of(
            leafDepth(),
            request.levelOrFinest(),
            request.manifest().evenLevel(),
            imagery == null ? 0 : imagery.settings().maxLevel());
  }

  @Override
  public String shape() {
    return request.pyramids().stream()
        .flatMap(read -> read.manifest().layers().stream())
        .filter(layer -> layer.credit() != null)
        .map(layer -> layer.credit() + layer.bounds())
        .toList()
        .toString();
  }

  @Override
  public Outcome write(ExportRun run) throws IOException {
    return FolderJob.write(run, this, TEXEL_COST * texelsInMesh() + Load.REQUEST);
  }

  @Override
  public Quadtree<TileAddress> tree(TileReader tiles) {
    return new TerrainTree(request, tiles, leafDepth());
  }

  @Override
  public TiledFolder.Writer<TileAddress> writer(TileReader tiles) {
    return new TerrainTileset(request, tiles, leafDepth());
  }

  @Override
  public String firstFile(List<JsonNode> roots, Focus focus) {
    request.require(
        !roots.isEmpty(),
        "found too little data for one triangle; build with a higher --max-level");
    List<JsonNode> faces = roots.stream().map(face -> face.path(TerrainTileset.TILE)).toList();
    OrientedBox box =
        OrientedBox.around(
            faces.stream().flatMap(face -> OrientedBox.of(face).corners().stream()).toList(),
            Vector3.AXES,
            0);
    Body body = request.body();
    // The root has nothing to draw, so its error is the whole body.
    ObjectNode root = box.toTile(2 * body.equatorialRadius());
    root.putArray("children").addAll(faces);
    ObjectNode tileset = TerrainTileset.around(root);
    if (!body.isSameAs(Body.EARTH)) {
      tileset.putArray("extensionsUsed").add(ELLIPSOID);
      tileset
          .putObject("extensions")
          .putObject(ELLIPSOID)
          .put(
              "body",
              body.name().substring(0, 1).toUpperCase(Locale.ROOT) + body.name().substring(1))
          .putArray("radii")
          .add(body.equatorialRadius())
          .add(body.equatorialRadius())
          .add(body.polarRadius());
    }
    tileset.putObject("extras").set("view", focus.toView(body));
    return tileset.toString();
  }
}
