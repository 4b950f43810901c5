package org.cubetiler.tiling.plan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.cubetiler.testing.Sources;

/** Times the driver's planning of a whole planet on a source's grid, for the benchmarks. */
public final class PlanningProbe {
  private PlanningProbe() {}

  public static void main(String[] arguments) throws IOException {
    long start = System.nanoTime();
    // A fill makes every tile of the sphere count.
    BuildPlan plan = plan(Path.of(arguments[0]), null, 0.0);
    BlockPlanner planner = new BlockPlanner(plan);
    List<SourceBlock> blocks = planner.blocks();
    List<List<SourceBlock>> tasks = BlockPlanner.intoTasks(blocks);
    System.out.printf(
        Locale.ROOT,
        "planned %,d tiles as %,d blocks in %,d tasks in %.1f s, in a heap of %d MB; the first task"
            + " is %.3f%% of the cost%n",
        new TileCounts(plan).total(),
        new BlockGraph(plan, new Fingerprints(plan), blocks, null)
            .rounds.stream().mapToInt(List::size).sum(),
        tasks.size(),
        (System.nanoTime() - start) / 1e9,
        Runtime.getRuntime().maxMemory() >> 20,
        100 * BlockPlanner.totalCost(tasks.get(0)) / BlockPlanner.totalCost(blocks));
  }

  static BlockPlanner planner(Path source, Integer maxLevel, Double fill) throws IOException {
    return new BlockPlanner(plan(source, maxLevel, fill));
  }

  private static BuildPlan plan(Path source, Integer maxLevel, Double fill) throws IOException {
    return Plans.of(
        "tile-size=512"
            + (maxLevel == null ? "" : " max-level=" + maxLevel)
            + (fill == null ? "" : " fill=" + fill),
        List.of(Sources.open(source).files()));
  }
}
