package org.cubetiler.use.export.job;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** An export that is a folder with the files of each node of a tree, and one file to begin at. */
public interface TiledFolder<N extends Serializable> extends Serializable {
  /** Writes nodes, each after its children. It serves one thread. */
  interface Writer<N> {
    /**
     * Takes what the children gave, and returns what the parent needs; a null node if nothing. That
     * must stay small, whatever lies below.
     */
    JsonNode write(N node, List<JsonNode> children, TileFiles files) throws IOException;
  }

  Quadtree<N> tree();

  Writer<N> writer();

  /** Writes the file that clients begin at, from what the roots gave. */
  void finish(List<JsonNode> roots, TileFiles files) throws IOException;
}
