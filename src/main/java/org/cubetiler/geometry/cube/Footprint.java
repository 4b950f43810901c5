package org.cubetiler.geometry.cube;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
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

  /** The range may be up to a hemisphere. */
  public Footprint(CubeMapping mapping, LonLatBox range) {
    List<double[]> directions = new ArrayList<>();
    for (int row = 0; row <= STEPS; row++) {
      for (int column = 0; column <= STEPS; column++) {
        directions.add(
            new LonLat(
                    range.west() + (range.east() - range.west()) * column / STEPS,
                    range.south() + (range.north() - range.south()) * row / STEPS)
                .direction());
      }
    }
    for (Face face : Face.values()) {
      List<double[]> gnomonic =
          directions.stream()
              .filter(xyz -> face.depth(xyz) > 0.05)
              .map(
                  xyz ->
                      new double[] {
                        face.rightward(xyz) / face.depth(xyz), face.downward(xyz) / face.depth(xyz)
                      })
              .toList();
      Rectangle seen = around(face, gnomonic);
      if (seen.left <= 1 && seen.right >= -1 && seen.top <= 1 && seen.bottom >= -1) {
        gnomonic.forEach(
            uv ->
                mapping.forward(
                    Math.max(-1, Math.min(1, uv[0])), Math.max(-1, Math.min(1, uv[1])), uv));
        rectangles.add(around(face, gnomonic));
      }
    }
  }

  private static Rectangle around(Face face, List<double[]> points) {
    DoubleSummaryStatistics across =
        points.stream().mapToDouble(point -> point[0]).summaryStatistics();
    DoubleSummaryStatistics down =
        points.stream().mapToDouble(point -> point[1]).summaryStatistics();
    double margin =
        MARGIN
            * Math.max(
                0, Math.max(across.getMax() - across.getMin(), down.getMax() - down.getMin()));
    return new Rectangle(
        face,
        across.getMin() - margin,
        down.getMin() - margin,
        across.getMax() + margin,
        down.getMax() + margin);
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
