package org.cubetiler.use.export.texture;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.store.Pyramid;

/**
 * A sky as a quadtree of lamps on each face. A lamp stands for a square of texels: it has their
 * light times their solid angles, and stands where that light is centred. So a small sun keeps its
 * place and its power in a lamp of any size.
 */
final class LightTree {
  /** The finest lamps along a face: with their parents they take 84 MB. */
  private static final int MAX_SIDE = 512;

  /** Where a lamp's figures lie among its floats: two unit vectors, a colour and a solid angle. */
  static final int MIDDLE = 0;

  static final int LIGHT_CENTRE = 3;
  static final int POWER = 6;
  static final int STERADIANS = 9;
  static final int FLOATS = 10;

  /** The lamps along a face at each height, from the finest up to 1. */
  private final int[] sides;

  /** By face and height, the lamps row by row. */
  private final List<float[][]> lamps;

  /** Makes the lamps from one level of a pyramid. */
  LightTree(Pyramid pyramid, int level) throws IOException {
    int side = (int) pyramid.settings().grid().texelsPerSide(level);
    this.sides =
        IntStream.concat(IntStream.iterate(side, n -> n > 1, n -> (n + 1) / 2), IntStream.of(1))
            .filter(n -> n <= MAX_SIDE)
            .toArray();
    this.lamps =
        Workers.onThreads()
            .collect(
                new Load(Face.values().length, (double) side * side),
                () -> face -> lampsOf(pyramid, Face.withIndex(face), level));
  }

  private float[][] lampsOf(Pyramid pyramid, Face face, int level) throws IOException {
    float[][] heights = new float[sides.length][];
    double[] sums = sumTexels(pyramid, face, level);
    for (int height = 0; height < sides.length; height++) {
      heights[height] = finish(sums);
      int side = sides[height];
      double[] parents = new double[FLOATS * ((side + 1) / 2) * ((side + 1) / 2)];
      for (int at = 0; at < sums.length; at++) {
        int lamp = at / FLOATS;
        parents[(lamp / side / 2 * ((side + 1) / 2) + lamp % side / 2) * FLOATS + at % FLOATS] +=
            sums[at];
      }
      sums = parents;
    }
    return heights;
  }

  private double[] sumTexels(Pyramid pyramid, Face face, int level) throws IOException {
    CubeGrid grid = pyramid.settings().grid();
    int side = (int) grid.texelsPerSide(level);
    int shift = 0;
    while ((side - 1) >> shift >= sides[0]) {
      shift++;
    }
    SkyLight sky = new SkyLight(pyramid);
    SolidAngles solidAngles = new SolidAngles(grid);
    double[] sums = new double[FLOATS * sides[0] * sides[0]];
    for (TexelBox box :
        new TexelBox(face, level, 0, 0, side, side).squares(Math.min(MAX_SIDE, grid.tileSize()))) {
      double[][] light = sky.read(box);
      double[] steradians = solidAngles.of(box);
      for (int i = 0; i < box.area(); i++) {
        int column = (int) box.column() + i % box.width();
        int row = (int) box.row() + i / box.width();
        int lamp = ((row >> shift) * sides[0] + (column >> shift)) * FLOATS;
        double[] direction = grid.pointAt(face, level, column + 0.5, row + 0.5).unitDirection();
        double brightness =
            (Math.abs(light[0][i]) + Math.abs(light[1][i]) + Math.abs(light[2][i])) * steradians[i];
        for (int k = 0; k < 3; k++) {
          sums[lamp + MIDDLE + k] += direction[k] * steradians[i];
          sums[lamp + LIGHT_CENTRE + k] += direction[k] * brightness;
          sums[lamp + POWER + k] += light[k][i] * steradians[i];
        }
        sums[lamp + STERADIANS] += steradians[i];
      }
    }
    return sums;
  }

  private static float[] finish(double[] sums) {
    float[] lamps = new float[sums.length];
    for (int at = 0; at < lamps.length; at += FLOATS) {
      int centre = lengthAt(sums, at + LIGHT_CENTRE) > 0 ? LIGHT_CENTRE : MIDDLE;
      for (int k = 0; k < 3; k++) {
        lamps[at + MIDDLE + k] = (float) (sums[at + MIDDLE + k] / lengthAt(sums, at + MIDDLE));
        lamps[at + LIGHT_CENTRE + k] =
            (float) (sums[at + centre + k] / lengthAt(sums, at + centre));
        lamps[at + POWER + k] = (float) sums[at + POWER + k];
      }
      lamps[at + STERADIANS] = (float) sums[at + STERADIANS];
    }
    return lamps;
  }

  private static double lengthAt(double[] sums, int at) {
    return Math.sqrt(
        sums[at] * sums[at] + sums[at + 1] * sums[at + 1] + sums[at + 2] * sums[at + 2]);
  }

  /** The sum of the sizes of a lamp's power in each colour. */
  static double brightness(float[] floats, int at) {
    return Math.abs(floats[at + POWER])
        + Math.abs(floats[at + POWER + 1])
        + Math.abs(floats[at + POWER + 2]);
  }

  /** The brightness of the whole sky. */
  double brightness() {
    return lamps.stream().mapToDouble(face -> brightness(face[sides.length - 1], 0)).sum();
  }

  /** Is shown each lamp from the top down, as the floats from a position on. */
  interface Visitor {
    /** Returns whether to go on to the lamp's parts. The finest have none, whatever it returns. */
    boolean opens(float[] floats, int at, boolean finest);
  }

  void walk(Visitor visitor) {
    lamps.forEach(face -> walk(face, sides.length - 1, 0, 0, visitor));
  }

  private void walk(float[][] face, int height, int column, int row, Visitor visitor) {
    int side = sides[height];
    if (column < side
        && row < side
        && visitor.opens(face[height], (row * side + column) * FLOATS, height == 0)
        && height > 0) {
      for (int quadrant = 0; quadrant < 4; quadrant++) {
        walk(face, height - 1, 2 * column + quadrant % 2, 2 * row + quadrant / 2, visitor);
      }
    }
  }

  /**
   * Irradiance/π as the nine terms, in red, green and blue, that Cesium sums: the factors of 1, y,
   * z, x, xy, yz, 3z² - 1, zx and x² - y².
   *
   * @param mirror whether x is turned round
   */
  double[][] harmonics(boolean mirror) {
    // A factor is 4π times its harmonic's constant squared, times the cosine lobe's 1, 2/3 or 1/4.
    double[] factors = {1, 2, 2, 2, 15 / 4.0, 15 / 4.0, 5 / 16.0, 15 / 4.0, 15 / 16.0};
    double[][] terms = new double[factors.length][3];
    walk(
        (floats, at, finest) -> {
          double x = floats[at + LIGHT_CENTRE] * (mirror ? -1 : 1);
          double y = floats[at + LIGHT_CENTRE + 1];
          double z = floats[at + LIGHT_CENTRE + 2];
          double[] basis = {1, y, z, x, x * y, y * z, 3 * z * z - 1, z * x, x * x - y * y};
          for (int term = 0; finest && term < terms.length; term++) {
            for (int colour = 0; colour < 3; colour++) {
              terms[term][colour] +=
                  factors[term] / (4 * Math.PI) * basis[term] * floats[at + POWER + colour];
            }
          }
          return true;
        });
    return terms;
  }
}
