package org.cubetiler.tiling.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockPlannerTest {
  @TempDir Path scratch;

  private BlockPlanner planner(TestTiff source, int maxLevel) throws IOException {
    return PlanningProbe.planner(source.write(scratch.resolve("a.tif")), maxLevel, null);
  }

  @Test
  void thePolesGoFirstAndNoBlockOutlastsTheRest() throws IOException {
    TestTiff large =
        new TestTiff(1 << 19, 1 << 18, DataType.INT16, 1, (x, y, band) -> 0)
            .tiles(4096)
            .sparse(tile -> true);
    List<SourceBlock> blocks = planner(large, 8).blocks();
    List<List<SourceBlock>> tasks = BlockPlanner.intoTasks(blocks);
    assertThat(
            tasks.stream()
                .flatMap(List::stream)
                .mapToLong(block -> 1L << (2 * (8 - block.root().level())))
                .sum())
        .isEqualTo(6L << 16);
    assertThat(tasks)
        .allMatch(task -> BlockPlanner.totalCost(task) <= BlockPlanner.totalCost(blocks) / 1990);
    assertThat(tasks.get(0).get(0).root().face().isPolar()).isTrue();
    // Only they are cut smaller: elsewhere that would shuffle and read more, to no end.
    assertThat(blocks)
        .anyMatch(SourceBlock::isPart)
        .allMatch(
            block ->
                block.whole().level() == 5 && (!block.isPart() || block.root().face().isPolar()));
  }

  @Test
  void aRegionGetsOnlyTheBlocksThatItTouches() throws IOException {
    assertThat(
            planner(
                    new TestTiff(8, 8, DataType.INT16, 1, (x, y, band) -> 0)
                        .at(10, 10, 0.001, 0.001),
                    10)
                .blocks())
        .hasSizeBetween(1, 4);
  }
}
