package org.cubetiler.tiling.plan;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.ReadArea;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * Finds the areas in which a node and its borders may read the layers. A block's fingerprint covers
 * the files there, and its task gets no others.
 */
final class ReadAreas {
  /** A polar node whose bounds span more degrees of longitude is covered by its children's. */
  private static final double WIDEST_POLAR_BOX = 30;

  /** An area with more files is worth the work of narrowing it. */
  private static final int CROWD = 2000;

  /** A window of the resampler reaches no further than so many pixels beyond its texels. */
  private static final int WINDOW_PIXELS = 512;

  /** The texels that a kernel reaches, with those that a blend's rim needs beyond it. */
  private static final int KERNEL_TEXELS = 8;

  /** No method has a texel that is wider than so many degrees over the texels along a face. */
  private static final double WIDEST_FACE = 135;

  /** Nor has any a texel that is narrower than so many. */
  private static final double NARROWEST_FACE = 45;

  private final BuildPlan plan;
  private final CubeGrid grid;
  private final WarpSettings warp;

  /** By layer, the degrees by which its blend widens what a texel reads. */
  private final double[] blendMargins;

  ReadAreas(BuildPlan plan) {
    this.plan = plan;
    this.grid = plan.settings().grid();
    this.warp = plan.warpSettings();
    this.blendMargins = plan.stack().layers().stream().mapToDouble(this::blendMargin).toArray();
  }

  Stream<ReadArea> of(TileAddress node) {
    int level = Math.max(node.level(), coarsestLeafAround(node));
    List<ReadArea> plain = cover(node, level, warp.texelsAround(node, level), 0, false).toList();
    return (plain.stream().anyMatch(this::isCrowded) ? graded(node, level) : plain.stream())
        .map(area -> new ReadArea(withBlends(area.box()), area.leastStep()));
  }

  /** The coarser a leaf, the further it reads. */
  private int coarsestLeafAround(TileAddress node) {
    return plan.settings().depth() == Depth.UNIFORM
        ? plan.tree().maxLevel()
        : plan.tree()
            .shallowestLeafIn(
                grid.boundsAround(node, node.level(), warp.texelsAround(node, node.level())));
  }

  /**
   * A window is bounded in pixels too, so a coarse leaf reads a fine survey only just beyond its
   * edge. Each margin is for the files whose windows may pass the next smaller one.
   */
  private Stream<ReadArea> graded(TileAddress node, int level) {
    long near = ((long) warp.border() << (level - node.level())) + KERNEL_TEXELS;
    double texel = NARROWEST_FACE / grid.texelsPerSide(level);
    return IntStream.iterate(WarpSettings.PATCH_SIDE, margin -> margin > 0, margin -> margin / 2)
        .boxed()
        .flatMap(
            margin ->
                cover(
                    node,
                    level,
                    near + margin,
                    Math.floorDiv(margin, 2) * texel / WINDOW_PIXELS,
                    true));
  }

  /**
   * Covers all within some texels of a level around a node. One box may hold far more than that:
   * near a pole up to all longitudes, and elsewhere a whole survey that lies beside the node.
   */
  private Stream<ReadArea> cover(
      TileAddress node, int level, long texels, double leastStep, boolean crowded) {
    int finer = Math.max(0, node.level() - level);
    ReadArea area =
        new ReadArea(grid.boundsAround(node, level + finer, texels << finer), leastStep);
    boolean smallerThanItsMargin =
        grid.texelsPerSide(level + finer - node.level()) <= texels << finer;
    boolean loose =
        (node.face().isPolar() && area.box().width() > WIDEST_POLAR_BOX && node.level() < level)
            || (crowded && node.level() < grid.deepestLevel() && isCrowded(area));
    return loose && !smallerThanItsMargin
        ? node.children().stream().flatMap(child -> cover(child, level, texels, leastStep, crowded))
        : Stream.of(area);
  }

  private boolean isCrowded(ReadArea area) {
    return plan.stack().layers().stream()
        .anyMatch(layer -> layer.source().hasMoreNear(area, CROWD));
  }

  /** An area, widened to all that the blends which reach into it may read. */
  private LonLatBox withBlends(LonLatBox area) {
    LonLatBox wide = area;
    for (int position = blendMargins.length - 1; position >= 0; position--) {
      Layer layer = plan.stack().layers().get(position);
      if (layer.blend() > 0 && layer.isNear(wide)) {
        wide = wide.widened(blendMargins[position]);
      }
    }
    return wide;
  }

  /**
   * The rim's farthest group is half the blend's distance wide, and is resampled in whole patches.
   */
  private double blendMargin(Layer layer) {
    double texel =
        WIDEST_FACE / grid.texelsPerSide(plan.levelOf(layer, layer.source().resolution()));
    return 2 * layer.blend() + texel * (Math.min(WarpSettings.PATCH_SIDE, grid.tileSize() / 2) + 4);
  }
}
