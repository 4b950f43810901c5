package org.cubetiler.use.export.texture;

import java.util.Arrays;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.FacePoint;
import org.cubetiler.geometry.cube.TexelBox;

/**
 * The mean of a sky's light around the texels of a plain cube map, weighted by GGX with N = V, and
 * by N·L. With α = 1 that is the cosine alone. All of the sky is summed, with no random samples:
 * near lamps one by one, and far ones by their parents. An instance serves one thread.
 */
final class GgxLobe {
  /** The side of the squares of texels that share one choice of lamps. */
  private static final int GROUP_SIDE = 4;

  /**
   * The largest lamp, as a share of its distance or of the lobe's width. A small mip has time for
   * smaller ones, down to {@link #FINE}.
   */
  private static final double COARSE = 0.25;

  private static final double FINE = 0.04;

  /** Mips of this side and more use the coarse lamps. */
  private static final int COARSE_FROM = 128;

  /**
   * A lamp on the horizon is partly seen, and errs by up to its size times its share of all light.
   */
  private static final double HORIZON_ERROR = 2e-5;

  private final LightTree sky;
  private final double allLight;

  /** The chosen lamps, with an array for each of their figures. */
  private final double[][] chosen = new double[LightTree.FLOATS][1024];

  private double[] weights = {};
  private int count;

  GgxLobe(LightTree sky) {
    this.sky = sky;
    this.allLight = sky.brightness();
  }

  /** Red, green and blue in a box of a face with so many texels a side. */
  double[][] blur(TexelBox box, int side, double alpha) {
    double[][] planes = new double[3][box.area()];
    double share = Math.max(FINE, Math.min(COARSE, COARSE * side / COARSE_FROM));
    for (TexelBox group : box.squares(GROUP_SIDE)) {
      // A plain cube map's texels are at most 2 / side radians wide.
      choose(
          directionOf(
              box.face(),
              side,
              group.column() + group.width() / 2.0,
              group.row() + group.height() / 2.0),
          Math.hypot(group.width() - 1, group.height() - 1) / side,
          Math.min(1, 2 * alpha),
          share);
      for (long row = group.row(); row < group.endRow(); row++) {
        for (long column = group.column(); column < group.endColumn(); column++) {
          double[] normal = directionOf(box.face(), side, column + 0.5, row + 0.5);
          // The light is divided by the solid angles, weighed alike, so a constant sky stays so.
          weigh(normal, LightTree.MIDDLE, alpha);
          double whole = sum(LightTree.STERADIANS);
          weigh(normal, LightTree.LIGHT_CENTRE, alpha);
          for (int colour = 0; colour < 3; colour++) {
            planes[colour][box.indexOf(column, row)] = sum(LightTree.POWER + colour) / whole;
          }
        }
      }
    }
    return planes;
  }

  private static double[] directionOf(Face face, int side, double column, double row) {
    return new FacePoint(face, 2 * column / side - 1, 2 * row / side - 1).unitDirection();
  }

  /** Chooses the lamps for all directions within a radius of one. Lengths are chords. */
  private void choose(double[] middle, double radius, double lobe, double share) {
    count = 0;
    sky.walk(
        (floats, at, finest) -> {
          double cosine =
              middle[0] * floats[at] + middle[1] * floats[at + 1] + middle[2] * floats[at + 2];
          double size = Math.sqrt(floats[at + LightTree.STERADIANS]);
          if (cosine < -radius - 2 * size) {
            return false;
          }
          boolean large =
              size > share * Math.max(lobe, Math.sqrt(Math.max(0, 2 - 2 * cosine)) - radius);
          // A narrow lobe gives the horizon no weight to speak of.
          boolean setting =
              lobe == 1
                  && cosine < radius + size
                  && size * LightTree.brightness(floats, at) > HORIZON_ERROR * allLight;
          if (!finest && (large || setting)) {
            return true;
          }
          for (int figure = 0; figure < chosen.length; figure++) {
            chosen[figure] =
                count < chosen[figure].length
                    ? chosen[figure]
                    : Arrays.copyOf(chosen[figure], 2 * count);
            chosen[figure][count] = floats[at + figure];
          }
          count++;
          return false;
        });
    weights = weights.length < count ? new double[2 * count] : weights;
  }

  /** Sets each lamp's weight, as if it stood at one of its two directions. */
  private void weigh(double[] normal, int direction, double alpha) {
    double[] x = chosen[direction];
    double[] y = chosen[direction + 1];
    double[] z = chosen[direction + 2];
    double[] into = weights;
    double nx = normal[0];
    double ny = normal[1];
    double nz = normal[2];
    // With c = N·L, (N·H)² is (1 + c) / 2.
    double constant = 1 + alpha * alpha;
    double slope = alpha * alpha - 1;
    for (int i = 0; i < count; i++) {
      double cosine = nx * x[i] + ny * y[i] + nz * z[i];
      double root = constant + slope * cosine;
      into[i] = (cosine + Math.abs(cosine)) / (root * root);
    }
  }

  /** The weighted sum of a figure. Four partial sums let the processor add in parallel. */
  private double sum(int figure) {
    double[] values = chosen[figure];
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 3 < count; i += 4) {
      first += weights[i] * values[i];
      second += weights[i + 1] * values[i + 1];
      third += weights[i + 2] * values[i + 2];
      fourth += weights[i + 3] * values[i + 3];
    }
    for (; i < count; i++) {
      first += weights[i] * values[i];
    }
    return first + second + third + fourth;
  }
}
