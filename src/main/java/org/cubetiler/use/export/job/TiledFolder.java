package org.cubetiler.use.export.job;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.cubetiler.pyramid.query.TileReader;

/** An export that is a folder with the files of each node of a tree, and one file to begin at. */
public interface TiledFolder<N extends Serializable> extends Quadtree.Source<N> {
  /** Writes nodes, each after its children. It serves one thread. */
  interface Writer<N> {
    /**
     * Takes what the children gave, and returns what the parent needs; a null node if nothing. That
     * must stay small, whatever lies below.
     */
    JsonNode write(N node, List<JsonNode> children, TileFiles files) throws IOException;
  }

  /** The writer shares its reader with the tree of its thread. */
  Writer<N> writer(TileReader tiles);

  /** Whether a node's files are made without its children's summaries, and so in any order. */
  default boolean nodesStandAlone() {
    return false;
  }

  /** The text of the file that clients begin at, from what the roots gave. */
  String firstFile(List<JsonNode> roots, Focus focus);
}
