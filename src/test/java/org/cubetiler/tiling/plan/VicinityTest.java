package org.cubetiler.tiling.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.file.SourceFile;
import org.junit.jupiter.api.Test;

class VicinityTest {
  /** A survey of so many files a side, each of 0.1°, over the Earth. */
  private static BuildPlan survey(int across) {
    List<SourceFile> files =
        IntStream.range(0, across * across)
            .mapToObj(
                i ->
                    Plans.file(
                        10 + 0.1 * (i % across), 20 - 0.1 * Math.floorDiv(i, across), 0.1, "1"))
            .toList();
    return Plans.of("tile-size=256", List.of(Plans.earth(), files));
  }

  private static List<Block> lowestBlocks(BlockGraph graph, BuildPlan plan) {
    return graph.rounds.get(0).stream()
        .filter(block -> block.leafLevel() == plan.settings().maxLevel())
        .toList();
  }

  private static int mostFilesOfABlock(BuildPlan plan) {
    BlockGraph graph = Plans.graphOf(plan);
    return lowestBlocks(graph, plan).stream()
        .mapToInt(block -> graph.vicinityOf(List.of(block), plan.stack()).stack().files().size())
        .max()
        .orElseThrow();
  }

  @Test
  void aBlockOfAWiderSurveyGetsNoMoreFiles() {
    int ofSmall = mostFilesOfABlock(survey(30));
    assertThat(ofSmall).isBetween(50, 450);
    assertThat(mostFilesOfABlock(survey(90))).isLessThan(ofSmall * 5 / 4);
  }

  /**
   * The leaves beside the survey are thousands of times as coarse, and their margins hold it all.
   */
  @Test
  void norDoMostCoarseBlocksBesideIt() {
    List<SourceFile> files =
        IntStream.range(0, 10_000)
            .mapToObj(
                i ->
                    Plans.file(
                        10 + 0.001 * (i % 100), 39.9 - 0.001 * Math.floorDiv(i, 100), 0.001, "1"))
            .toList();
    BuildPlan plan = Plans.of("tile-size=256", List.of(Plans.earth(), files));
    BlockGraph graph = Plans.graphOf(plan);
    Map<TileAddress, Integer> crowded = new HashMap<>();
    for (Block block : graph.rounds.stream().flatMap(List::stream).toList()) {
      crowded.put(block.root(), graph.vicinityOf(List.of(block), plan.stack()).files());
    }
    crowded.values().removeIf(count -> count < 5000);
    // Only so many leaves lie within a few of their own texels of it.
    assertThat(crowded).hasSizeLessThanOrEqualTo(3);
  }

  @Test
  void whatAllTasksShareHasNoFile() {
    BuildPlan plan = survey(30);
    Vicinity none = Vicinity.none(plan);
    assertThat(none.stack().files()).isEmpty();
    assertThat(SerializationUtils.serialize(plan.within(none))).hasSizeLessThan(20_000);
  }

  @Test
  void theTreeUnderABlockIsThatOfTheWholePlan() {
    BuildPlan plan = survey(30);
    BlockGraph graph = Plans.graphOf(plan);
    for (Block block : graph.rounds.get(0)) {
      TileTree part = graph.vicinityOf(List.of(block), plan.stack()).tree();
      for (TileAddress tile : block.root().children()) {
        assertThat(part.isSplit(tile)).isEqualTo(plan.tree().isSplit(tile));
      }
      assertThat(part.deepestUnder(block.root())).isEqualTo(plan.tree().deepestUnder(block.root()));
    }
  }
}
