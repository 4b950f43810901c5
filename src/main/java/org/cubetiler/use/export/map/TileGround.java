package org.cubetiler.use.export.map;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.query.MapSampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.use.export.mesh.Directions;
import org.cubetiler.use.export.mesh.Globe;
import org.cubetiler.use.export.mesh.Ground;
import org.cubetiler.use.export.mesh.Seam;
import org.cubetiler.use.export.mesh.Vector3;

/**
 * The points of one geographic tile. A tile without children has the texels of the leaves under it,
 * each at its own place. An even lattice of samples stands in where there are none, or too few.
 * Where there is no data the height is 0, as a globe has no holes.
 */
final class TileGround {
  private static final int SEAM_SEGMENTS = 128;
  static final int LATTICE = 64;

  /** A texel that lies less than this share of a tile outside it counts as inside too. */
  private static final double SLACK = 1e-6;

  /**
   * The tolerance of a tile with children, in its sides. Cesium takes its error to be 1/260 of
   * that.
   */
  private static final double LOOSE = 1.0 / 1000;

  /** The depth of Cesium's skirts, in a tile's sides. */
  private static final double SKIRT = 5.0 / 260;

  /** How far beyond a corner a gap is looked for, in a tile's sides. */
  private static final double BEYOND = 1.0 / 32;

  /**
   * The least sine of a normal's elevation, which stays above the horizon when it is rounded to
   * bytes.
   */
  private static final double LEAST_RISE = 0.05;

  /** What the tiles of one thread share. */
  record Sources(
      TileReader tiles, MapSampler sampler, MapTree tree, GeographicTiling tiling, int finest) {}

  final Ground ground;
  final double tolerance;
  final Relief relief;

  /** The heights of the lowest and the highest step. */
  final float low;

  final float high;

  private final Sources sources;
  private final GeographicTiling tiling;
  private final Globe own;
  private final Globe globe;
  private final MapTile tile;
  private final double heightPerUnit;

  /** The depth of Cesium's skirts under this tile, in metres. */
  private final double skirt;

  /** The factor on z that makes a direction of the pyramid geodetic. */
  private final double stretch;

  private final TileFrame frame;

  /**
   * The squares of the lattice that have a texel of the tile's own level, or one at their very
   * point.
   */
  private final boolean[] resolved = new boolean[(LATTICE + 1) * (LATTICE + 1)];

  /** The points that lie in a gap. */
  private final BitSet inGap = new BitSet();

  /** Whether a seam rises by half a skirt's depth from one sample to the next. */
  private boolean steepBorder;

  /** Fills a ground, whose old points it drops. {@code below} is of the children. */
  TileGround(Sources sources, MapTile tile, Ground reused, Relief below) throws IOException {
    this.sources = sources;
    this.tiling = sources.tiling;
    this.own = tiling.ownGlobe();
    this.stretch = 1 / own.squash();
    this.globe = tiling.clientGlobe();
    this.tile = tile;
    this.frame = new TileFrame(tile);
    this.skirt = SKIRT * tiling.side(tile.zoom());
    Manifest manifest = sources.tiles.pyramid().manifest();
    this.heightPerUnit = manifest.vertical().heightPerUnit();
    int level = tiling.levelAt(tile.zoom(), sources.finest);
    double loose = Math.max(tiling.tolerance(level), LOOSE * tiling.side(tile.zoom()));
    boolean split = sources.tree.isSplit(tile);
    tolerance = split ? loose : tiling.tolerance(level);
    List<TexelBox> leaves = split ? List.of() : sources.tree.leavesUnder(tile);
    this.ground = reused;
    ground.clear(
        4 * SEAM_SEGMENTS + LATTICE * LATTICE + leaves.stream().mapToInt(TexelBox::area).sum());
    addSeams(
        hasLooseSeams(tiling, tile, manifest, sources.finest) ? loose : tiling.tolerance(level));
    for (TexelBox box : leaves) {
      addTexels(box, box.level() == level);
    }
    addLattice();
    double least = below.least();
    double most = below.most();
    for (int point = 0; point < ground.count(); point++) {
      least = ground.height(point) < least ? ground.height(point) : least;
      most = ground.height(point) > most ? ground.height(point) : most;
    }
    relief =
        new Relief(
            least,
            most,
            below.cliffs()
                || steepBorder
                || !inGap.isEmpty()
                || (manifest.settings().encoding().marksGaps() && hasGapAtCorner()));
    low = Math.nextDown((float) least);
    high = Math.nextUp((float) most);
    for (int point = 0; point < ground.count(); point++) {
      double height = low + ((double) high - low) * heightStep(point) / QuantizedMesh.STEPS;
      ground.store(point, position(share(ground.x(point)), share(ground.y(point)), height), height);
    }
  }

