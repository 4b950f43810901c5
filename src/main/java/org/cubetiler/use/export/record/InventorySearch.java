package org.cubetiler.use.export.record;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.TileSearch;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.TileIndex;

/** Finds the tiles of an {@link Inventory} near a place. An instance serves one thread. */
public final class InventorySearch {
  /**
   * Interpolation reads 2 texels beyond a place, and 2 more where those are magnified from a leaf.
   */
  private static final int MARGIN_TEXELS = 6;

  /** With alpha, a whole patch of a magnified leaf decides how its texels are interpolated. */
  private static final int MARGIN_WITH_ALPHA = 200;

  /**
   * A tile counts as a whole towards a box's work if it has at most this share of the box's area.
   */
  private static final double SMALL_TILE = 1.0 / 16;

  private final Pyramid pyramid;
  private final CubeGrid grid;
  private final Inventory inventory;
  private final TileIndex index;
  private final RecentlyUsed<TileAddress, LonLatBox> bounds = RecentlyUsed.holding(1 << 14);

  public InventorySearch(Pyramid pyramid, Inventory inventory) {
    this.pyramid = pyramid;
    this.grid = pyramid.settings().grid();
    this.inventory = inventory;
    this.index = new TileIndex(pyramid);
  }

  /** False only if what has this reach reads none of the inventory's tiles. */
  public boolean hasAnyIn(Reach reach) throws IOException {
    return hasAny(
        TileAddress.FACES,
        List.copyOf(inventory.sums()),
        reach.box(),
        grid.levelFor(reach.resolution()));
  }

  private boolean hasAny(
      List<TileAddress> nodes, List<TileSums> candidates, LonLatBox box, int coarsest)
      throws IOException {
    for (TileAddress node : nodes) {
      List<TileSums> deeper = new ArrayList<>();
      for (TileSums sums : isNear(node, box) ? candidates : List.<TileSums>of()) {
        if (!sums.hasAny(node)) {
          continue;
        }
        if (sums.cellLevel() > node.level()) {
          deeper.add(sums);
        } else if (sums.leaves || sums.level >= coarsest || hasLeafNear(box, sums.level)) {
          return true;
        }
      }
      if (!deeper.isEmpty() && hasAny(node.children(), deeper, box, coarsest)) {
        return true;
      }
    }
    return false;
  }

  /**
   * A magnified leaf reads the edges of its neighbours, although those are coarser than what is
   * made of it.
   */
  private boolean hasLeafNear(LonLatBox box, int level) throws IOException {
    return level >= pyramid.manifest().evenLevel()
        && TileSearch.first(
                TileAddress.FACES,
                level,
                node ->
                    isNear(node, box)
                        && index
                            .find(node)
                            .filter(tile -> node.level() < level || tile.leaf())
                            .isPresent())
            .isPresent();
  }

  private boolean isNear(TileAddress node, LonLatBox box) {
    int texels = pyramid.settings().encoding().bands().alpha() ? MARGIN_WITH_ALPHA : MARGIN_TEXELS;
    // The largest texel of a plain cube map is 2 radians over the texels a side.
    return boundsOf(node)
        .grown(0.01)
        .widened(Math.toDegrees(2.0 * texels / grid.texelsPerSide(node.level())))
        .intersects(box);
  }

  private LonLatBox boundsOf(TileAddress node) {
    return bounds.get(node, () -> grid.bounds(node));
  }

  /**
   * The area of the inventory's tiles in a box, in degrees of longitude times those of latitude. It
   * may be twice too large, but misses no tile.
   *
   * @param weight how many times the area of a level's tiles counts
   */
  public double weightedArea(LonLatBox box, IntToDoubleFunction weight) {
    return weightedArea(TileAddress.FACES, List.copyOf(inventory.sums()), box, weight);
  }

  private double weightedArea(
      List<TileAddress> nodes,
      List<TileSums> candidates,
      LonLatBox box,
      IntToDoubleFunction weight) {
    double total = 0;
    for (TileAddress node : nodes) {
      double overlap = boundsOf(node).overlap(box);
      double area = boundsOf(node).width() * boundsOf(node).height();
      boolean whole =
          area <= SMALL_TILE * box.width() * box.height() || box.contains(boundsOf(node));
      List<TileSums> deeper = new ArrayList<>();
      for (TileSums sums : overlap > 0 ? candidates : List.<TileSums>of()) {
        if (whole || sums.cellLevel() == node.level()) {
          total += (whole ? area : overlap) * sums.shareOf(node) * weight.applyAsDouble(sums.level);
        } else if (sums.hasAny(node)) {
          deeper.add(sums);
        }
      }
      total += deeper.isEmpty() ? 0 : weightedArea(node.children(), deeper, box, weight);
    }
    return total;
  }
}
