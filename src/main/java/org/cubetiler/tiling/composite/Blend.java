package org.cubetiler.tiling.composite;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * Continues the difference between a layer and what lies below it into the layer's voids and beyond
 * its edge.
 *
 * <p>A texel gets the mean of the differences on the {@link Rim}, weighted by the inverse fourth
 * power of their distance, and faded by the mean of that distance. Distances are chords of the
 * sphere, so faces and levels meet without a seam. Far parts of the rim count in groups, each size
 * taking over smoothly from the one before.
 */
final class Blend {
  /** A group takes over from its parts between this many of its sides away, and twice as many. */
  private static final double GROUP_DISTANCE = 1.5;

  /**
   * Boxes are halved down to this many texels, to leave out the groups that cannot bear on them.
   */
  private static final int FEW_TEXELS = 64;

  /** Texels that are being put together from the top down. */
  interface Target {
    TexelBox box();

    /** Whether nothing below can change a texel. */
    boolean isDone(int index);

    /** Whether some texel of a part is not done. */
    boolean isOpen(TexelBox part);

    /** Raises all that is still to be put under a texel, in each plane but alpha. */
    void lift(int index, double[] by);
  }

  private final CubeGrid grid;
  private final Rim rim;
  private final double reach;
  private final int largest;

  /** A typical texel of the rim's level. */
  private final double texel;

  private final double[] sums;

  /** The rim is found on {@code level}, which is no finer than the texels that are asked for. */
  Blend(WarpSettings settings, Rim.Surfaces surfaces, int level, double degrees) {
    grid = settings.grid();
    reach = 2 * StrictMath.sin(Math.toRadians(Math.min(180, degrees)) / 2);
    texel = Math.sqrt(4 * Math.PI / 6) / grid.texelsPerSide(level);
    int size = 0;
    while (size < Rim.MAX_SIZE && 2 * start(size + 1) < reach) {
      size++;
    }
    largest = size;
    rim = new Rim(settings, surfaces, level, largest);
    sums = new double[settings.bands().colours()];
  }

  /** The distance at which the groups of a size begin to count. */
  private double start(int size) {
    return GROUP_DISTANCE * texel * (1 << size);
  }

  /** Lifts what will be put under the open texels of a pile. Returns whether it lifted any. */
  boolean lift(Target pile) {
    boolean lifted = false;
    for (TexelBox part : pile.box().squares(Rim.CELL_SIDE)) {
      if (pile.isOpen(part)) {
        Cap cap = Cap.around(grid, part);
        lifted |=
            lift(pile, part, rim.near(new Cap(cap.x(), cap.y(), cap.z(), cap.radius() + reach)));
      }
    }
    return lifted;
  }

  private boolean lift(Target pile, TexelBox part, List<RimGroup> candidates) {
    if (candidates.isEmpty() || !pile.isOpen(part)) {
      return false;
    }
    Cap cap = Cap.around(grid, part);
    List<RimGroup> groups = new ArrayList<>();
    for (RimGroup group : candidates) {
      double distance = distance(group, cap.x(), cap.y(), cap.z());
      int size = group.size();
      if (distance - cap.radius() < (size == largest ? reach : 2 * start(size + 1))
          && (size == 0 || distance + cap.radius() > start(size))) {
        groups.add(group);
      }
    }
    boolean lifted = false;
    if (part.area() > FEW_TEXELS) {
      for (TexelBox quarter : part.quarters()) {
        lifted |= lift(pile, quarter, groups);
      }
      return lifted;
    }
    for (int y = 0; y < part.height() && !groups.isEmpty(); y++) {
      for (int x = 0; x < part.width(); x++) {
        int index = pile.box().indexOf(part.column() + x, part.row() + y);
        if (!pile.isDone(index)
            && continueTo(Cap.direction(grid, part, x + 0.5, y + 0.5), groups)) {
          pile.lift(index, sums);
          lifted = true;
        }
      }
    }
    return lifted;
  }

  /** A group's distance from a point, which is never less than that of its nearest texel. */
  private static double distance(RimGroup group, double x, double y, double z) {
    return group.place().chordTo(x, y, z) + group.place().radius();
  }

  /** Writes the continued difference to {@code sums}. Returns false if the rim is out of reach. */
  private boolean continueTo(double[] xyz, List<RimGroup> groups) {
    Arrays.fill(sums, 0);
    double total = 0;
    double distances = 0;
    for (RimGroup group : groups) {
      double distance = distance(group, xyz[0], xyz[1], xyz[2]);
      int size = group.size();
      double share =
          (size == 0 ? 1 : rise(distance / start(size) - 1))
              - (size == largest ? 0 : rise(distance / start(size + 1) - 1));
      double window = 1 - distance * distance / (reach * reach);
      if (share > 0 && window > 0) {
        // A texel that is partly covered lies on the rim itself.
        double root = window / (distance * distance + texel * texel / 64);
        double weight = share * group.texels() * root * root;
        total += weight;
        distances += weight * distance;
        for (int plane = 0; plane < sums.length; plane++) {
          sums[plane] += weight * group.difference()[plane];
        }
      }
    }
    if (total == 0) {
      return false;
    }
    double near = 1 - distances / total / reach;
    double fade = near * near * near * (10 + near * (6 * near - 15));
    for (int plane = 0; plane < sums.length; plane++) {
      sums[plane] *= fade / total;
    }
    return true;
  }

  /** Smoothly from 0 to 1, between those two. */
  private static double rise(double x) {
    return x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x);
  }
}
