package org.cubetiler.use.export.map;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** A tile of a map's quadtree. Which way y runs is the tiling's choice. */
record MapTile(int zoom, int x, int y) implements Serializable {
  List<MapTile> children() {
    return IntStream.range(0, 4)
        .mapToObj(i -> new MapTile(zoom + 1, 2 * x + i % 2, 2 * y + i / 2))
        .toList();
  }

  @Override
  public String toString() {
    return zoom + "/" + x + "/" + y;
  }
}
