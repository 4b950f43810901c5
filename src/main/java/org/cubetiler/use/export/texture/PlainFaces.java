package org.cubetiler.use.export.texture;

import java.io.IOException;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.store.Pyramid;

/**
 * A sky of any method as a plain cube map, unblurred. Each texel is the mean of the sky's texels by
 * the solid angle that they have in it, so no light is gained or lost. An instance serves one
 * thread.
 */
final class PlainFaces {
  /** The most of the sky's texels along a box that is read at once. */
  private static final int MAX_READ_SIDE = 512;

  private final SkyLight sky;
  private final CubeGrid grid;
  private final SolidAngles solidAngles;
  private final int level;
  private final int side;

  /** Makes faces of so many texels a side from a level. */
  PlainFaces(Pyramid pyramid, int level, int side) {
    this.sky = new SkyLight(pyramid);
    this.grid = pyramid.settings().grid();
    this.solidAngles = new SolidAngles(grid);
    this.level = level;
    this.side = side;
  }

  double[][] read(TexelBox box) throws IOException {
    double[][] planes = new double[3][box.area()];
    for (TexelBox part :
        box.squares((int) Math.max(1, (long) MAX_READ_SIDE * side / grid.texelsPerSide(level)))) {
      paint(part, box, planes);
    }
    return planes;
  }

  private void paint(TexelBox part, TexelBox box, double[][] planes) throws IOException {
    // The texels' corners, counted in the sky's texels. Every method keeps a face's edges.
    TexelBox corners = part.part(0, 0, part.width() + 1, part.height() + 1);
    double[] x = new double[corners.area()];
    double[] y = new double[corners.area()];
    double[] st = new double[2];
    for (int i = 0; i < x.length; i++) {
      long row = corners.row() + i / corners.width();
      grid.mapping()
          .forward(
              2.0 * (corners.column() + i % corners.width()) / side - 1, 2.0 * row / side - 1, st);
      x[i] = Math.max(0, Math.min(2, st[0] + 1)) / 2 * grid.texelsPerSide(level);
      y[i] = Math.max(0, Math.min(2, st[1] + 1)) / 2 * grid.texelsPerSide(level);
    }
    TexelBox under = around(part.face(), x, y);
    double[][] light = sky.read(under);
    double[] steradians = solidAngles.of(under);
    int[] outline = {0, 1, corners.width() + 1, corners.width()};
    double[] xs = new double[4];
    double[] ys = new double[4];
    for (long row = part.row(); row < part.endRow(); row++) {
      for (long column = part.column(); column < part.endColumn(); column++) {
        for (int corner = 0; corner < 4; corner++) {
          xs[corner] = x[corners.indexOf(column, row) + outline[corner]];
          ys[corner] = y[corners.indexOf(column, row) + outline[corner]];
        }
        TexelBox reached = around(part.face(), xs, ys);
        int at = box.indexOf(column, row);
        double whole = 0;
        for (long j = reached.row(); j < reached.endRow(); j++) {
          for (long i = reached.column(); i < reached.endColumn(); i++) {
            double weight =
                Math.abs(areaIn(xs, ys, (double) i, (double) j)) * steradians[under.indexOf(i, j)];
            whole += weight;
            for (int colour = 0; colour < 3; colour++) {
              planes[colour][at] += weight * light[colour][under.indexOf(i, j)];
            }
          }
        }
        for (double[] plane : planes) {
          plane[at] /= whole;
        }
      }
    }
  }

  /** The sky's texels that hold some points. */
  private TexelBox around(Face face, double[] x, double[] y) {
    double left = x[0];
    double right = left;
    double top = y[0];
    double bottom = top;
    for (int i = 1; i < x.length; i++) {
      left = Math.min(left, x[i]);
      right = Math.max(right, x[i]);
      top = Math.min(top, y[i]);
      bottom = Math.max(bottom, y[i]);
    }
    return TexelBox.spanning(
        level,
        new Cell(face, (long) left, (long) top),
        new Cell(face, (long) Math.ceil(right) - 1, (long) Math.ceil(bottom) - 1));
  }

  /**
   * The signed area of a polygon within a unit square, by Green's theorem with x clamped to the
   * square.
   */
  private static double areaIn(double[] xs, double[] ys, double left, double top) {
    double area = 0;
    for (int from = xs.length - 1, to = 0; to < xs.length; from = to++) {
      double start = Math.max(0, Math.min(1, ys[from] - top));
      double end = Math.max(0, Math.min(1, ys[to] - top));
      if (start != end) {
        double slope = (xs[to] - xs[from]) / (ys[to] - ys[from]);
        area +=
            (end - start)
                * meanClamped(
                    xs[from] - left + slope * (start + top - ys[from]),
                    xs[from] - left + slope * (end + top - ys[from]));
      }
    }
    return area;
  }

  /** The mean of x, clamped to between 0 and 1, as x runs from a to b. */
  private static double meanClamped(double a, double b) {
    double low = Math.min(a, b);
    double high = Math.max(a, b);
    double from = Math.max(0, Math.min(1, low));
    double to = Math.max(0, Math.min(1, high));
    return from == to
        ? from
        : ((to - from) * (from + to) / 2 + Math.max(0, high - 1)) / (high - low);
  }
}
