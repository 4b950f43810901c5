package org.cubetiler.tiling.stage;

import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.tiling.output.BlockMap;

/**
 * What a run may keep of the files that earlier runs left in its output.
 *
 * @param block says by its root whether a finished block may be kept
 * @param tables whether table files that seem right may stay
 * @param copies whether tiled copies of the inputs may be read
 */
record Reuse(Predicate<TileAddress> block, boolean tables, boolean copies) {
  static final Reuse NOTHING = new Reuse(root -> false, false, false);

  /** All but the blocks that hold a tile in which a fault was found. */
  static Reuse apartFrom(Verdict verdict, BlockMap blocks, boolean tables) {
    Set<TileAddress> damaged =
        verdict.findings().stream()
            .flatMap(finding -> finding.tiles().stream())
            .flatMap(tile -> Stream.ofNullable(blocks.blockOf(tile)))
            .collect(Collectors.toSet());
    return new Reuse(root -> !damaged.contains(root), tables, true);
  }
}
