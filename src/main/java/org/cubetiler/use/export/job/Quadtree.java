package org.cubetiler.use.export.job;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.record.Reach;

/**
 * The tiles of an export, found as they are asked for. A node's text is its address. It serves one
 * thread.
 */
public interface Quadtree<N extends Serializable> {
  /**
   * Makes the tree on any machine, and says what all its nodes depend on, apart from the options
   * and the pyramids' settings.
   */
  interface Source<N extends Serializable> extends Serializable {
    Quadtree<N> tree(TileReader tiles);

    /** If this text changes, every node is made again. */
    String basis();

    /** If this text changes, every node is asked for its children and its key. */
    String shape();
  }

  List<N> roots() throws IOException;

  List<N> children(N node) throws IOException;

  LonLatBox bounds(N node);

  /**
   * How much deeper than a node those lie that resolve a level; negative if they lie above it.
   *
   * @param pyramid 0 for the exported one, and 1 for the imagery
   */
  int levelsBelow(N node, int pyramid, int level);

  /** The texels that a node's files are made of. It holds the reach of its children. */
  Reach reachOf(N node) throws IOException;

  /** What else a node's files depend on, apart from its children's summaries. */
  String keyOf(N node) throws IOException;

  /** How many files a node is likely to have. */
  default int filesOf(N node) throws IOException {
    return 1;
  }
}
