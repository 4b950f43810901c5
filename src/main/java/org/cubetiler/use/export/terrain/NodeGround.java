package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.use.export.mesh.Ground;
import org.cubetiler.use.export.mesh.Seam;
import org.cubetiler.use.export.mesh.Triangulation;
import org.cubetiler.use.export.mesh.Vector3;
import org.jspecify.annotations.Nullable;

/**
 * The points of a node's adaptive mesh: its texels, and the seams along its sides. Around a gap the
 * texels on both sides are vertices, so no triangle reaches across it. The missing ones are the
 * rim, and take the mean of the valid ones beside them, so that even a lone texel lies on a
 * triangle.
 */
final class NodeGround {
  /** Steps of (x, y) in a cell, so that the centres of a child's cells are whole too. */
  private static final int UNITS = 4;

  /** The kinds of points, as bits. */
  private static final byte TEXEL = 1;

  private static final byte RIM = 2;
  private static final byte ABSENT = 4;

  final Ground ground;
  final Map<NodeHeights.Side, Seam> seams = new EnumMap<>(NodeHeights.Side.class);

  private final NodeHeights heights;
  private final TileAddress node;
  private final double step;

  /** For each point, one of the kinds above, or 0 for a valid point of a seam. */
  private final byte[] kinds;

  /** Fills a ground that nothing reads any more, or else a new one. */
  NodeGround(NodeHeights heights, TileAddress node, @Nullable Ground spare) throws IOException {
    this.heights = heights;
    this.node = node;
    int cells = heights.scales.cells;
    step = heights.scales.step(node.level());
    kinds = new byte[cells * (cells + 4)];
    ground = spare == null ? new Ground(UNITS * cells) : spare;
    ground.clear(kinds.length);
    for (NodeHeights.Side side : NodeHeights.Side.values()) {
      Seam seam = heights.seam(node, side);
      seams.put(side, seam);
      // The top and the bottom have the corners.
      for (int i = Math.abs(side.dx); i <= cells - Math.abs(side.dx); i++) {
        double along = (double) i / cells;
        add(
            (int) Math.round(side.across(along) * ground.side),
            (int) Math.round(side.down(along) * ground.side),
            seam.position(i),
            seam.height(i),
            seam.isVertex(i));
      }
    }
    boolean magnified = heights.magnifies(node);
    addInner(magnified ? heights.atCorners(node) : heights.ofCells(node), magnified);
  }

  private void addInner(double[] values, boolean atCorners) {
    int count = heights.scales.cells - (atCorners ? 1 : 0);
    int width = count + 2;
    double[] framed = framed(values, count, atCorners);
    boolean gaps = false;
    for (double height : framed) {
      gaps |= Double.isNaN(height);
    }

    int first = atCorners ? UNITS : UNITS / 2;
    for (int row = 0; row < count; row++) {
      int down = first + UNITS * row;
      heights.findRow(node, (double) first / ground.side, (double) down / ground.side, count);
      for (int passed = 0; passed < count; passed++) {
        int column = Ground.columnOf(row, passed, count);
        double height = values[row * count + column];
        boolean missing = Double.isNaN(height);
        int valid = gaps ? 0 : 9;
        double sum = 0;
        for (int i = 0; gaps && i < 9; i++) {
          double near = framed[(row + i / 3) * width + column + i % 3];
          valid += Double.isNaN(near) ? 0 : 1;
          sum += Double.isNaN(near) ? 0 : near;
        }
        if (valid > 0) {
          // Interpolated corners already reach beyond the texels, and need no rim.
          height = missing && !atCorners ? sum / valid : height;

          int point =
              add(
                  first + UNITS * column,
                  down,
                  heights.positionInRow(column, Double.isNaN(height) ? 0 : height),
                  height,
                  valid < 9);
          kinds[point] |= missing ? RIM : TEXEL;
        }
      }
    }
  }

  /**
   * The values inside a frame of the seams' heights. Between two points of a seam it has either's.
   */
  private double[] framed(double[] values, int count, boolean atCorners) {
    int width = count + 2;
    double[] framed = new double[width * width];
    for (int row = 0; row < count; row++) {
      System.arraycopy(values, row * count, framed, (row + 1) * width + 1, count);
    }
    seams.forEach(
        (side, seam) -> {
          for (int i = 0; i < width; i++) {
            int point = Math.min(i, seam.segments());
            int row = side.dy == 0 ? i : (side.dy + 1) / 2 * (width - 1);
            int column = side.dx == 0 ? i : (side.dx + 1) / 2 * (width - 1);
            framed[row * width + column] =
                seam.height(atCorners || seam.has(point) ? point : Math.max(0, i - 1));
          }
        });
    return framed;
  }

  private int add(int x, int down, Vector3 position, double height, boolean required) {
    double known = Double.isNaN(height) ? 0 : height;
    int point = ground.add(x, ground.side - down, position, known, required);
    ground.store(point, position.roundedTo(step), known);
    kinds[point] = Double.isNaN(height) ? ABSENT : 0;
    return point;
  }

  boolean hasHeight(int point) {
    return (kinds[point] & ABSENT) == 0;
  }

  /** Whether a triangle covers ground, and not a gap. */
  boolean isDrawn(Triangulation mesh, int triangle) {
    int corners =
        kinds[mesh.corner(triangle, 0)]
            | kinds[mesh.corner(triangle, 1)]
            | kinds[mesh.corner(triangle, 2)];
    return (corners & ABSENT) == 0 && corners != RIM;
  }

  /** The share of the node's width at which a point lies. */
  double across(int point) {
    return (double) ground.x(point) / ground.side;
  }

  double down(int point) {
    return (double) (ground.side - ground.y(point)) / ground.side;
  }
}
