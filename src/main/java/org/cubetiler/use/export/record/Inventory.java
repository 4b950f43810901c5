package org.cubetiler.use.export.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.TreeMap;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.IndexTable;
import org.cubetiler.pyramid.store.Pyramid;

/**
 * Which tiles a pyramid has, and a digest of each. An export keeps that of the pyramid that it was
 * made of. The difference from today's is an inventory too: of the tiles that have changed.
 */
public final class Inventory implements Serializable {
  private static final long serialVersionUID = 1;

  /** The time that a row of the index takes to be read, in that of a texel. */
  private static final double ROW_COST = 500;

  private static final double ROW_BYTES = 100;

  private final TreeMap<Integer, TileSums> byKind = new TreeMap<>();

  /** Reads the index. The tiles of level {@code finest} count as leaves. */
  public static Inventory of(Pyramid pyramid, int finest, Workers workers) throws IOException {
    int parts = pyramid.manifest().indexParts();
    double rows = (double) pyramid.manifest().tiles() / parts;
    Inventory all = new Inventory();
    workers.<Inventory>forEach(
        new Load(parts, Load.REQUEST + ROW_COST * rows),
        ROW_BYTES * rows,
        () ->
            part -> {
              Inventory own = new Inventory();
              for (IndexRow row : pyramid.readIndex(part, IndexTable.Range.levels(0, finest))) {
                int level = row.tile().level();
                own.sumsOf(level, row.leaf() || level == finest).add(row);
              }
              return own;
            },
        part -> part.sums().forEach(all::add));
    return all;
  }

  private TileSums sumsOf(int level, boolean leaves) {
    return byKind.computeIfAbsent(
        2 * level + (leaves ? 1 : 0), absent -> new TileSums(level, leaves));
  }

  private void add(TileSums sums) {
    sumsOf(sums.level, sums.leaves).addAll(sums);
  }

  Collection<TileSums> sums() {
    return byKind.values();
  }

  /** The tiles that differ from another inventory's, or that only one of the two has. */
  public Inventory changedFrom(Inventory earlier) {
    Inventory changed = new Inventory();
    changed.byKind.putAll(byKind);
    earlier.byKind.forEach(
        (kind, sums) -> changed.byKind.merge(kind, sums, TileSums::differingFrom));
    return changed;
  }

  /** False only if no tile of a level lies under a node. */
  public boolean mayHave(TileAddress node, int level) {
    return sums().stream().anyMatch(sums -> sums.level == level && sums.hasAny(node));
  }

  JsonNode toJson() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    sums().forEach(sums -> json.add(sums.toBytes()));
    return json;
  }

  static Inventory of(JsonNode json) throws IOException {
    Inventory inventory = new Inventory();
    for (JsonNode sums : json) {
      inventory.add(TileSums.of(sums.binaryValue()));
    }
    return inventory;
  }
}
