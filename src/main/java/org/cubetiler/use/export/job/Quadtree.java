package org.cubetiler.use.export.job;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * The tiles of an export, found as they are asked for. A node's text is its path. It serves one
 * thread.
 */
public interface Quadtree<N extends Serializable> {
  List<N> roots() throws IOException;

  List<N> children(N node) throws IOException;

  /** About how many levels lie under a node. It only decides how the work is shared. */
  int levelsBelow(N node);
}
