package org.cubetiler.tiling.plan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.tiling.output.BlockRecords;
import org.cubetiler.tiling.output.OutputState;
import org.jspecify.annotations.Nullable;

/** Which blocks a run computes, and which it keeps from earlier runs. */
public final class Schedule {
  /**
   * A block to compute. It delivers only to other such blocks.
   *
   * @param compare whether some of its tiles may already be there
   */
  public record Fresh(Block block, boolean compare) implements Serializable {}

  /**
   * A finished block, whose records are read in its place.
   *
   * @param root null if it has none
   */
  public record Kept(Block block, FileInfo rows, @Nullable FileInfo root) implements Serializable {}

  /** A bundle's record, which is read in place of those of some kept blocks. */
  public record KeptBundle(String stem, FileInfo file, List<TileAddress> roots)
      implements Serializable {}

  /** The blocks to compute, by round. */
  public final List<List<Fresh>> fresh = new ArrayList<>();

  public final List<Kept> kept = new ArrayList<>();

  public final List<KeptBundle> keptBundles = new ArrayList<>();

  /** The bundles to write, once their blocks are done. */
  public final List<Bundle> freshBundles = new ArrayList<>();

  /** {@code mayKeep} says by its root whether a finished block may be kept. */
  public Schedule(
      BlockGraph graph, OutputState found, Layout layout, Predicate<TileAddress> mayKeep) {
    Set<TileAddress> computed = new HashSet<>();
    // The last round goes first, as a block without its root must be computed if one above it is.
    for (int round = graph.rounds.size() - 1; round >= 0; round--) {
      List<Fresh> blocks = new ArrayList<>();
      for (Block planned : graph.rounds.get(round)) {
        Block block = planned.deliveringTo(computed::contains);
        Optional<String> rows =
            found
                .finishedRows(block.root(), block.stem(), layout)
                .filter(
                    path ->
                        block.deliveries().isEmpty()
                            || OutputState.isEmptyBlock(path)
                            || found.has(BlockRecords.rootPath(block.stem())));
        if (rows.isPresent() && mayKeep.test(block.root())) {
          kept.add(
              new Kept(
                  block,
                  found.file(rows.get()).orElseThrow(),
                  found.file(BlockRecords.rootPath(block.stem())).orElse(null)));
        } else {
          computed.add(block.root());
          blocks.add(new Fresh(block, found.holdsTilesOf(block.root())));
        }
      }
      fresh.add(0, blocks);
    }
    sortBundles(graph, found, computed);
  }

  private void sortBundles(BlockGraph graph, OutputState found, Set<TileAddress> computed) {
    // A block that delivers its quarter is read from its own records.
    Set<TileAddress> silent =
        kept.stream()
            .map(Kept::block)
            .filter(block -> block.deliveries().isEmpty())
            .map(Block::root)
            .collect(Collectors.toSet());
    for (Bundle bundle : Bundle.of(graph.rounds.stream().flatMap(List::stream).toList())) {
      String path = BlockRecords.bundlePath(bundle.stem());
      // A block that is computed again may get other bytes, as from another JDK's JPEG encoder.
      if (found.has(path) && Collections.disjoint(computed, bundle.roots())) {
        keptBundles.add(
            new KeptBundle(
                bundle.stem(),
                found.file(path).orElseThrow(),
                bundle.roots().stream().filter(silent::contains).toList()));
      } else {
        freshBundles.add(bundle);
      }
    }
  }

  /** The kept blocks for which no bundle is read. */
  public List<Kept> keptAlone() {
    Set<TileAddress> bundled =
        keptBundles.stream().flatMap(bundle -> bundle.roots.stream()).collect(Collectors.toSet());
    return kept.stream().filter(each -> !bundled.contains(each.block.root())).toList();
  }

  public Stream<Block> freshBlocks() {
    return fresh.stream().flatMap(List::stream).map(Fresh::block);
  }

  public Set<String> keptStems() {
    return Stream.concat(
            kept.stream().map(each -> each.block().stem()),
            keptBundles.stream().map(KeptBundle::stem))
        .collect(Collectors.toSet());
  }

  public boolean keepsTiles() {
    return kept.stream().anyMatch(each -> !OutputState.isEmptyBlock(each.rows().name()));
  }
}