  /**
   * A seam must not depend on whether its own tile is split, so only a zoom whose tiles are all
   * split has loose ones.
   */
  static boolean hasLooseSeams(
      GeographicTiling tiling, MapTile tile, Manifest manifest, int finest) {
    return tile.zoom() < tiling.zoomOf(Math.min(finest, manifest.evenLevel()));
  }

  /** A coarser neighbour's edge falls towards a gap that lies just beyond a corner. */
  private boolean hasGapAtCorner() throws IOException {
    for (int corner = 0; corner < 4; corner++) {
      double north = corner < 2 ? -BEYOND : 1 + BEYOND;
      if (Math.abs(GeographicTiling.lat(tile, north)) < 90
          && Double.isNaN(valueAt(corner % 2 == 0 ? -BEYOND : 1 + BEYOND, north))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a point of the border lies so high above a gap's level that Cesium's own skirt may not
   * close a cliff there.
   */
  boolean needsWall(int point) {
    return ground.height(point) - low > skirt;
  }

  /** The position under a point at the tile's lowest height. */
  Vector3 footOf(int point) {
    return position(share(ground.x(point)), share(ground.y(point)), low);
  }

  int heightStep(int point) {
    return (int) ((ground.height(point) - low) / ((double) high - low) * QuantizedMesh.STEPS + 0.5);
  }

  private static double share(int step) {
    return (double) step / QuantizedMesh.STEPS;
  }

  /** A position on the border, which has the same bits in the tile beyond it. */
  private Vector3 sharedPosition(double across, double north, double height) {
    double lon = GeographicTiling.lon(tile, across);
    double lambda = Math.toRadians(lon == -180 ? 180 : lon);
    double phi = Math.toRadians(GeographicTiling.lat(tile, north));
    return globe.position(
        new Vector3(
            Math.cos(phi) * Math.cos(lambda), Math.cos(phi) * Math.sin(lambda), Math.sin(phi)),
        height);
  }

  private Vector3 position(double across, double north, double height) {
    return globe.position(frame.up(across, north), height);
  }

  /** The mean over a square of the lattice, around shares of the tile's side; NaN in a gap. */
  private double valueAt(double across, double north) throws IOException {
    return sources.sampler.valueAt(
        GeographicTiling.lon(tile, across),
        latAt(north),
        GeographicTiling.degrees(tile.zoom()) / LATTICE);
  }

  private double latAt(double north) {
    return own.fromGeodetic(GeographicTiling.lat(tile, north));
  }

  private double metres(double value) {
    return Double.isFinite(value) ? value * heightPerUnit : 0;
  }

  /** The step at the end of so many of a side's equal segments. */
  private static int step(int passed, int segments) {
    return (passed * QuantizedMesh.STEPS + segments / 2) / segments;
  }

  private void addSeams(double seamTolerance) throws IOException {
    for (int side = 0; side < 4; side++) {
      int[] xs = new int[SEAM_SEGMENTS + 1];
      int[] ys = new int[xs.length];
      Arrays.setAll(side < 2 ? xs : ys, i -> step(i, SEAM_SEGMENTS));
      Arrays.fill(side < 2 ? ys : xs, side % 2 * QuantizedMesh.STEPS);
      double[] values = new double[xs.length];
      double[] heights = new double[xs.length];
      Vector3[] positions = new Vector3[xs.length];
      for (int i = 0; i < xs.length; i++) {
        values[i] = valueAt(share(xs[i]), share(ys[i]));
        heights[i] = metres(values[i]);
        steepBorder |= i > 0 && 2 * Math.abs(heights[i] - heights[i - 1]) > skirt;
        positions[i] = sharedPosition(share(xs[i]), share(ys[i]), heights[i]);
      }
      Seam seam = new Seam(positions, heights, seamTolerance);
      // The south and the north have the corners.
      for (int i = side / 2; i < xs.length - side / 2; i++) {
        if (seam.isVertex(i)) {
          inGap.set(
              ground.add(xs[i], ys[i], positions[i], heights[i], true), Double.isNaN(values[i]));
        }
      }
    }
  }

  private void addTexels(TexelBox box, boolean ownLevel) throws IOException {
    CubeGrid grid = sources.tiles.settings().grid();
    Directions directions = new Directions(grid.mapping());
    double[] values = sources.tiles.read(box)[0];

    for (int row = 0; row < box.height(); row++) {
      directions.findRow(
          box.face(),
          grid.coordinate(box.level(), box.column() + 0.5),
          2.0 / grid.texelsPerSide(box.level()),
          grid.coordinate(box.level(), box.row() + row + 0.5),
          box.width());
      for (int passed = 0; passed < box.width(); passed++) {
        int column = Ground.columnOf(row, passed, box.width());
        double height = values[row * box.width() + column] * heightPerUnit;
        if (Double.isFinite(height)) {
          addTexel(directions, column, height, ownLevel);
        }
      }
    }
  }

  /** Adds a texel of a row, if it lies in the tile. */
  private void addTexel(Directions directions, int index, double height, boolean ownLevel) {
    Vector3 direction = directions.at(index);
    Vector3 up = new Vector3(direction.x(), direction.y(), stretch * direction.z());
    double across = frame.across(up);
    double north = frame.north(up);
    if (Math.abs(across - 0.5) <= 0.5 + SLACK && Math.abs(north - 0.5) <= 0.5 + SLACK) {
      int x = inside(across);
      int y = inside(north);
      ground.add(x, y, globe.position(up, height), height, false);
      int column = (int) (across * LATTICE + 0.5);
      int row = (int) (north * LATTICE + 0.5);
      resolved[row * (LATTICE + 1) + column] |=
          ownLevel || (x == step(column, LATTICE) && y == step(row, LATTICE));
    }
  }

  /** The step nearest to a share, but not on the border, where only a seam has points. */
  private static int inside(double share) {
    return Math.max(
        1, Math.min(QuantizedMesh.STEPS - 1, (int) (share * QuantizedMesh.STEPS + 0.5)));
  }

  /** Towards a pole a lattice square is narrower than a texel, and a row then has fewer of them. */
  private void addLattice() throws IOException {
    double[][] values = {{}};
    for (int row = 1; row < LATTICE; row++) {
      int y = step(row, LATTICE);
      int stride =
          (int)
              Math.min(
                  LATTICE / 2.0,
                  1 / Math.cos(Math.toRadians(GeographicTiling.lat(tile, share(y)))));
      for (int column = stride; column < LATTICE; column += stride) {
        if (!isResolved(row, column - stride, Math.min(LATTICE, column + stride))) {
          values = values[0].length > 0 ? values : paintLattice();
          int x = step(column, LATTICE);
          double value = values[0][(row - 1) * (LATTICE - 1) + column - 1];
          double height = metres(value);
          inGap.set(
              ground.add(x, y, position(share(x), share(y), height), height, false),
              Double.isNaN(value));
        }
      }
    }
  }

  private boolean isResolved(int row, int first, int last) {
    for (int column = first; column <= last; column++) {
      if (resolved[row * (LATTICE + 1) + column]) {
        return true;
      }
    }
    return false;
  }

  /** The means around the lattice's inner points, row by row from the south. */
  private double[][] paintLattice() throws IOException {
    double[][] values = new double[1][(LATTICE - 1) * (LATTICE - 1)];
    sources.sampler.paint(
        x -> GeographicTiling.lon(tile, (x + 0.5) / LATTICE),
        y -> latAt((y + 0.5) / LATTICE),
        new PixelBox(0, 0, LATTICE - 1, LATTICE - 1),
        values);
    return values;
  }

  /**
   * A point's normal, given that of its triangles. It points up, also on a cliff. A gap is level,
   * as a normal that leant to the cliff beside it would light a whole plain.
   */
  Vector3 normalOf(int point, Vector3 ofTriangles) throws IOException {
    double across = share(ground.x(point));
    double north = share(ground.y(point));
    Vector3 up = frame.up(across, north);
    if (inGap.get(point) || Math.abs(GeographicTiling.lat(tile, north)) == 90) {
      return up;
    }
    Vector3 normal =
        ground.isOnBorder(point)
            ? normalOnBorder(across, north, ground.height(point))
            : ofTriangles;
    double lacking = LEAST_RISE * normal.length() - normal.dot(up);
    return lacking < 0 ? normal : normal.plus(up.times(lacking + Double.MIN_NORMAL));
  }

  /**
   * The normal from the ground on both sides of the border, so that neighbours are lit alike. A gap
   * counts as level with the point.
   */
  private Vector3 normalOnBorder(double across, double north, double height) throws IOException {
    double tall = 0.5 / LATTICE;
    double wide = Math.min(0.5, tall / Math.cos(Math.toRadians(GeographicTiling.lat(tile, north))));
    return groundAt(across + wide, north, height)
        .minus(groundAt(across - wide, north, height))
        .cross(
            groundAt(across, north + tall, height).minus(groundAt(across, north - tall, height)));
  }

  private Vector3 groundAt(double across, double north, double otherwise) throws IOException {
    double value = valueAt(across, north);
    return position(across, north, Double.isNaN(value) ? otherwise : metres(value));
  }
}
