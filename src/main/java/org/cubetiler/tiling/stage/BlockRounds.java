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
import java.util.function.Function;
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
import org.cubetiler.tiling.plan.SourceBlock;

/**
 * Runs a schedule's blocks: the first round from the source, and each later one from the quarters
 * of those before. A block that an earlier run finished is read from its records.
 */
final class BlockRounds implements AutoCloseable {
  private static final int MAX_GATHERING_TASKS = 2000;

  /** A round's results, and the roots of the blocks that wait for them. */
  private record Round(Spread<BlockResult> results, Set<TileAddress> destinations) {}

  private record Costed(Schedule.Fresh work, double cost) implements Serializable {}

  private final Engine engine;
  private final Engine.Shared<BuildPlan> plan;
  private final boolean writing;
  private final List<Round> rounds = new ArrayList<>();

  /** A round's results are kept, as they are read twice, and computing them writes tiles. */
  private final KeptSpreads kept = new KeptSpreads();

  /** Without {@code writing} the rounds only find out whether every texel can be stored. */
  BlockRounds(Engine engine, Engine.Shared<BuildPlan> plan, boolean writing) {
    this.engine = engine;
    this.plan = plan;
    this.writing = writing;
  }

  /** Runs the rounds. The summaries come in an order that depends on the pyramid alone. */
  List<BlockSummary> run(BlockGraph graph, Schedule schedule, Progress progress)
      throws IOException {
    Map<TileAddress, Schedule.Fresh> first = byRoot(schedule.fresh.get(0));
    List<SourceBlock> sourceBlocks =
        graph.sourceBlocks.stream().filter(source -> first.containsKey(source.root())).toList();
    double totalCost = BlockPlanner.totalCost(sourceBlocks);
    Engine.Tally cost = engine.tally();
    Engine.Tally tiles = engine.tally();
    progress.stage(
        writing ? "tiles" : "check",
        "tiles",
        () -> totalCost == 0 ? 1 : cost.sum() / totalCost,
        () -> (long) tiles.sum());
    if (!schedule.kept.isEmpty()) {
      add(recall(schedule.kept, plan), schedule.kept.stream().map(Schedule.Kept::block));
    }
    if (!sourceBlocks.isEmpty()) {
      Function<SourceBlock, Costed> costed =
          source -> new Costed(Objects.requireNonNull(first.get(source.root())), source.cost());
      List<List<Costed>> tasks =
          BlockPlanner.intoTasks(sourceBlocks).stream()
              .map(task -> task.stream().map(costed).toList())
              .toList();
      add(
          fromSource(engine.spread(tasks, tasks.size()), plan, writing, cost, tiles),
          first.values().stream().map(Schedule.Fresh::block));
    }
    for (List<Schedule.Fresh> round : schedule.fresh.subList(1, schedule.fresh.size())) {
      if (!round.isEmpty()) {
        add(gather(round, plan, writing), round.stream().map(Schedule.Fresh::block));
      }
    }
    PyramidSettings settings = plan.onDriver().settings();
    return union(rounds.stream())
        .map(result -> BlockSummary.of(result, settings))
        .collect()
        .stream()
        .sorted(Comparator.comparing(summary -> summary.root().toString()))
        .toList();
  }

  private static Map<TileAddress, Schedule.Fresh> byRoot(List<Schedule.Fresh> round) {
    return round.stream().collect(Collectors.toMap(work -> work.block().root(), work -> work));
  }

  private void add(Spread<BlockResult> results, Stream<Block> blocks) {
    rounds.add(
        new Round(
            kept.keep(results),
            blocks
                .flatMap(block -> block.deliveries().stream())
                .map(Delivery::destination)
                .collect(Collectors.toSet())));
  }

  private Spread<BlockResult> recall(List<Schedule.Kept> blocks, Engine.Shared<BuildPlan> shared)
      throws IOException {
    return engine
        .spread(blocks, Load.ofRequests(blocks.size(), 1).tasks())
        .map(block -> BlockBuilder.recall(shared.inTask(), block));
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
            source -> {
              BlockResult result = new BlockBuilder(plan, source.work, writing).build(List.of());
              cost.add(source.cost);
              tiles.add(result.rows().size());
              return result;
            });
  }

  /** Builds a round's blocks from the parts of quarters that are sent to them. */
  private Spread<BlockResult> gather(
      List<Schedule.Fresh> round, Engine.Shared<BuildPlan> shared, boolean writes)
      throws IOException {
    // This shared value is not closed, as tasks ask nothing of the storage through it.
    Engine.Shared<Map<TileAddress, Schedule.Fresh>> works =
        engine.share(byRoot(round), new Storage(Map.of()));
    return union(
            rounds.stream()
                .filter(
                    below -> !Collections.disjoint(works.onDriver().keySet(), below.destinations)))
        .flatMap(
            result -> {
              Set<TileAddress> roots = works.inTask().keySet();
              return result.quarterParts().stream()
                  .filter(quarterPart -> roots.contains(quarterPart.destination()))
                  .toList();
            })
        .groupBy(
            quarterPart -> quarterPart.destination().toString(),
            Math.min(round.size(), MAX_GATHERING_TASKS))
        .map(
            quarterParts ->
                new BlockBuilder(
                        shared,
                        Objects.requireNonNull(
                            works.inTask().get(quarterParts.get(0).destination())),
                        writes)
                    .build(quarterParts));
  }

  private static Spread<BlockResult> union(Stream<Round> rounds) {
    return rounds.map(Round::results).reduce(Spread::union).orElseThrow();
  }

  /** Each block's index rows. */
  Spread<List<IndexRow>> rows() throws IOException {
    return union(rounds.stream()).map(BlockResult::rows);
  }

  @Override
  public void close() {
    kept.close();
  }
}
