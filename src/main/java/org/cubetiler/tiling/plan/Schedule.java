package org.cubetiler.tiling.plan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.tiling.output.BlockRecords;
import org.cubetiler.tiling.output.OutputSurvey;
import org.jspecify.annotations.Nullable;

/** Which steps a run computes, and which it keeps from earlier runs. */
public final class Schedule {
  /**
   * A step to compute. It delivers only to other such steps.
   *
   * @param compare whether some of its tiles may already be there
   */
  public record Fresh(Step step, boolean compare) implements Serializable {}

  /**
   * A finished step, whose records are read in its place.
   *
   * @param root null if it has none
   */
  public record Kept(Step step, FileInfo rows, @Nullable FileInfo root) implements Serializable {}

  /** By stage of the graph. */
  public final List<List<Fresh>> fresh = new ArrayList<>();

  public final List<Kept> kept = new ArrayList<>();

  /** {@code mayKeep} says by its root whether a finished block may be kept. */
  public Schedule(
      BlockGraph graph, OutputSurvey found, Layout layout, Predicate<TileAddress> mayKeep) {
    Set<TileAddress> computed = new HashSet<>();
    // From the top, as a step without its root must be computed if one above it is.
    for (int stage = graph.stages.size() - 1; stage >= 0; stage--) {
      List<Fresh> steps = new ArrayList<>();
      for (Step planned : graph.stages.get(stage)) {
        Step step = planned.deliveringTo(computed::contains);
        Optional<String> rows =
            found
                .finishedRows(step.root(), step.stem(), layout)
                .filter(
                    path ->
                        step.deliveries().isEmpty()
                            || OutputSurvey.isEmptyBlock(path)
                            || found.has(BlockRecords.rootPath(step.stem())));
        if (rows.isPresent() && mayKeep.test(step.root())) {
          kept.add(
              new Kept(
                  step,
                  found.file(rows.get()).orElseThrow(),
                  found.file(BlockRecords.rootPath(step.stem())).orElse(null)));
        } else {
          computed.add(step.root());
          steps.add(new Fresh(step, found.holdsTilesOf(step.root())));
        }
      }
      fresh.add(0, steps);
    }
  }

  public Stream<Step> freshSteps() {
    return fresh.stream().flatMap(List::stream).map(Fresh::step);
  }

  public Set<String> keptStems() {
    return kept.stream().map(each -> each.step().stem()).collect(Collectors.toSet());
  }

  public boolean keepsTiles() {
    return kept.stream().anyMatch(each -> !OutputSurvey.isEmptyBlock(each.rows().name()));
  }
}
