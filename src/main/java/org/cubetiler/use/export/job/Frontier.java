package org.cubetiler.use.export.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.ToDoubleFunction;

/**
 * A cut through a tree. The nodes on it are a bounded number of pieces of like size, however large
 * the tree.
 */
public final class Frontier<T> {
  public static final int MAX_PIECES = 8192;

  /** A piece of a node and two levels below it takes some tenths of a second. */
  static final int NODES_IN_PIECE = 1 + 4 + 16;

  /**
   * A node and its four children stay in one piece, as it reuses what they read. Their size is
   * estimated, and may come out well above five.
   */
  private static final int FAMILY = 10;

  /** A small tree has smaller pieces, so that it still has about this many. */
  private static final int FEWEST_PIECES = 100;

  private static final int UPPER_DEPTHS = 3;

  /** Gives the items under an item. */
  public interface Children<T> {
    List<T> of(T item) throws IOException;
  }

  /** An item on the cut, or above it. */
  public static final class Node<T> {
    public final T item;

    /** About how many nodes are to be made at and under it. */
    public final double size;

    /** None for a node on the cut. */
    final List<Node<T>> children = new ArrayList<>();

    private Node(T item, double size) {
      this.item = item;
      this.size = size;
    }
  }

  final List<Node<T>> roots = new ArrayList<>();

  /** The nodes on the cut, with neighbours together. Each stands for all that lies under it. */
  public final List<Node<T>> pieces = new ArrayList<>();

  /** The nodes above the cut, by their depth. */
  public final List<List<Node<T>>> above = new ArrayList<>();

  /**
   * Splits the largest piece until all are small, or there are {@link #MAX_PIECES}.
   *
   * @param nested whether a node waits for its children. Its pieces are then larger, which leaves
   *     fewer nodes to the last rounds, where cores are idle and tiles are decoded again.
   */
  public static <T> Frontier<T> of(
      List<T> roots, Children<T> children, ToDoubleFunction<T> size, boolean nested)
      throws IOException {
    double total = roots.stream().mapToDouble(size).sum();
    double usual = Math.min(NODES_IN_PIECE, total / FEWEST_PIECES);
    return new Frontier<>(
        roots, children, size, Math.max(FAMILY, nested ? 2 * usual : usual), MAX_PIECES);
  }

  Frontier(List<T> tops, Children<T> children, ToDoubleFunction<T> size, double small, int enough)
      throws IOException {
    tops.forEach(top -> roots.add(new Node<>(top, size.applyAsDouble(top))));
    Queue<Node<T>> largest = new PriorityQueue<>(Comparator.comparingDouble(node -> -node.size));
    largest.addAll(roots);
    int count = roots.size();
    while (count < enough && !largest.isEmpty() && largest.element().size > small) {
      Node<T> node = largest.remove();
      children
          .of(node.item)
          .forEach(child -> node.children.add(new Node<>(child, size.applyAsDouble(child))));
      largest.addAll(node.children);
      count += Math.max(0, node.children.size() - 1);
    }
    sort(roots, 0);
  }

  private void sort(List<Node<T>> nodes, int depth) {
    for (Node<T> node : nodes) {
      if (node.children.isEmpty()) {
        pieces.add(node);
        continue;
      }
      if (depth == above.size()) {
        above.add(new ArrayList<>());
      }
      above.get(depth).add(node);
      sort(node.children, depth + 1);
    }
  }

  /**
   * The nodes above the cut as pieces too, in rounds from the bottom up. Each stands for what lies
   * between it and the round before: three depths, or more where the tree is narrow.
   */
  List<List<Node<T>>> upperPieces() {
    List<List<Node<T>>> rounds = new ArrayList<>();
    for (int end = above.size(); end > 0; ) {
      int top = Math.max(0, end - UPPER_DEPTHS);
      while (top > 0
          && above.subList(top - 1, end).stream().mapToInt(List::size).sum() <= NODES_IN_PIECE) {
        top--;
      }
      rounds.add(above.get(top));
      end = top;
    }
    return rounds;
  }
}
