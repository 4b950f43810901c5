package org.cubetiler.api;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.text.Choices;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.TexelSample;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.LayerSummary;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.StoredTile;
import org.cubetiler.tiling.spark.SparkVersion;

/**
 * A pyramid of either layout, open for reading. It holds no file open, and any thread may use it.
 */
public final class CubePyramid {
  private final Pyramid pyramid;
  private final TileReader tiles;

  CubePyramid(Pyramid pyramid) {
    this.pyramid = pyramid;
    this.tiles = new TileReader(pyramid);
  }

  /** Opens the pyramid in a local folder, or at a URI that Hadoop's own settings reach. */
  public static CubePyramid open(String location) throws IOException {
    return open(location, Map.of());
  }

  /**
   * Opens a pyramid with Hadoop settings, such as {@code fs.s3a.endpoint}. It needs no Spark
   * session.
   */
  public static CubePyramid open(String location, Map<String, String> hadoopSettings)
      throws IOException {
    return ApiFailures.translating(
        () -> {
          SparkVersion.requireSupported();
          return new CubePyramid(Pyramid.open(new Storage(hadoopSettings), Locations.of(location)));
        });
  }

  /** Returns the cube mapping, as {@link PyramidBuilder#method} takes it. */
  public String method() {
    return pyramid.settings().grid().method().toString();
  }

  /** Returns the texels along a tile's side, without its border. */
  public int tileSize() {
    return pyramid.settings().grid().tileSize();
  }

  /** Returns how many of its neighbours' texels each tile has on each side. */
  public int border() {
    return pyramid.settings().border();
  }

  /** Returns the finest level. Level L has 2^L × 2^L tiles a face. */
  public int maxLevel() {
    return pyramid.settings().maxLevel();
  }

  /** Returns whether the pyramid is deep only where its layers are fine. */
  public boolean isAdaptive() {
    return pyramid.manifest().isAdaptive();
  }

  /**
   * Returns the names of its layers, from the bottom up; none if it was built from plain inputs.
   */
  public List<String> layers() {
    return pyramid.manifest().layers().stream().map(LayerSummary::name).toList();
  }

  /** Returns the number of values in a texel. */
  public int bands() {
    return pyramid.settings().encoding().bands().count();
  }

  /**
   * Reads a tile, and checks it against its checksum. It is empty if there is no data under it, or
   * if a leaf lies above it.
   *
   * @param face {@code px}, {@code nx}, {@code py}, {@code ny}, {@code pz} or {@code nz}
   * @param x from 0, to the right
   * @param y from 0, down
   */
  public Optional<Tile> tile(String face, int level, int x, int y) throws IOException {
    return ApiFailures.translating(
        () -> {
          pyramid.settings().requireLevel(level);
          if (Math.min(x, y) < 0 || Math.max(x, y) >= 1 << level) {
            throw new BadInputException("level " + level + " has no tile at " + x + ", " + y);
          }
          Optional<StoredTile> row =
              tiles.index().find(new TileAddress(Choices.parse(Face.class, face), level, x, y));
          if (row.isEmpty()) {
            return Optional.empty();
          }
          byte[] file = pyramid.readBytes(row.get());
          return Optional.of(
              new Tile(
                  file, pyramid.decode(row.get(), file), tileSize(), border(), row.get().leaf()));
        });
  }

  /** Returns the finest texel that holds a place, given in degrees east and north. */
  public Texel sample(double lon, double lat) throws IOException {
    return sample(lon, lat, maxLevel());
  }

  /**
   * Returns the deepest texel that holds a place, no deeper than a level. Recent tiles are kept, so
   * nearby calls are cheap.
   */
  public Texel sample(double lon, double lat, int level) throws IOException {
    return ApiFailures.translating(
        () -> {
          pyramid.settings().requireLevel(level);
          if (!(Math.abs(lat) <= 90) || !Double.isFinite(lon)) {
            throw new BadInputException("longitude " + lon + ", latitude " + lat + " is no place");
          }
          TexelSample sample = tiles.sample(new LonLat(lon, lat), level);
          Cell texel = sample.texel();
          return new Texel(
              texel.face().label(),
              sample.tile().level(),
              texel.column(),
              texel.row(),
              sample.solidAngle(),
              sample.values());
        });
  }

  /**
   * Writes an export on a session, or brings it up to date. The output is reached with the settings
   * that this pyramid was opened with.
   *
   * @throws OutputInUseException if another run holds the output
   */
  public ExportResult export(ExportBuilder export, SparkSession session) throws IOException {
    return ApiFailures.translating(
        () -> {
          try (SessionRun run = SessionRun.on(session)) {
            return run.export(export.options, pyramid);
          }
        });
  }
}
