package org.cubetiler.use.export.terrain;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.ownership.OutputKind;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.TileIndex;
import org.cubetiler.use.export.job.FolderJob;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.job.TileFiles;
import org.cubetiler.use.export.job.TiledFolder;
import org.cubetiler.use.export.mesh.Meshopt;
import org.cubetiler.use.export.mesh.Vector3;
import org.cubetiler.use.export.request.Export;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.Terrain;

/**
 * 3D Tiles 1.1 terrain. Its quadtree is the pyramid's, but goes on until a mesh has a segment for
 * each texel. It is made from the leaves up, as a tile's error and box depend on those below.
 */
public final class TerrainExport implements Export, TiledFolder<TileAddress> {
  private static final long serialVersionUID = 1;
  private static final long MAX_MESHES = 200_000_000;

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
    request.requireSize(level -> leaves(level) <= MAX_MESHES, MAX_MESHES + " meshes a level");
  }

  /** The depth of the deepest meshes. */
  private int depthFor(int level) {
    Pyramid imagery = request.imagery();
    boolean draped =
        imagery != null && request.level() == null && level == request.settings().maxLevel();
    return Math.max(
        TerrainTree.depthOfHeights(request, level),
        imagery != null && draped
            ? TerrainTree.depthOfImagery(imagery, imagery.settings().maxLevel())
            : 0);
  }

  /** About how many meshes have no children. */
  private double leaves(int level) {
    Pyramid imagery = request.imagery();
    int least =
        imagery != null && request.level() == null && level == request.settings().maxLevel()
            ? TerrainTree.depthOfImagery(imagery, imagery.manifest().evenLevel())
            : 0;
    return request.manifest().levels().stream()
        .limit(level + 1L)
        .mapToDouble(
            each ->
                Math.scalb(
                    (double) request.manifest().leavesAt(each.level(), level),
                    2
                        * (Math.max(least, TerrainTree.depthOfHeights(request, each.level()))
                            - each.level())))
        .sum();
  }

  @Override
  public List<String> warnings() {
    return Terrain.meshWarnings(request.manifest());
  }

  private double texelsInMesh() {
    return Math.pow(TerrainTree.segments(request), 2);
  }

  @Override
  public double texels() {
    return TEXEL_COST * leaves(request.levelOrFinest()) * texelsInMesh();
  }

  @Override
  public String describe() {
    int levels = depthFor(request.levelOrFinest()) + 1;
    return "a tileset of " + levels + (levels == 1 ? " level" : " levels");
  }

  @Override
  public Optional<Size> estimate() {
    double leaves = leaves(request.levelOrFinest());
    return Optional.of(
        new Size(
            leaves * 4 / 3,
            leaves
                * (texelsInMesh() * (request.maxError() == null ? 65 : 4)
                    + (request.imagery() == null ? 0 : 25_000))));
  }

  @Override
  public Optional<Size> write(Workers workers) throws IOException {
    return Optional.of(
        new FolderJob<>(request, this, TEXEL_COST * texelsInMesh() + Load.REQUEST).run(workers));
  }

  @Override
  public Quadtree<TileAddress> tree() {
    return new TerrainTree(request, new TileIndex(request.pyramid()));
  }

  @Override
  public TiledFolder.Writer<TileAddress> writer() {
    return new TerrainTileset(request, depthFor(request.levelOrFinest()));
  }

  @Override
  public void finish(List<JsonNode> roots, TileFiles files) throws IOException {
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
    files.write(OutputKind.TILES_3D.firstFile, tileset.toString().getBytes(StandardCharsets.UTF_8));
  }
}
