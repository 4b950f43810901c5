package org.cubetiler.tiling.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.file.SourceFile;
import org.junit.jupiter.api.Test;

class TileCountsTest {
  private static long tilesUnder(TileTree tree, TileAddress tile) {
    if (!tree.mayHaveData(tile)) {
      return 0;
    }
    return 1
        + (tree.isSplit(tile)
            ? tile.children().stream().mapToLong(child -> tilesUnder(tree, child)).sum()
            : 0);
  }

  private static void assertCounted(BuildPlan plan, long atLeast) {
    long tiles =
        TileAddress.FACES.parallelStream().mapToLong(face -> tilesUnder(plan.tree(), face)).sum();
    assertThat(tiles).isGreaterThan(atLeast);
    assertThat(new TileCounts(plan).total()).isCloseTo(tiles, withinPercentage(3));
  }

  @Test
  void aSiteOverAFineGlobeIsNotTakenAsAFullSubtree() {
    List<SourceFile> globe =
        IntStream.range(0, 128 * 64)
            .mapToObj(
                i -> Plans.file(2.8125 * (i % 128) - 180, 90 - 2.8125 * (i >> 7), 2.8125, "1"))
            .toList();
    assertCounted(Plans.of("", List.of(globe, List.of(Plans.file(10, 47, 0.001, "1")))), 130_000);
  }

  @Test
  void norAreScatteredSites() {
    Random random = new Random(7);
    List<SourceFile> sites =
        Stream.generate(
                () ->
                    Plans.file(random.nextDouble(-180, 179), random.nextDouble(-70, 70), 0.05, "1"))
            .limit(3000)
            .toList();
    assertCounted(Plans.of("", List.of(sites)), 100_000);
  }
}
