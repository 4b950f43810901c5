package org.cubetiler.pyramid.query;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.pyramid.store.StoredTile;
import org.cubetiler.pyramid.store.TileIndex;

/** A pyramid's decoded tiles, of which it keeps the last used. Any thread may use it. */
public final class TileReader {
  /** The planes of a tile that was not written. */
  private static final double[][] ABSENT = {};

  private static final int FEW_TEXELS = 4;
  private static final int MIN_TILES = 4;
  private static final int TILES_OF_A_WALK = 48;

  private final Pyramid pyramid;
  private final TileIndex index;

  private final SolidAngles solidAngles;
  private final RecentlyUsed<TileAddress, double[][]> tiles;
  private double[][] spare = ABSENT;
  private int reuses;

  /** Takes one core's share of a quarter of the heap. */
  public TileReader(Pyramid pyramid) {
    this(pyramid, false, Integer.MAX_VALUE);
  }

  /**
   * One that serves one thread, and decodes into the planes of the tile that it last let go. So
   * planes are valid only until its next call. Fresh ones would fill the whole heap with garbage.
   */
  public static TileReader reusing(Pyramid pyramid) {
    return new TileReader(pyramid, true, Integer.MAX_VALUE);
  }

  /** A {@link #reusing} reader for a walk over a quadtree, which needs few tiles at a time. */
  public static TileReader forWalk(Pyramid pyramid) {
    return new TileReader(pyramid, true, TILES_OF_A_WALK);
  }

  private TileReader(Pyramid pyramid, boolean reusing, int mostTiles) {
    this.pyramid = pyramid;
    this.index = new TileIndex(pyramid);
    this.solidAngles = new SolidAngles(pyramid.settings().grid());
    long bytes =
        Math.min(
            128 << 20,
            Runtime.getRuntime().maxMemory() / 4 / Runtime.getRuntime().availableProcessors());
    long side = settings().codec().side();
    long maxTiles =
        Math.max(
            MIN_TILES,
            Math.min(
                mostTiles,
                bytes / (Double.BYTES * side * side * settings().encoding().bands().count())));
    this.tiles =
        new RecentlyUsed<>(
            planes -> 1.0 / maxTiles,
            planes -> {
              if (reusing) {
                spare = planes;
                reuses++;
              }
            });
  }

  public Pyramid pyramid() {
    return pyramid;
  }

  public PyramidSettings settings() {
    return pyramid.settings();
  }

  public TileIndex index() {
    return index;
  }

  /**
   * A tile's physical values with its border, not to be changed; none if it has no data. A node
   * under a leaf gets that leaf, magnified, and no values in its border.
   */
  public double[][] planes(TileAddress tile) throws IOException {
    double[][] known = tiles.find(tile);
    if (known != null) {
      return known;
    }
    Optional<StoredTile> row = index.covering(tile);
    if (row.isEmpty()) {
      return ABSENT;
    }
    TileAddress stored = row.get().tile();
    double[][] planes = stored.equals(tile) ? decode(row.get()) : magnified(tile, stored.level());
    tiles.put(tile, planes);
    return planes;
  }

  private double[][] decode(StoredTile row) throws IOException {
    double[][] unused = spare;
    spare = ABSENT;
    return pyramid.decode(row, pyramid.readBytes(row), unused);
  }

  /** Changes whenever planes that it gave out may be overwritten. */
  int reuses() {
    return reuses;
  }

  private double[][] magnified(TileAddress node, int level) throws IOException {
    int size = settings().grid().tileSize();
    int border = settings().border();
    PixelBox frame = new PixelBox(-border, -border, size + 2L * border, size + 2L * border);
    double[][] planes = new double[settings().encoding().bands().count()][(int) frame.area()];
    new Resampler(this, level, (double) settings().grid().texelsPerSide(node.level()))
        .paint(
            (x, y) -> TexturePoint.within(node, x / size, y / size),
            new PixelBox(0, 0, size, size),
            frame,
            planes);
    return planes;
  }

  /** The level of the leaf above a node, or else the node's own. */
  public int levelAt(TileAddress node) throws IOException {
    return index.covering(node).map(found -> found.tile().level()).orElse(node.level());
  }

  /**
   * Whether a node, which may be finer than any tile, has a valid texel in or just beside it. A
   * coarse texel has a value if any under it has, so a few of those tell.
   */
  public boolean hasData(TileAddress node) throws IOException {
    if (!settings().encoding().marksGaps()) {
      return true;
    }
    int coarser =
        Integer.numberOfTrailingZeros(
            Integer.highestOneBit(settings().grid().tileSize() / FEW_TEXELS));
    int level = Math.min(settings().maxLevel(), Math.max(0, node.level() - coarser));
    level = levelAt(node.ancestor(level));
    TexelBox box = settings().grid().box(node);
    int shift = node.level() - level;
    return hasData(
        TexelBox.spanning(
            level,
            new Cell(node.face(), box.column() >> shift, box.row() >> shift),
            new Cell(node.face(), (box.endColumn() - 1) >> shift, (box.endRow() - 1) >> shift)));
  }

  public boolean hasData(TexelBox box) throws IOException {
    return Arrays.stream(read(box)[0]).anyMatch(value -> !Double.isNaN(value));
  }

  /** The deepest texel at a place, no deeper than a level. */
  public TexelSample sample(LonLat place, int level) throws IOException {
    CubeGrid grid = settings().grid();
    int deepest = levelAt(grid.tileOf(level, grid.texelAt(place, level)));
    Cell texel = grid.texelAt(place, deepest);
    TileAddress tile = grid.tileOf(deepest, texel);
    double[][] planes = planes(tile);
    int at = settings().frame(tile).indexOf(texel.column(), texel.row());
    List<Double> values =
        planes.length == 0
            ? Collections.nCopies(settings().encoding().bands().count(), Double.NaN)
            : Arrays.stream(planes).map(plane -> plane[at]).toList();
    synchronized (solidAngles) {
      return new TexelSample(
          tile, texel, solidAngles.of(TexelBox.spanning(deepest, texel, texel))[0], values);
    }
  }

  /** The texels of a box, a plane a band, with NaN where they are missing or outside the face. */
  public double[][] read(TexelBox box) throws IOException {
    double[][] planes = new double[settings().encoding().bands().count()][box.area()];
    Arrays.stream(planes).forEach(plane -> Arrays.fill(plane, Double.NaN));
    copy(box, planes);
    return planes;
  }

  /** Sets those texels of a box that lie on its face, in tiles that were written. */
  public void copy(TexelBox box, double[][] into) throws IOException {
    copy(box, box, into);
  }

  /** Copies a box into planes that hold a larger one. */
  public void copy(TexelBox box, TexelBox held, double[][] into) throws IOException {
    CubeGrid grid = settings().grid();
    TexelBox onFace =
        box.intersection(grid.box(new TileAddress(box.face(), 0, 0, 0)).finer(box.level()));
    for (TileAddress tile : onFace == null ? List.<TileAddress>of() : grid.tilesUnder(onFace)) {
      TexelBox part = Objects.requireNonNull(grid.box(tile).intersection(box));
      TexelBox frame = settings().frame(tile);
      double[][] planes = planes(tile);
      for (int band = 0; band < planes.length; band++) {
        for (long row = part.row(); row < part.endRow(); row++) {
          System.arraycopy(
              planes[band],
              frame.indexOf(part.column(), row),
              into[band],
              held.indexOf(part.column(), row),
              part.width());
        }
      }
    }
  }
}
