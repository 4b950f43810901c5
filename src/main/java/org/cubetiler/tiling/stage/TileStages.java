package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.KeptSpreads;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Spread;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.tiling.plan.Block;
import org.cubetiler.tiling.plan.BlockGraph;
import org.cubetiler.tiling.plan.BlockPlanner;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.Delivery;
import org.cubetiler.tiling.plan.Schedule;
import org.cubetiler.tiling.plan.Step;

/** The stages that make the tiles: one from the source, then others from the roots. */
final class TileStages implements AutoCloseable {
  private static final int MAX_GATHERING_TASKS = 2000;

  /** A stage's results, and the roots of the steps that wait for them. */
  private record Stage(Spread<BlockResult> results, Set<TileAddress> destinations) {}

  private record Costed(Schedule.Fresh work, double cost) implements Serializable {}

  private final Engine engine;
  private final Engine.Shared<BuildPlan> plan;
  private final boolean writing;
  private final List<Stage> stages = new ArrayList<>();

  /** Both the stages above and the index read a stage, and computing it writes tiles. */
  private final KeptSpreads kept = new KeptSpreads();

  /** Without {@code writing} it only finds out whether every texel can be stored. */
  TileStages(Engine engine, Engine.Shared<BuildPlan> plan, boolean writing) {
    this.engine = engine;
    this.plan = plan;
    this.writing = writing;
  }

  /** Runs the stages. The summaries come in an order that depends on the pyramid alone. */
  List<BlockSummary> run(BlockGraph graph, Schedule schedule, Progress progress)
      throws IOException {
    Map<TileAddress, Schedule.Fresh> first = byRoot(schedule.fresh.get(0));
    List<Block> blocks =
        graph.blocks.stream().filter(block -> first.containsKey(block.root())).toList();
    double totalCost = BlockPlanner.totalCost(blocks);
    Engine.Tally cost = engine.tally();
    Engine.Tally tiles = engine.tally();
    progress.stage(
        writing ? "tiles" : "check",
        "tiles",
        () -> totalCost == 0 ? 1 : cost.sum() / totalCost,
        () -> (long) tiles.sum());
    if (!schedule.kept.isEmpty()) {
      add(recall(schedule.kept, plan), schedule.kept.stream().map(Schedule.Kept::step));
    }
    if (!blocks.isEmpty()) {
      List<List<Costed>> tasks =
          BlockPlanner.intoTasks(blocks).stream()
              .map(
                  task ->
                      task.stream()
                          .map(
                              block ->
                                  new Costed(
                                      Objects.requireNonNull(first.get(block.root())),
                                      block.cost()))
                          .toList())
              .toList();
      add(
          fromSource(engine.spread(tasks, tasks.size()), plan, writing, cost, tiles),
          first.values().stream().map(Schedule.Fresh::step));
    }
    for (List<Schedule.Fresh> stage : schedule.fresh.subList(1, schedule.fresh.size())) {
      if (!stage.isEmpty()) {
        add(gather(stage, plan, writing), stage.stream().map(Schedule.Fresh::step));
      }
    }
    PyramidSettings settings = plan.onDriver().settings();
    return union(stages.stream())
        .map(result -> BlockSummary.of(result, settings))
        .collect()
        .stream()
        .sorted(Comparator.comparing(summary -> summary.root().toString()))
        .toList();
  }

  private static Map<TileAddress, Schedule.Fresh> byRoot(List<Schedule.Fresh> stage) {
    return stage.stream().collect(Collectors.toMap(work -> work.step().root(), work -> work));
  }

  private void add(Spread<BlockResult> results, Stream<Step> steps) {
    stages.add(
        new Stage(
            kept.keep(results),
            steps
                .flatMap(step -> step.deliveries().stream())
                .map(Delivery::destination)
                .collect(Collectors.toSet())));
  }

  private Spread<BlockResult> recall(List<Schedule.Kept> steps, Engine.Shared<BuildPlan> shared)
      throws IOException {
    return engine
        .spread(steps, Load.ofRequests(steps.size(), 1).tasks())
        .map(step -> BlockBuilder.recall(shared.inTask(), step));
  }

  private static Spread<BlockResult> fromSource(
      Spread<List<Costed>> tasks,
      Engine.Shared<BuildPlan> plan,
      boolean writing,
      Engine.Tally cost,
      Engine.Tally tiles)
      throws IOException {
    return tasks
        .flatMap(task -> task)
        .map(
            block -> {
              BlockResult result = new BlockBuilder(plan, block.work, writing).build(List.of());
              cost.add(block.cost);
              tiles.add(result.rows().size());
              return result;
            });
  }

  /** Builds a stage's blocks from the pieces sent to them. */
  private Spread<BlockResult> gather(
      List<Schedule.Fresh> stage, Engine.Shared<BuildPlan> shared, boolean writes)
      throws IOException {
    // It is not closed, as its tasks ask nothing of the storage through it.
    Engine.Shared<Map<TileAddress, Schedule.Fresh>> works =
        engine.share(byRoot(stage), new Storage(Map.of()));
    return union(
            stages.stream()
                .filter(
                    below -> !Collections.disjoint(works.onDriver().keySet(), below.destinations)))
        .flatMap(
            result -> {
              Set<TileAddress> roots = works.inTask().keySet();
              return result.pieces().stream()
                  .filter(piece -> roots.contains(piece.destination()))
                  .toList();
            })
        .groupBy(
            piece -> piece.destination().toString(), Math.min(stage.size(), MAX_GATHERING_TASKS))
        .map(
            pieces ->
                new BlockBuilder(
                        shared,
                        Objects.requireNonNull(works.inTask().get(pieces.get(0).destination())),
                        writes)
                    .build(pieces));
  }

  private static Spread<BlockResult> union(Stream<Stage> stages) {
    return stages.map(Stage::results).reduce(Spread::union).orElseThrow();
  }

  /** Each block's index rows. */
  Spread<List<IndexRow>> rows() throws IOException {
    return union(stages.stream()).map(BlockResult::rows);
  }

  @Override
  public void close() {
    kept.close();
  }
}
