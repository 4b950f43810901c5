package org.cubetiler.geometry.cube;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the boxes that meet an area. It is a packed tree of their bounds, in which neighbours on a
 * Z-order curve share a node, and takes about 40 bytes a box. Their sizes may differ at will.
 */
public final class BoxIndex {
  private static final int CHILDREN = 8;

  /** The bits of a longitude, and of a latitude, in a box's place on the curve. */
  private static final int BITS = 20;

  /** A key has the place on the curve above these bits, and the box's position in them. */
  private static final int POSITION_BITS = 63 - 2 * BITS;

  /** The index that the caller knows each box by, in the order of the curve. */
  private final int[] indices;

  /** West, south, east and north of each node: the boxes first, and the one root last. */
  private final List<double[]> levels = new ArrayList<>();

  /** A box that is null is never found. There may be up to 2²³ boxes. */
  public BoxIndex(int count, IntFunction<@Nullable LonLatBox> boxes) {
    double[] given = new double[4 * count];
    LonLatBox all = null;
    int[] present = new int[count];
    int found = 0;
    for (int index = 0; index < count; index++) {
      LonLatBox box = boxes.apply(index);
      if (box != null) {
        box = box.near(0);
        put(box, given, index);
        all = all == null ? box : all.union(box);
        present[found++] = index;
      }
    }
    long[] keys = new long[found];
    for (int i = 0; all != null && i < found; i++) {
      keys[i] = placeOnCurve(boxAt(given, present[i]), all) << POSITION_BITS | present[i];
    }
    Arrays.sort(keys);
    indices = new int[found];
    double[] level = new double[4 * found];
    for (int i = 0; i < found; i++) {
      indices[i] = (int) (keys[i] & ((1 << POSITION_BITS) - 1));
      System.arraycopy(given, 4 * indices[i], level, 4 * i, 4);
    }
    levels.add(level);
    while (level.length > 4) {
      level = parentsOf(level);
      levels.add(level);
    }
  }

  private static long placeOnCurve(LonLatBox box, LonLatBox all) {
    double scale = ((1 << BITS) - 1) / Math.max(all.width(), all.height());
    long x = (long) (((box.west() + box.east()) / 2 - all.west()) * scale);
    long y = (long) (((box.south() + box.north()) / 2 - all.south()) * scale);
    long place = 0;
    for (int bit = 0; bit < BITS; bit++) {
      place |= (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1);
    }
    return place;
  }

  private static double[] parentsOf(double[] level) {
    int nodes = level.length / 4;
    double[] parents = new double[4 * ((nodes + CHILDREN - 1) / CHILDREN)];
    for (int node = 0; node < nodes; node++) {
      LonLatBox box = boxAt(level, node);
      int parent = node / CHILDREN;
      put(node % CHILDREN == 0 ? box : box.union(boxAt(parents, parent)), parents, parent);
    }
    return parents;
  }

  private static void put(LonLatBox box, double[] level, int node) {
    level[4 * node] = box.west();
    level[4 * node + 1] = box.south();
    level[4 * node + 2] = box.east();
    level[4 * node + 3] = box.north();
  }

  private static LonLatBox boxAt(double[] level, int node) {
    return new LonLatBox(
        level[4 * node], level[4 * node + 1], level[4 * node + 2], level[4 * node + 3]);
  }

  /** The indices of the boxes that meet an area, in rising order. */
  public IntStream under(LonLatBox area) {
    return under(area, index -> true);
  }

  /** Only those that pass a test, which spares sorting the others. */
  public IntStream under(LonLatBox area, IntPredicate wanted) {
    IntStream.Builder found = IntStream.builder();
    anyUnder(
        area,
        index -> {
          if (wanted.test(index)) {
            found.add(index);
          }
          return false;
        });
    return found.build().sorted();
  }

  /** Tests the indices of the boxes that meet an area, in any order, until one passes. */
  public boolean anyUnder(LonLatBox area, IntPredicate test) {
    return any(levels.size() - 1, 0, area, test);
  }

  private boolean any(int height, int first, LonLatBox area, IntPredicate test) {
    double[] level = levels.get(height);
    for (int node = first; node < Math.min(first + CHILDREN, level.length / 4); node++) {
      if (boxAt(level, node).intersects(area)
          && (height == 0
              ? test.test(indices[node])
              : any(height - 1, node * CHILDREN, area, test))) {
        return true;
      }
    }
    return false;
  }
}
