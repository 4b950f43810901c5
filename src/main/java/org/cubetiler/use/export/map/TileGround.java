package org.cubetiler.use.export.map;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.query.MapSampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Manifest;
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
  private static final int LATTICE = 64;

  /**
   * The tolerance of a tile with children, in its sides. Cesium takes its error to be 1/260 of
   * that.
   */
  private static final double LOOSE = 1.0 / 1000;

  /** What the tiles of one thread share. */
  record Sources(
      TileReader tiles, MapSampler sampler, MapTree tree, GeographicTiling tiling, int finest) {}

  final Ground ground = new Ground(QuantizedMesh.STEPS);
  final double tolerance;

  /** The heights of the lowest and the highest step. */
  final float low;

  final float high;

  private final Sources sources;
  private final GeographicTiling tiling;
  private final Globe globe;
  private final MapTile tile;
  private final double metresPerUnit;
  private final Set<Integer> taken = new HashSet<>();

  /** The squares of the lattice that have a texel of the tile's own level. */
  private final BitSet resolved = new BitSet();

  TileGround(Sources sources, MapTile tile) throws IOException {
    this.sources = sources;
    this.tiling = sources.tiling;
    this.globe = tiling.clientGlobe();
    this.tile = tile;
    Manifest manifest = sources.tiles.pyramid().manifest();
    this.metresPerUnit = manifest.vertical().metresPerUnit();
    int level = tiling.levelAt(tile.zoom(), sources.finest);
    double loose = Math.max(tiling.tolerance(level), LOOSE * tiling.side(tile.zoom()));
    boolean split = sources.tree.isSplit(tile);
    tolerance = split ? loose : tiling.tolerance(level);
    // A seam must not depend on whether this tile is split.
    addSeams(
        tile.zoom() < tiling.zoomOf(Math.min(sources.finest, manifest.evenLevel()))
            ? loose
            : tiling.tolerance(level));
    for (TexelBox box : split ? List.<TexelBox>of() : sources.tree.leavesUnder(tile)) {
      addTexels(box, box.level() == level);
    }
    addLattice();
    DoubleSummaryStatistics heights =
        IntStream.range(0, ground.count()).mapToDouble(ground::height).summaryStatistics();
    low = Math.nextDown((float) heights.getMin());
    high = Math.nextUp((float) heights.getMax());
    for (int point = 0; point < ground.count(); point++) {
      double height = low + ((double) high - low) * heightStep(point) / QuantizedMesh.STEPS;
      ground.store(point, position(share(ground.x(point)), share(ground.y(point)), height), height);
    }
  }

  int heightStep(int point) {
    return (int)
        Math.round((ground.height(point) - low) / ((double) high - low) * QuantizedMesh.STEPS);
  }

  private static double share(int step) {
    return (double) step / QuantizedMesh.STEPS;
  }

  Vector3 up(double across, double north) {
    double lon = GeographicTiling.lon(tile, across);
    double lambda = Math.toRadians(lon == -180 ? 180 : lon);
    double phi = Math.toRadians(GeographicTiling.lat(tile, north));
    return new Vector3(
        Math.cos(phi) * Math.cos(lambda), Math.cos(phi) * Math.sin(lambda), Math.sin(phi));
  }

  private Vector3 position(double across, double north, double height) {
    return globe.position(up(across, north), height);
  }

  /**
   * The heights at shares of the tile's side, row by row from the south. Each is the mean over a
   * lattice square.
   */
  private double[] sample(double[] across, double[] north) throws IOException {
    double size = GeographicTiling.degrees(tile.zoom()) / LATTICE;
    double[] heights =
        sources
            .sampler
            .sample(
                Arrays.stream(across).map(share -> GeographicTiling.lon(tile, share)).toArray(),
                size,
                Arrays.stream(north)
                    .map(share -> tiling.ownGlobe().fromGeodetic(GeographicTiling.lat(tile, share)))
                    .toArray(),
                Arrays.stream(north).map(share -> size).toArray())[0];
    return Arrays.stream(heights)
        .map(height -> Double.isFinite(height) ? height * metresPerUnit : 0)
        .toArray();
  }

  private static int[] steps(int segments) {
    return IntStream.rangeClosed(0, segments)
        .map(i -> (int) Math.round((double) i * QuantizedMesh.STEPS / segments))
        .toArray();
  }

  private static double[] shares(int... steps) {
    return Arrays.stream(steps).mapToDouble(TileGround::share).toArray();
  }

  private void addSeams(double seamTolerance) throws IOException {
    int[] along = steps(SEAM_SEGMENTS);
    for (int side = 0; side < 4; side++) {
      int[] fixed = {side % 2 * QuantizedMesh.STEPS};
      int[] xs = side < 2 ? along : fixed;
      int[] ys = side < 2 ? fixed : along;
      double[] heights = sample(shares(xs), shares(ys));
      Vector3[] positions = new Vector3[along.length];
      Arrays.setAll(
          positions, i -> position(share(xs[i % xs.length]), share(ys[i % ys.length]), heights[i]));
      Seam seam = new Seam(positions, heights, seamTolerance);
      for (int i = 0; i < along.length; i++) {
        add(xs[i % xs.length], ys[i % ys.length], positions[i], heights[i], seam.role(i));
      }
    }
  }

  private void addTexels(TexelBox box, boolean ownLevel) throws IOException {
    CubeGrid grid = sources.tiles.settings().grid();
    double[] values = sources.tiles.read(box)[0];
    double perDegree = 1 / GeographicTiling.degrees(tile.zoom());
    Globe own = tiling.ownGlobe();
    Vector3 west = up(0, 0.5);
    Vector3 east = up(1, 0.5);
    for (int row = 0; row < box.height(); row++) {
      for (int column = 0; column < box.width(); column++) {
        double height = values[row * box.width() + column] * metresPerUnit;
        Vector3 up =
            Vector3.along(
                grid.pointAt(
                        box.face(), box.level(), box.column() + column + 0.5, box.row() + row + 0.5)
                    .direction());
        // Most that lie outside are found without an arctangent.
        if (!Double.isFinite(height)
            || west.cross(up).z() < -1e-12
            || up.cross(east).z() < -1e-12) {
          continue;
        }
        double lon =
            LonLat.unwrap(
                Math.toDegrees(Math.atan2(up.y(), up.x())), GeographicTiling.lon(tile, 0.5));
        double lat =
            own.toGeodetic(
                Math.toDegrees(Math.atan2(up.z(), Math.sqrt(up.x() * up.x() + up.y() * up.y()))));
        double across = (lon + 180) * perDegree - tile.x();
        double north = (lat + 90) * perDegree - tile.y();
        if (Math.max(Math.abs(across - 0.5), Math.abs(north - 0.5)) <= 0.5) {
          add(
              inside(across),
              inside(north),
              position(across, north, height),
              height,
              Ground.Role.OPTIONAL);
          if (ownLevel) {
            resolved.set(
                (int) (Math.round(north * LATTICE) * (LATTICE + 1) + Math.round(across * LATTICE)));
          }
        }
      }
    }
  }

  /** The step nearest to a share, but not on the border, where only a seam has points. */
  private static int inside(double share) {
    return (int)
        Math.max(1, Math.min(QuantizedMesh.STEPS - 1, Math.round(share * QuantizedMesh.STEPS)));
  }

  /** Towards a pole a lattice square is narrower than a texel, and a row then has fewer of them. */
  private void addLattice() throws IOException {
    int[] steps = steps(LATTICE);
    for (int row = 1; row < LATTICE; row++) {
      double north = share(steps[row]);
      int stride =
          (int)
              Math.min(
                  LATTICE / 2.0, 1 / Math.cos(Math.toRadians(GeographicTiling.lat(tile, north))));
      int start = row * (LATTICE + 1);
      int[] xs =
          IntStream.iterate(stride, column -> column < LATTICE, column -> column + stride)
              .filter(
                  column ->
                      resolved
                          .get(
                              start + column - stride,
                              start + Math.min(LATTICE, column + stride) + 1)
                          .isEmpty())
              .map(column -> steps[column])
              .toArray();
      double[] heights = sample(shares(xs), new double[] {north});
      for (int i = 0; i < xs.length; i++) {
        add(
            xs[i],
            steps[row],
            position(share(xs[i]), north, heights[i]),
            heights[i],
            Ground.Role.OPTIONAL);
      }
    }
  }

  private void add(int x, int y, Vector3 position, double height, Ground.Role role) {
    if (taken.add(x << Short.SIZE | y)) {
      ground.add(x, y, position, height, role);
    }
  }

  /**
   * The normal of a border point, from the ground on both sides, so that neighbours are lit alike.
   */
  Vector3 normalOnBorder(int point) throws IOException {
    double across = share(ground.x(point));
    double north = share(ground.y(point));
    Vector3 up = up(across, north);
    double fromAxis = Math.hypot(up.x(), up.y());
    if (fromAxis < 1e-12) {
      return up;
    }
    double half = 0.5 / LATTICE;
    double[] wide = {
      across - Math.min(0.5, half / fromAxis), across + Math.min(0.5, half / fromAxis)
    };
    double[] tall = {north - half, north + half};
    double[] row = sample(wide, new double[] {north});
    double[] column = sample(new double[] {across}, tall);
    return position(wide[1], north, row[1])
        .minus(position(wide[0], north, row[0]))
        .cross(position(across, tall[1], column[1]).minus(position(across, tall[0], column[0])));
  }
}
