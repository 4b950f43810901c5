package org.cubetiler.tiling.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.tiling.output.BlockMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockGraphTest {
  @ParameterizedTest
  @ValueSource(strings = {"border=0", "border=3", "border=16 method=qsc"})
  void aDeepTreeHasOneBlockForEachTileAndDeliversOnlyToLaterRounds(String options) {
    BuildPlan plan =
        Plans.of(options, List.of(Plans.earth(), List.of(Plans.file(44.99, 35.27, 0.02, "1"))));
    BlockGraph graph =
        new BlockGraph(plan, new Fingerprints(plan), new BlockPlanner(plan).blocks(), null);
    Map<TileAddress, Integer> roundOf = new HashMap<>();
    IntStream.range(0, graph.rounds.size())
        .forEach(
            round ->
                graph
                    .rounds
                    .get(round)
                    .forEach(block -> assertThat(roundOf.put(block.root(), round)).isNull()));
    assertThat(plan.settings().maxLevel()).isGreaterThan(12);
    assertThat(graph.rounds).hasSizeBetween(2, 5);
    graph.rounds.stream()
        .flatMap(List::stream)
        .forEach(
            block -> {
              assertThat(block.deliveries())
                  .allMatch(
                      delivery -> roundOf.get(delivery.destination()) > roundOf.get(block.root()));
              assertThat(block.deliveries().isEmpty()).isEqualTo(block.root().level() == 0);
            });
    BlockMap blocks = graph.map();
    for (List<TileAddress> level = TileAddress.FACES;
        !level.isEmpty();
        level =
            level.stream()
                .filter(plan.tree()::isSplit)
                .flatMap(tile -> tile.children().stream())
                .toList()) {
      assertThat(level).allMatch(tile -> blocks.blockOf(tile) != null);
    }
  }
}
