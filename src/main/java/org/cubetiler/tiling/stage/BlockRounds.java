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
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.tiling.plan.Block;
import org.cubetiler.tiling.plan.BlockGraph;
import org.cubetiler.tiling.plan.BlockPlanner;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.Delivery;
import org.cubetiler.tiling.plan.Schedule;
import org.cubetiler.tiling.plan.SourceBlock;
import org.cubetiler.tiling.plan.Vicinity;
import org.cubetiler.tiling.reduce.QuarterPart;
import org.jspecify.annotations.Nullable;

/**
 * Runs a schedule's blocks: the first round from the source, and each later one from the quarters
 * of those before. A block that an earlier run finished is read from its records.
 */
final class BlockRounds implements AutoCloseable {
  private static final int MAX_GATHERING_TASKS = 2000;

  /** So many descriptions of files take about a megabyte to send. */
  private static final int FILES_IN_MESSAGE = 3000;

  /** A round's results, and the roots of the blocks that wait for them. */
  private record Round(Spread<BlockResult> results, Set<TileAddress> destinations) {}

  /** A block with all that its task needs. The blocks of a task share one vicinity. */
  private record Work(Schedule.Fresh fresh, Vicinity vicinity, double cost)
      implements Serializable {}

  /** What is sent to a block of a later round: its own work, or a part of a quarter. */
  private record Post(TileAddress destination, @Nullable Work work, @Nullable QuarterPart part)
      implements Serializable {}

  private final Engine engine;
  private final BlockGraph graph;
  private final LayerStack stack;
  private final Engine.Shared<BuildPlan> plan;
  private final boolean writing;
  private final List<Round> rounds = new ArrayList<>();

  /** A round's results are kept, as they are read twice, and computing them writes tiles. */
  private final KeptSpreads withQuarters = new KeptSpreads();

  private final KeptSpreads withoutQuarters = new KeptSpreads();
  private @Nullable Spread<BlockResult> finished;

  /**
   * Without {@code writing} the rounds only find out whether every texel can be stored.
   *
   * @param stack the layers that the blocks read
   * @param plan the plan without its files
   */
  BlockRounds(
      Engine engine,
      BlockGraph graph,
      LayerStack stack,
      Engine.Shared<BuildPlan> plan,
      boolean writing) {
    this.engine = engine;
    this.graph = graph;
    this.stack = stack;
    this.plan = plan;
    this.writing = writing;
  }

  /** Runs the rounds. The summaries come in an order that depends on the pyramid alone. */
  List<BlockSummary> run(Schedule schedule, Progress progress) throws IOException {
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
    List<Schedule.Kept> alone = schedule.keptAlone();
    if (!alone.isEmpty()) {
      add(recall(alone, plan), alone.stream().map(Schedule.Kept::block));
    }
    if (!schedule.keptBundles.isEmpty()) {
      add(BundleStage.read(engine, schedule.keptBundles, plan), Stream.empty());
    }
    if (!sourceBlocks.isEmpty()) {
      add(
          fromSource(tasksOf(sourceBlocks, first), plan, writing, cost, tiles),
          first.values().stream().map(Schedule.Fresh::block));
    }
    for (List<Schedule.Fresh> round : schedule.fresh.subList(1, schedule.fresh.size())) {
      if (!round.isEmpty()) {
        add(gather(round, plan, writing), round.stream().map(Schedule.Fresh::block));
      }
    }
    PyramidSettings settings = plan.onDriver().settings();
    finished = withoutQuarters.keep(union(rounds.stream()).map(BlockResult::withoutQuarter));
    List<BlockSummary> summaries =
        finished.map(result -> BlockSummary.of(result, settings)).collect();
    // The stages that follow read only the rows, which are a small part.
    withQuarters.close();
    if (writing) {
      BundleStage.write(
          engine,
          schedule.freshBundles,
          finished.inAtMost(Load.ofRequests(summaries.size(), 0.1).tasks()),
          plan);
    }
    return summaries.stream()
        .sorted(Comparator.comparing(summary -> summary.root().toString()))
        .toList();
  }

  private Spread<List<Work>> tasksOf(
      List<SourceBlock> blocks, Map<TileAddress, Schedule.Fresh> fresh) {
    List<List<Work>> tasks =
        BlockPlanner.intoTasks(blocks).parallelStream().map(task -> workOf(task, fresh)).toList();
    return engine.deal(tasks, messagesFor(tasks.stream().map(task -> task.get(0))));
  }

  private List<Work> workOf(List<SourceBlock> task, Map<TileAddress, Schedule.Fresh> fresh) {
    Function<SourceBlock, Schedule.Fresh> freshOf =
        source -> Objects.requireNonNull(fresh.get(source.root()));
    Vicinity vicinity =
        graph.vicinityOf(task.stream().map(freshOf).map(Schedule.Fresh::block).toList(), stack);
    return task.stream()
        .map(source -> new Work(freshOf.apply(source), vicinity, source.cost()))
        .toList();
  }

  private static int messagesFor(Stream<Work> works) {
    return (int) (1 + works.mapToLong(work -> work.vicinity.files()).sum() / FILES_IN_MESSAGE);
  }

  private static Map<TileAddress, Schedule.Fresh> byRoot(List<Schedule.Fresh> round) {
    return round.stream().collect(Collectors.toMap(work -> work.block().root(), work -> work));
  }

  private void add(Spread<BlockResult> results, Stream<Block> blocks) {
    rounds.add(
        new Round(
            withQuarters.keep(results),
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
      Spread<List<Work>> tasks,
      Engine.Shared<BuildPlan> plan,
      boolean writing,
      Engine.Tally cost,
      Engine.Tally tiles)
      throws IOException {
    return tasks
        .flatMap(task -> task)
        .map(
            source -> {
              BlockResult result =
                  new BlockBuilder(plan, source.vicinity, source.fresh, writing).build(List.of());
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
    Engine.Shared<Set<TileAddress>> roots =
        engine.share(Set.copyOf(byRoot(round).keySet()), new Storage(Map.of()));
    List<Work> works =
        round.parallelStream()
            .map(fresh -> new Work(fresh, graph.vicinityOf(List.of(fresh.block()), stack), 0))
            .toList();
    return union(
            rounds.stream()
                .filter(below -> !Collections.disjoint(roots.onDriver(), below.destinations)))
        .flatMap(
            result -> {
              Set<TileAddress> wanted = roots.inTask();
              return result.quarterParts().stream()
                  .filter(part -> wanted.contains(part.destination()))
                  .map(part -> new Post(part.destination(), null, part))
                  .toList();
            })
        .union(
            engine
                .spread(works, messagesFor(works.stream()))
                .map(work -> new Post(work.fresh.block().root(), work, null)))
        .groupBy(post -> post.destination.toString(), Math.min(round.size(), MAX_GATHERING_TASKS))
        .map(
            posts -> {
              Work work =
                  posts.stream()
                      .flatMap(post -> Stream.ofNullable(post.work))
                      .findAny()
                      .orElseThrow();
              return new BlockBuilder(shared, work.vicinity, work.fresh, writes)
                  .build(posts.stream().flatMap(post -> Stream.ofNullable(post.part)).toList());
            });
  }

  private static Spread<BlockResult> union(Stream<Round> rounds) {
    return rounds.map(Round::results).reduce(Spread::union).orElseThrow();
  }

  /** Each block's index rows. */
  Spread<List<IndexRow>> rows() throws IOException {
    return Objects.requireNonNull(finished).map(BlockResult::rows);
  }

  @Override
  public void close() {
    withQuarters.close();
    withoutQuarters.close();
  }
}
