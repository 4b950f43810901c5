package org.cubetiler.tiling.resample;

import org.cubetiler.geometry.cube.TexelBox;

/** A texel's outline as a clockwise polygon in source x and the {@link Probe}'s area coordinate. */
final class Outline {
  private static final int MAX_STEPS = 512;

  /** How far an edge next to a pole bends from its chord, in texels. */
  private static final double BEND_AT_POLE = 0.25;

  /** The first vertex is repeated after the last. */
  final double[] x = new double[4 * MAX_STEPS + 2];

  final double[] y = new double[4 * MAX_STEPS + 2];
  int vertices;

  private final double[] point = new double[Probe.MAX_FIELDS];

  /** Into how many chords to cut each texel edge of a patch, to stay within the tolerance. */
  int stepsFor(Patch patch) {
    TexelBox box = patch.box;
    double bend = BEND_AT_POLE;
    if (!Patch.touchesPole(patch.probe, box)) {
      bend = 0;
      for (int corner = 0; corner < 4; corner++) {
        int right = corner & 1;
        int lower = corner >> 1;
        double column = (double) box.column() + right * box.width();
        double row = (double) box.row() + lower * box.height();
        bend = Math.max(bend, bend(patch, column, row, 1 - 2 * right, 0));
        bend = Math.max(bend, bend(patch, column, row, 0, 1 - 2 * lower));
      }
    }
    double steps = Math.ceil(Math.sqrt(bend * patch.probe.texelAngle / patch.probe.tolerance));
    if (steps > 1 && keepsArea(patch)) {
      // Chords that keep the area need only the usual tolerance.
      steps = Math.max(2, Math.ceil(steps / Math.sqrt(Probe.STRICTER)));
    }
    return (int) Math.max(1, Math.min(MAX_STEPS, steps));
  }

  private static boolean keepsArea(Patch patch) {
    return patch.probe.detail == Probe.Detail.TRUE_OUTLINES
        && !Patch.touchesPole(patch.probe, patch.box);
  }

  /** The distance of an edge's midpoint from its chord, in texels. */
  private double bend(Patch patch, double column, double row, int dx, int dy) {
    vertices = 0;
    for (int i = 0; i < 3; i++) {
      addPoint(patch, column + dx * i / 2.0, row + dy * i / 2.0);
    }
    double cross = (x[2] - x[0]) * (y[1] - y[0]) - (x[1] - x[0]) * (y[2] - y[0]);
    double texelArea = patch.probe.texelAngle * patch.probe.texelAngle;
    return Math.abs(cross) * patch.probe.unitArea() / texelArea;
  }

  /** The quadrilateral between points i and i + 1 of two lattice rows. */
  void setCorners(double[][] top, double[][] bottom, int i) {
    vertices = 4;
    x[0] = top[Probe.X][i];
    x[1] = top[Probe.X][i + 1];
    x[2] = bottom[Probe.X][i + 1];
    x[3] = bottom[Probe.X][i];
    y[0] = top[Probe.AREA_Y][i];
    y[1] = top[Probe.AREA_Y][i + 1];
    y[2] = bottom[Probe.AREA_Y][i + 1];
    y[3] = bottom[Probe.AREA_Y][i];
    close();
  }

  void trace(Patch patch, long column, long row, int steps) {
    vertices = 0;
    double step = 1.0 / steps;
    double cornerColumn = (double) column;
    double cornerRow = (double) row;
    int dx = 1;
    int dy = 0;
    for (int edge = 0; edge < 4; edge++) {
      if (patch.probe.isPole(patch.box.face(), cornerColumn, cornerRow)) {
        // The pole is a line here, between the two meridians that meet in it.
        addPoint(patch, cornerColumn - dy * step, cornerRow + dx * step);
        addPoint(patch, cornerColumn + dx * step, cornerRow + dy * step);
        y[vertices - 2] = 0;
        y[vertices - 1] = 0;
      } else {
        addPoint(patch, cornerColumn, cornerRow);
      }
      for (int i = 1; i < steps; i++) {
        addPoint(patch, cornerColumn + dx * i * step, cornerRow + dy * i * step);
      }
      cornerColumn += dx;
      cornerRow += dy;
      int turned = -dy;
      dy = dx;
      dx = turned;
    }
    close();
    if (steps > 1 && keepsArea(patch)) {
      restoreArea(x, steps);
      restoreArea(y, steps);
    }
  }

  /**
   * The n chords of a parabola enclose 1 - 1/n² of its area, so their ends are moved out by as
   * much.
   */
  private static void restoreArea(double[] points, int steps) {
    double gain = 1.0 / (steps * steps - 1);
    for (int start = 0; start < 4 * steps; start += steps) {
      double step = (points[start + steps] - points[start]) / steps;
      for (int i = 1; i < steps; i++) {
        points[start + i] += gain * (points[start + i] - points[start] - i * step);
      }
    }
  }

  private void addPoint(Patch patch, double column, double row) {
    patch.at(column, row, point);
    x[vertices] = point[Probe.X];
    y[vertices++] = point[Probe.AREA_Y];
  }

  private void close() {
    x[vertices] = x[0];
    y[vertices] = y[0];
  }

  /** The outline's area, in the units of {@link PixelAreas}. */
  double area() {
    double twice = 0;
    for (int i = 0; i < vertices; i++) {
      twice += (x[i] + x[i + 1] - 2 * x[0]) * (y[i + 1] - y[i]);
    }
    return Math.abs(twice) / 2;
  }
}
