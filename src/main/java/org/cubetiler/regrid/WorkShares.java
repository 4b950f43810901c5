package org.cubetiler.regrid;

import java.util.ArrayList;
import java.util.List;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.layer.ReadArea;
import org.cubetiler.tiling.composite.Summariser;
import org.cubetiler.tiling.texel.Summary;

/**
 * Cuts a regridding into tasks whose memory is bounded: the grid into strips, and the steps of the
 * variables into batches that are measured at once. Neither depends on the engine or the cores.
 */
final class WorkShares {
  /** The values that a task holds: 64 MB. */
  private static final double MAX_VALUES = 1 << 23;

  private static final double MAX_CELLS = 1 << 20;

  /** The source pixels under a strip, which take some seconds. */
  private static final double MAX_PIXELS = 1 << 28;

  private static final int MIN_STRIPS_A_FACE = 4;

  /** The planes of a batch. More would save no time, and each holds a window of pixels. */
  private static final int MAX_PLANES = 64;

  /** The files of a layer that a task holds open, of which each stack may have 32. */
  private static final int MAX_OPEN_FILES = 256;

  /** The classes that memory is planned for. The most that a map may have take twice as much. */
  private static final int USUAL_CLASSES = Summary.MAX_CLASSES / 2;

  /** A stack of at most this many files is sent whole to every task. */
  private static final int FEW_FILES = 64;

  /** The time that a cell takes beside its pixels, in that of a build's texel. */
  private static final double CELL_COST = 32;

  /** One step of the variable at a position among the plan's sources. */
  record Step(int source, int step) {}

  final List<Strip> strips;
  final List<List<Step>> batches = new ArrayList<>();
  private final RegridPlan plan;
  private final int side;
  private final int rows;

  WorkShares(RegridPlan plan) {
    this.plan = plan;
    this.side = plan.grid().side();
    double most = Math.min(MAX_CELLS / side, Math.ceil((double) side / MIN_STRIPS_A_FACE));
    for (SourceVariable source : plan.sources) {
      most =
          Math.min(
              most,
              Math.min(
                  MAX_VALUES / arraysOf(source) / side,
                  MAX_PIXELS * ModelGrid.FACES * side / pixelsOf(source)));
    }
    this.rows = (int) Math.max(1, most);
    this.strips = Strip.cut(plan.grid(), rows);
    for (int position = 0; position < plan.sources.size(); position++) {
      addSteps(position);
    }
  }

  private int arraysOf(SourceVariable source) {
    return source.bands()
        * (source.hasClasses() ? USUAL_CLASSES : plan.options.statistics().size());
  }

  private static double pixelsOf(SourceVariable source) {
    return source.first().files().stream().mapToDouble(file -> file.grid().box().area()).sum();
  }

  private void addSteps(int position) {
    SourceVariable source = plan.sources.get(position);
    double room =
        Math.min(
            Math.min(
                MAX_PLANES / (double) source.bands(),
                MAX_OPEN_FILES / Math.min(32.0, source.first().files().size())),
            MAX_VALUES / arraysOf(source) / side / rows);
    boolean joins = position > 0 && plan.sources.get(position - 1).liesLike(source);
    for (int step = 0; step < source.steps(); step++) {
      if ((step == 0 && !joins) || batches.get(batches.size() - 1).size() + 1 > room) {
        batches.add(new ArrayList<>());
      }
      batches.get(batches.size() - 1).add(new Step(position, step));
    }
  }

  /** The time that a batch takes, in that of a build's texel. */
  double costOf(List<Step> batch) {
    return CELL_COST * plan.grid().cells()
        + batch.stream()
            .map(step -> plan.sources.get(step.source))
            .mapToDouble(source -> source.bands() * (pixelsOf(source) + plan.grid().cells()))
            .sum();
  }

  /** Each strip, with the files of some stacks that it may read. */
  List<StripMeasurer.Piece> piecesOf(List<LayerStack> stacks, Summariser.Settings settings) {
    boolean few = stacks.get(0).files().size() <= FEW_FILES;
    double margin = blendMargin(stacks.get(0), settings);
    return strips.stream()
        .map(
            strip -> {
              List<ReadArea> areas = few ? List.of() : areasOf(strip, settings.grid(), margin);
              return new StripMeasurer.Piece(
                  strip, few ? stacks : stacks.stream().map(stack -> stack.near(areas)).toList());
            })
        .toList();
  }

  /**
   * The degrees beyond a cell in which blends read: their rims, which are found in groups of
   * texels.
   */
  private static double blendMargin(LayerStack stack, Summariser.Settings settings) {
    double margin = 0;
    for (int position = 0; position < stack.layers().size(); position++) {
      double blend = stack.layers().get(position).blend();
      double texel = 135.0 / settings.grid().texelsPerSide(settings.blendLevels().get(position));
      margin += blend > 0 ? 2 * blend + 8 * texel : 0;
    }
    return margin;
  }

  private List<ReadArea> areasOf(Strip strip, CubeGrid cube, double margin) {
    // The surroundings reach a few texels further, so they are taken on a fine level.
    return plan.grid().boxOf(strip).squares(Math.max(rows, side / 32)).stream()
        .map(box -> new ReadArea(cube.surroundings(box.finer(6)).widened(margin), 0))
        .toList();
  }
}
