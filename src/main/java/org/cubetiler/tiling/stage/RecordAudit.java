package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.util.List;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.check.ArchiveCheck;
import org.cubetiler.pyramid.check.Finding;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.tiling.output.BlockRecords;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.Schedule;

/**
 * Holds the blocks that an unfinished run left against their records. No manifest vouches for them,
 * and after a power cut a record may have reached the disk without its tiles.
 */
final class RecordAudit {
  /** About the bytes of a tile's row in a record. */
  private static final double ROW_BYTES = 150;

  private RecordAudit() {}

  static List<Finding> run(Workers workers, BuildPlan plan, List<Schedule.Kept> kept)
      throws IOException {
    // It only reads tiles, for which the settings are enough.
    Pyramid tiles = new Pyramid(plan.folder(), Manifest.ofTiles(plan.settings(), Vertical.UNKNOWN));
    double tilesEach =
        kept.stream().mapToLong(each -> each.rows().length()).average().orElse(0) / ROW_BYTES;
    return workers
        .stage("verify", "blocks")
        .collect(Load.ofRequests(kept.size(), 2 + tilesEach), () -> i -> audit(tiles, kept.get(i)))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static List<Finding> audit(Pyramid tiles, Schedule.Kept kept) throws IOException {
    BlockRecords records = new BlockRecords(tiles.folder());
    TileAddress root = kept.block().root();
    try {
      List<IndexRow> rows = records.readRows(kept.rows());
      if (kept.root() != null) {
        records.readRoot(kept.root(), tiles.settings().grid().box(root).coarser());
      }
      for (IndexRow row : rows) {
        tiles.readExactly(row);
      }
      return tiles.settings().layout() == Layout.PACKED && !rows.isEmpty()
          ? ArchiveCheck.ofArchive(tiles, rows.get(0).path(), rows)
          : List.of();
    } catch (BadInputException | BlockRecords.DamagedException e) {
      return List.of(new Finding(String.valueOf(e.getMessage()), List.of(root)));
    }
  }
}
