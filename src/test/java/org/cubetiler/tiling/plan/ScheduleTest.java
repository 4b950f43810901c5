package org.cubetiler.tiling.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.testing.Sources;
import org.cubetiler.tiling.output.BlockRecords;
import org.cubetiler.tiling.output.OutputLister;
import org.cubetiler.tiling.output.OutputState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a run keeps and computes, from a folder of made-up records. */
class ScheduleTest {
  private static final TileAddress FACE = new TileAddress(Face.PZ, 0, 0, 0);
  private static final TileAddress CORNER = new TileAddress(Face.PZ, 2, 3, 0);

  @TempDir Path output;
  private final BlockGraph graph = Plans.graphOf(Plans.of("", List.of(Plans.earth())));

  private void write(String path) throws IOException {
    Files.createDirectories(output.resolve(path).getParent());
    Files.writeString(output.resolve(path), "x");
  }

  private Block blockAt(TileAddress root) {
    return graph.rounds.stream()
        .flatMap(List::stream)
        .filter(block -> block.root().equals(root))
        .findFirst()
        .orElseThrow();
  }

  /** Each block has stored one tile: its root. */
  private void finishEveryBlock() throws IOException {
    for (Block block : graph.rounds.stream().flatMap(List::stream).toList()) {
      write(BlockRecords.rootPath(block.stem()));
      write(block.stem() + ".1.rows");
      write("tiles/" + block.root() + ".tif");
    }
  }

  private Schedule schedule(BlockGraph of, Predicate<TileAddress> mayKeep) throws IOException {
    OutputLister lister =
        new OutputLister(
            new PyramidFolder(Sources.LOCAL, output.toString()),
            Long.MAX_VALUE,
            Workers.onThreads());
    return new Schedule(of, new OutputState(lister, of.map(), 0), Layout.FILES, mayKeep);
  }

  private List<TileAddress> computed() throws IOException {
    return schedule(graph, root -> true).freshBlocks().map(Block::root).toList();
  }

  @Test
  void inAnEmptyFolderEveryBlockIsComputedAfterThoseThatDeliverToIt() throws IOException {
    Schedule schedule = schedule(graph, root -> true);
    assertThat(schedule.kept).isEmpty();
    assertThat(schedule.fresh).extracting(List::size).containsExactly(96, 6);
    assertThat(schedule.fresh.get(0))
        .allSatisfy(
            fresh -> {
              assertThat(fresh.compare()).isFalse();
              assertThat(fresh.block().deliveries())
                  .extracting(Delivery::destination)
                  .containsExactly(fresh.block().root().ancestor(0));
            });
  }

  @Test
  void aLostOrEmptyTileHasItsBlockComputedAlone() throws IOException {
    finishEveryBlock();
    assertThat(computed()).isEmpty();
    Files.writeString(output.resolve("tiles/" + CORNER + ".tif"), "");
    assertThat(computed()).containsExactly(CORNER);
  }

  @Test
  void aLostRootMattersOnlyIfTheBlockAboveIsComputed() throws IOException {
    finishEveryBlock();
    Files.delete(output.resolve(BlockRecords.rootPath(blockAt(CORNER).stem())));
    assertThat(computed()).isEmpty();
    assertThat(schedule(graph, root -> !root.equals(FACE)).freshBlocks().map(Block::root))
        .containsExactly(CORNER, FACE);
  }

  @Test
  void aChangedFileHasItsBlocksComputedAndComparedWithWhatIsThere() throws IOException {
    finishEveryBlock();
    Schedule schedule =
        schedule(Plans.graphOf(Plans.of("", List.of(Plans.earth(12)))), root -> true);
    assertThat(schedule.freshBlocks().map(Block::root))
        .contains(CORNER, FACE)
        .noneMatch(root -> root.face() == Face.NZ);
    assertThat(schedule.fresh.stream().flatMap(List::stream)).allMatch(Schedule.Fresh::compare);
  }
}
