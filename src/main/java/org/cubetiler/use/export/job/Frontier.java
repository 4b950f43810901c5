package org.cubetiler.use.export.job;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;

/** A cut through a tree. The nodes on it are a bounded number of pieces, however large the tree. */
public final class Frontier<N extends Serializable> {
  private static final int MAX_PIECES = 8192;

  /** A piece of a node and two levels below it takes some tenths of a second. */
  private static final int LEVELS_IN_PIECE = 2;

  static final int NODES_IN_PIECE = 1 + 4 + 16;

  /** The nodes on the cut, with neighbours together. Each stands for all that lies under it. */
  public final List<N> pieces = new ArrayList<>();

  /** The nodes above the cut, by their depth. */
  public final List<List<N>> above = new ArrayList<>();

  private final Map<N, List<N>> children = new HashMap<>();

  /** Splits the largest piece until all are small, or there are enough. */
  public Frontier(Quadtree<N> tree) throws IOException {

    Queue<Map.Entry<N, Integer>> largest =
        new PriorityQueue<>(
            Comparator.comparing((Map.Entry<N, Integer> entry) -> -entry.getValue())
                .thenComparing(entry -> entry.getKey().toString()));
    List<N> roots = tree.roots();
    roots.forEach(root -> largest.add(Map.entry(root, tree.levelsBelow(root))));
    int count = roots.size();
    while (count < MAX_PIECES
        && !largest.isEmpty()
        && largest.element().getValue() > LEVELS_IN_PIECE) {
      N node = largest.remove().getKey();
      List<N> below = tree.children(node);
      if (!below.isEmpty()) {
        children.put(node, below);
        below.forEach(child -> largest.add(Map.entry(child, tree.levelsBelow(child))));
        count += below.size() - 1;
      }
    }
    sort(roots, 0);
  }

  private void sort(List<N> nodes, int depth) {
    for (N node : nodes) {
      if (!children.containsKey(node)) {
        pieces.add(node);
        continue;
      }
      if (depth == above.size()) {
        above.add(new ArrayList<>());
      }
      above.get(depth).add(node);
      sort(childrenOf(node), depth + 1);
    }
  }

  /**
   * The nodes above the cut as pieces too, in rounds from the bottom up. Each stands for what lies
   * between it and the round before: three depths, or more where the tree is narrow.
   */
  List<List<N>> upperPieces() {
    List<List<N>> rounds = new ArrayList<>();
    for (int end = above.size(); end > 0; ) {
      int top = Math.max(0, end - 1 - LEVELS_IN_PIECE);
      while (top > 0
          && above.subList(top - 1, end).stream().mapToInt(List::size).sum() <= NODES_IN_PIECE) {
        top--;
      }
      rounds.add(above.get(top));
      end = top;
    }
    return rounds;
  }

  /** The children of a node above the cut; none for a node on it. */
  public List<N> childrenOf(N node) {
    return children.getOrDefault(node, List.of());
  }
}
