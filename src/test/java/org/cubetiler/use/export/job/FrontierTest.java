package org.cubetiler.use.export.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class FrontierTest {
  /** A node is its path of digits. All is 12 levels deep, and the first quarter of a quarter 20. */
  private static int levelsBelow(String node) {
    return ("00".startsWith(node) || node.startsWith("00") ? 20 : 12) - node.length();
  }

  @Test
  void aTreeOfBillionsHasFewPiecesThatCoverItAndTheDeepPartHasMost() throws IOException {
    AtomicInteger asked = new AtomicInteger();
    Frontier<String> frontier =
        Frontier.of(
            List.of(""),
            node -> {
              asked.incrementAndGet();
              return List.of(node + 0, node + 1, node + 2, node + 3);
            },
            node -> Math.pow(4, levelsBelow(node)),
            false);

    List<String> pieces = frontier.pieces.stream().map(piece -> piece.item).toList();
    assertThat(asked).hasValueLessThan(3000);
    assertThat(pieces).hasSizeBetween(8000, 8200).isSorted();
    assertThat(pieces.stream().mapToDouble(node -> Math.pow(4, -node.length())).sum()).isOne();
    assertThat(pieces).filteredOn(node -> !node.startsWith("00")).hasSize(6);
  }

  @Test
  void aSmallTreeKeepsEachLeafWithItsParentThoughSizesAreOverestimated() throws IOException {
    Frontier<String> frontier =
        Frontier.of(
            List.of(""),
            node ->
                node.length() == 3 ? List.of() : List.of(node + 0, node + 1, node + 2, node + 3),
            node -> 1.8 * Math.pow(4, 3 - node.length()),
            false);
    assertThat(frontier.pieces).hasSize(16).allMatch(piece -> piece.item.length() == 2);
  }
}
