package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.geometry.mapping.CubeMapping;
import org.cubetiler.pyramid.query.LeafSampler;
import org.cubetiler.pyramid.query.Resampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.mesh.Directions;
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
  private final CubeMapping mapping;
  private final Directions directions;
  private final Globe globe;

  /** The sampler of each depth. */
  private final List<LeafSampler> samplers = new ArrayList<>();

  /** A skirt needs the seams of its node's ancestors and descendants too. */
  private final RecentlyUsed<Map.Entry<TileAddress, Side>, Seam> seams = RecentlyUsed.holding(64);

  private final double heightPerUnit;
  private final double[] value = new double[1];

  NodeHeights(TileReader tiles, MeshScales scales) {
    this.scales = scales;
    this.tiles = tiles;
    this.mapping = tiles.settings().grid().mapping();
    this.directions = new Directions(mapping);
    this.globe = new Globe(tiles.settings().body(), tiles.settings().figure().latitude());

    this.heightPerUnit = tiles.pyramid().manifest().vertical().heightPerUnit();
  }

  /**
   * The point at shares of a node's width and height. On a border it is the same from each side.
   */
  private static TexturePoint point(TileAddress node, double across, double down) {
    return TexturePoint.within(node, across, down).canonical();
  }

  Vector3 up(TileAddress node, double across, double down) {
    return up(point(node, across, down));
  }

  private Vector3 up(TexturePoint point) {
    return Vector3.along(point.gnomonic(mapping).direction());
  }

  /** Begins a row of points inside a node, a cell apart, from shares of its width and height. */
  void findRow(TileAddress node, double across, double down, int count) {
    TexturePoint first = TexturePoint.within(node, across, down);
    directions.findRow(node.face(), first.s(), 2 / cellsPerSide(node.level()), first.t(), count);
  }

  /** The position of a point of the row that was found last. */
  Vector3 positionInRow(int index, double height) {
    return globe.position(directions.at(index), height);
  }

  private LeafSampler samplerOf(TileAddress node) {
    while (samplers.size() <= node.level()) {
      samplers.add(
          new LeafSampler(tiles, scales.level(samplers.size()), cellsPerSide(samplers.size())));
    }
    return samplers.get(node.level());
  }

  private double heightAt(LeafSampler sampler, TexturePoint point) throws IOException {
    sampler.sample(point, value, false);
    return finite(value[0] * heightPerUnit);
  }

  private double cellsPerSide(int depth) {
    return Math.scalb((double) scales.cells, depth);
  }

  /** The level whose texels lie under a node. */
  private int levelUnder(TileAddress node) throws IOException {
    return tiles.levelAt(node.ancestor(scales.level(node.level())));
  }

  private static double finite(double height) {
    return Double.isFinite(height) ? height : Double.NaN;
  }

  /** Whether a node's cells are smaller than the texels there, as under sharper imagery. */
  boolean magnifies(TileAddress node) throws IOException {
    return node.level() > scales.firstDepth + levelUnder(node);
  }

  /** The heights at the cells' inner corners. Each texel's centre is at a corner. */
  double[] atCorners(TileAddress node) throws IOException {
    int cells = scales.cells;
    return toMetres(
        new Resampler(tiles, levelUnder(node), cellsPerSide(node.level()))
            .vertices(
                (x, y) -> TexturePoint.within(node, (x - 0.5) / cells, (y - 0.5) / cells),
                new PixelBox(1, 1, cells - 1L, cells - 1L))[0]);
  }

  private double[] toMetres(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = finite(values[i] * heightPerUnit);
    }
    return values;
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
    if (shift == 0) {
      return toMetres(texels);
    }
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
    Arrays.setAll(sums, cell -> sums[cell] / counts[cell] * heightPerUnit);
    return sums;
  }

  /** The line along a side, with a point at each corner of a cell. */
  Seam seam(TileAddress node, Side side) throws IOException {
    return seams.get(Map.entry(node, side), () -> newSeam(node, side));
  }

  private Seam newSeam(TileAddress node, Side side) throws IOException {
    Vector3[] positions = new Vector3[scales.cells + 1];
    double[] heights = new double[positions.length];
    LeafSampler sampler = samplerOf(node);
    for (int i = 0; i < positions.length; i++) {
      double along = (double) i / scales.cells;
      TexturePoint point = point(node, side.across(along), side.down(along));
      heights[i] = heightAt(sampler, point);
      positions[i] = globe.position(up(point), Double.isNaN(heights[i]) ? 0 : heights[i]);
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
    TexturePoint point = point(node, across, down);
    double height = heightAt(samplerOf(node), point);
    return globe.position(up(point), Double.isNaN(height) ? otherwise : height);
  }
}
