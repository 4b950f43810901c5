package org.cubetiler.geometry.cube;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cubetiler.geometry.mapping.CubeMapping;
import org.jspecify.annotations.Nullable;

/**
 * Rectangles of the faces that together hold a range of longitude and latitude, with a little more.
 */
public final class Footprint {
  private static final int STEPS = 8;

  /** The outline may bend away from the points on it by this share of a rectangle. */
  private static final double MARGIN = 0.06;

  /** In texture coordinates. */
  private record Rectangle(Face face, double left, double top, double right, double bottom) {}

  private final List<Rectangle> rectangles = new ArrayList<>();

  /**
   * The range may be up to a hemisphere.
   *
   * @param extra the share of each rectangle that is added on each side
   */
  public Footprint(CubeMapping mapping, LonLatBox range, double extra) {
    double[][] directions = new double[(STEPS + 1) * (STEPS + 1)][];
    double[][] equator = new double[STEPS + 1][];
    Arrays.setAll(
        equator,
        i -> new LonLat(range.west() + (range.east() - range.west()) * i / STEPS, 0).direction());
    for (int row = 0; row <= STEPS; row++) {
      double[] meridian =
          new LonLat(0, range.south() + (range.north() - range.south()) * row / STEPS).direction();
      for (int column = 0; column <= STEPS; column++) {
        directions[row * (STEPS + 1) + column] =
            new double[] {
              equator[column][0] * meridian[2], meridian[1], equator[column][2] * meridian[2]
            };
      }
    }
    for (Face face : Face.values()) {
      List<double[]> gnomonic = new ArrayList<>();
      for (double[] xyz : directions) {
        double depth = face.depth(xyz);
        if (depth > 0.05) {
          gnomonic.add(new double[] {face.rightward(xyz) / depth, face.downward(xyz) / depth});
        }
      }
      Rectangle seen = around(face, gnomonic, MARGIN + extra);
      if (seen.left <= 1 && seen.right >= -1 && seen.top <= 1 && seen.bottom >= -1) {
        for (double[] uv : gnomonic) {
          mapping.forward(Math.max(-1, Math.min(1, uv[0])), Math.max(-1, Math.min(1, uv[1])), uv);
        }
        rectangles.add(around(face, gnomonic, MARGIN + extra));
      }
    }
  }

  private static Rectangle around(Face face, List<double[]> points, double share) {
    double left = Double.POSITIVE_INFINITY;
    double top = left;
    double right = Double.NEGATIVE_INFINITY;
    double bottom = right;
    for (double[] point : points) {
      left = Math.min(left, point[0]);
      top = Math.min(top, point[1]);
      right = Math.max(right, point[0]);
      bottom = Math.max(bottom, point[1]);
    }
    double margin = share * Math.max(0, Math.max(right - left, bottom - top));
    return new Rectangle(face, left - margin, top - margin, right + margin, bottom + margin);
  }

  /** The texels of a tile that it reaches into; null if there are none. */
  public @Nullable TexelBox within(CubeGrid grid, TileAddress tile) {
    TexelBox box = grid.box(tile);
    double half = grid.texelsPerSide(tile.level()) / 2.0;
    for (Rectangle each : rectangles) {
      long left = Math.max(box.column(), (long) Math.floor((each.left + 1) * half));
      long top = Math.max(box.row(), (long) Math.floor((each.top + 1) * half));
      long right = Math.min(box.endColumn(), (long) Math.ceil((each.right + 1) * half));
      long bottom = Math.min(box.endRow(), (long) Math.ceil((each.bottom + 1) * half));
      if (each.face == tile.face() && left < right && top < bottom) {
        return new TexelBox(
            tile.face(), tile.level(), left, top, (int) (right - left), (int) (bottom - top));
      }
    }
    return null;
  }
}
