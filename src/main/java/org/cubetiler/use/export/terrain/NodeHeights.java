package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.Arrays;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.LeafSampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.mesh.Globe;
import org.cubetiler.use.export.mesh.Seam;
import org.cubetiler.use.export.mesh.Vector3;

/**
 * Reads the heights of nodes, in metres: inside them, and along their sides. It serves one thread.
 */
final class NodeHeights {
  /** The sides of a node. Each runs to the right or downwards. */
  enum Side {
    TOP(0, -1),
    BOTTOM(0, 1),
    LEFT(-1, 0),
    RIGHT(1, 0);

    final int dx;
    final int dy;

    Side(int dx, int dy) {
      this.dx = dx;
      this.dy = dy;
    }

    /** The share of a node's width at a share of the way along. */
    double across(double along) {
      return dx == 0 ? along : (dx + 1) / 2.0;
    }

    double down(double along) {
      return dy == 0 ? along : (dy + 1) / 2.0;
    }
  }

  final MeshScales scales;

  private final TileReader tiles;
  private final CubeGrid grid;
  private final Globe globe;
  private final LeafSampler sampler;
  private final double metresPerUnit;
  private final double[] value = new double[1];

  NodeHeights(TileReader tiles, MeshScales scales) {
    this.scales = scales;
    this.tiles = tiles;
    this.grid = tiles.settings().grid();
    this.globe = new Globe(tiles.settings().body(), tiles.settings().figure().latitude());
    this.sampler = new LeafSampler(tiles);
    this.metresPerUnit = tiles.pyramid().manifest().vertical().metresPerUnit();
  }

  /**
   * The point at shares of a node's width and height. On a border it is the same from each side.
   */
  private static TexturePoint point(TileAddress node, double across, double down) {
    return TexturePoint.within(node, across, down).canonical();
  }

  Vector3 up(TileAddress node, double across, double down) {
    TexturePoint point =
        across % 1 == 0 || down % 1 == 0
            ? point(node, across, down)
            : TexturePoint.within(node, across, down);
    return Vector3.along(point.gnomonic(grid.mapping()).direction());
  }

  /** A point's position, which is on the ellipsoid where there is no height. */
  Vector3 position(TileAddress node, double across, double down, double height) {
    return globe.position(up(node, across, down), Double.isNaN(height) ? 0 : height);
  }

  private double interpolated(TileAddress node, double across, double down) throws IOException {
    sampler.around(point(node, across, down), scales.level(node.level()), value);
    return finite(value[0] * metresPerUnit);
  }

  private static double finite(double height) {
    return Double.isFinite(height) ? height : Double.NaN;
  }

  /** Whether a node's cells are smaller than the texels there, as under sharper imagery. */
  boolean magnifies(TileAddress node) throws IOException {
    int level = scales.level(node.level());
    return node.level()
        > scales.firstDepth
            + tiles
                .index()
                .covering(node.ancestor(level))
                .map(tile -> tile.tile().level())
                .orElse(level);
  }

  /** The heights at the cells' inner corners. Each texel's centre is at a corner. */
  double[] atCorners(TileAddress node) throws IOException {
    int count = scales.cells - 1;
    double[] heights = new double[count * count];
    for (int row = 0; row < count; row++) {
      for (int column = 0; column < count; column++) {
        heights[row * count + column] =
            interpolated(node, (column + 1.0) / scales.cells, (row + 1.0) / scales.cells);
      }
    }
    return heights;
  }

  /** The texel that each cell is, or the mean of the texels of level 0 that it holds. */
  double[] ofCells(TileAddress node) throws IOException {
    int cells = scales.cells;
    int shift = Math.max(0, scales.firstDepth - node.level());
    int side = cells << shift;
    double[] texels =
        tiles
            .read(
                new TexelBox(
                    node.face(),
                    scales.level(node.level()),
                    (long) node.x() * side,
                    (long) node.y() * side,
                    side,
                    side))[0];
    double[] sums = new double[cells * cells];
    int[] counts = new int[sums.length];
    for (int row = 0; row < side; row++) {
      for (int column = 0; column < side; column++) {
        if (Double.isFinite(texels[row * side + column])) {
          int cell = (row >> shift) * cells + (column >> shift);
          sums[cell] += texels[row * side + column];
          counts[cell]++;
        }
      }
    }
    Arrays.setAll(sums, cell -> sums[cell] / counts[cell] * metresPerUnit);
    return sums;
  }

  /** The line along a side, with a point at each corner of a cell. */
  Seam seam(TileAddress node, Side side) throws IOException {
    Vector3[] positions = new Vector3[scales.cells + 1];
    double[] heights = new double[positions.length];
    for (int i = 0; i < positions.length; i++) {
      double along = (double) i / scales.cells;
      heights[i] = interpolated(node, side.across(along), side.down(along));
      positions[i] = position(node, side.across(along), side.down(along), heights[i]);
    }
    return new Seam(positions, heights, scales.step(node.level()));
  }

  /** The normal from the ground on both sides of a border, so that neighbours are lit alike. */
  Vector3 normal(TileAddress node, double across, double down, double height) throws IOException {
    double half = 0.5 / scales.cells;
    return beside(node, across, down + half, height)
        .minus(beside(node, across, down - half, height))
        .cross(
            beside(node, across + half, down, height)
                .minus(beside(node, across - half, down, height)));
  }

  private Vector3 beside(TileAddress node, double across, double down, double otherwise)
      throws IOException {
    double height = interpolated(node, across, down);
    return position(node, across, down, Double.isNaN(height) ? otherwise : height);
  }
}
