package org.cubetiler.use.export.job;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Random;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.record.ExportState;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * Counts a tiled export's files before it is written: a small tree wholly, and a large one by
 * sampling.
 */
public final class FileCount {
  private static final int SAMPLES = 2000;

  private FileCount() {}

  /**
   * Under each piece of a frontier one random path stands for all, as in Knuth's estimate of a
   * tree's size.
   */
  public static <N extends Serializable> double of(
      ExportRequest request, Quadtree.Source<N> source, Workers workers) throws IOException {
    Quadtree<N> tree = source.tree(TileReader.forWalk(request.pyramid()));
    TilesNear<N> tiles =
        new TilesNear<>(
            request, tree, Survey.of(request, source, ExportState.NONE, workers).inventories());
    Frontier<N> frontier =
        new Frontier<>(tree.roots(), tree::children, tiles::nodesUnder, 0, SAMPLES);
    double files = 1;
    for (Frontier.Node<N> node : frontier.above.stream().flatMap(List::stream).toList()) {
      files += tree.filesOf(node.item);
    }
    Random random = new Random(0);
    for (Frontier.Node<N> piece : frontier.pieces) {
      double alike = 1;
      for (List<N> nodes = List.of(piece.item); !nodes.isEmpty(); ) {
        alike *= nodes.size();
        N node = nodes.get(random.nextInt(nodes.size()));
        files += alike * tree.filesOf(node);
        nodes = tree.children(node);
      }
    }
    return files;
  }
}
