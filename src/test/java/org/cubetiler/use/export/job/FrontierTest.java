package org.cubetiler.use.export.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class FrontierTest {
  /** A node is its path of digits. All is 12 levels deep, and the first quarter of a quarter 20. */
  private static final class Planet implements Quadtree<String> {
    int asked;

    @Override
    public List<String> roots() {
      return List.of("");
    }

    @Override
    public List<String> children(String node) {
      asked++;
      return levelsBelow(node) > 0 ? List.of(node + 0, node + 1, node + 2, node + 3) : List.of();
    }

    @Override
    public int levelsBelow(String node) {
      return ("00".startsWith(node) || node.startsWith("00") ? 20 : 12) - node.length();
    }
  }

  @Test
  void aTreeOfBillionsHasFewPiecesThatCoverItAndTheDeepPartHasMost() throws IOException {
    Planet tree = new Planet();

    Frontier<String> frontier = new Frontier<>(tree);

    assertThat(tree.asked).isLessThan(3000);
    assertThat(frontier.pieces).hasSizeBetween(8000, 8200).isSorted();
    assertThat(frontier.pieces.stream().mapToDouble(node -> Math.pow(4, -node.length())).sum())
        .isOne();
    assertThat(frontier.pieces).filteredOn(node -> !node.startsWith("00")).hasSize(6);
  }
}
