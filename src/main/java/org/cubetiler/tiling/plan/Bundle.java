package org.cubetiler.tiling.plan;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.tiling.output.BlockRecords;

/**
 * Some neighbouring blocks whose rows are also recorded together, so that a run which keeps them
 * all reads one file and not one for each.
 *
 * @param stem what its record's name begins with; it changes whenever that of any block does
 */
public record Bundle(String stem, List<TileAddress> roots) implements Serializable {
  /** A pyramid of fewer blocks has no bundles, as writing them takes a stage of its own. */
  private static final int MIN_BLOCKS = 256;

  private static final int MIN_IN_BUNDLE = 4;

  /** A bundle has the blocks whose roots lie two or three levels under one node. */
  static List<Bundle> of(List<Block> blocks) {
    if (blocks.size() < MIN_BLOCKS) {
      return List.of();
    }
    return blocks.stream()
        .collect(
            Collectors.groupingBy(
                block -> block.root().ancestor(Math.max(0, block.root().level() - 2) / 2 * 2),
                LinkedHashMap::new,
                Collectors.toList()))
        .entrySet()
        .stream()
        .filter(group -> group.getValue().size() >= MIN_IN_BUNDLE)
        .map(group -> of(group.getKey(), group.getValue()))
        .toList();
  }

  private static Bundle of(TileAddress node, List<Block> blocks) {
    Digest digest = new Digest();
    blocks.stream().map(Block::stem).sorted().forEach(digest::add);
    return new Bundle(
        BlockRecords.stem(node, digest.shortHex()), blocks.stream().map(Block::root).toList());
  }
}
