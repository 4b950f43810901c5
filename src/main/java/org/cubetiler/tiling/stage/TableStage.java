package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Spread;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.IndexTable;
import org.cubetiler.pyramid.store.LevelSummary;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.pyramid.store.SolidAngleTable;
import org.cubetiler.pyramid.store.TableFiles;
import org.cubetiler.tiling.plan.BuildPlan;

/** Writes the index and the solid angles from the tiles' rows, and sums those for the manifest. */
final class TableStage {
  private static final long ROWS_PER_PART = 1 << 14;
  private static final double SOLID_ANGLES_PER_PART = 1 << 24;
  private static final double FITTED_PER_PART = 1 << 28;
  private static final int MAX_PARTS = 8192;

  /** The sums over some rows: by level, and the tiles of each layer. */
  record Sums(List<LevelSummary> levels, Map<String, Long> layerTiles) implements Serializable {
    static Sums of(List<IndexRow> rows) {
      return new Sums(
          byLevel(rows.stream().map(LevelSummary::of).toList()),
          rows.stream()
              .flatMap(row -> row.layers().stream())
              .collect(Collectors.groupingBy(name -> name, Collectors.counting())));
    }

    Sums plus(Sums other) {
      Map<String, Long> tiles = new HashMap<>(layerTiles);
      other.layerTiles.forEach((name, count) -> tiles.merge(name, count, Long::sum));
      return new Sums(
          byLevel(Stream.concat(levels.stream(), other.levels.stream()).toList()), tiles);
    }
  }

  private TableStage() {}

  /**
   * The number of files in the index. It follows from the pyramid alone, and so does each sum's
   * order. It is a power of two, as all rows move when it changes.
   */
  static int parts(PyramidSettings settings, long tiles) {
    double texelsOfOneFace = tiles / 6.0 * settings.grid().tileSize() * settings.grid().tileSize();
    double forSolidAngles =
        settings.depth() == Depth.ADAPTIVE
            ? 0
            : switch (settings.solidAngles()) {
              case TEXELS -> texelsOfOneFace / SOLID_ANGLES_PER_PART;
              case FIT -> texelsOfOneFace / FITTED_PER_PART;
              case TILES -> 0;
            };
    int least =
        (int)
            Math.min(
                MAX_PARTS, Math.ceil(Math.max(forSolidAngles, (double) tiles / ROWS_PER_PART)));
    return Integer.highestOneBit(2 * least - 1);
  }

  /** Writes the index, and the solid angles that are paired with it. Returns the rows' sums. */
  static Sums run(
      Engine engine,
      Spread<List<IndexRow>> rows,
      Engine.Shared<BuildPlan> plan,
      TableFiles files,
      Progress progress)
      throws IOException {
    int parts = files.names().indexParts();
    Engine.Tally done = engine.tally();
    progress.stage("tables", "parts", () -> done.sum() / parts, () -> (long) done.sum());
    return rows
        .flatMap(
            block ->
                List.copyOf(
                    block.stream()
                        .collect(Collectors.groupingBy(row -> partOf(row, parts)))
                        .values()))
        .sendTo(group -> partOf(group.get(0), parts), parts)
        .mapTasks(
            (part, groups) -> {
              List<IndexRow> all =
                  groups.stream()
                      .flatMap(List::stream)
                      .sorted(Comparator.comparingLong(row -> IndexTable.sortKey(row.tile())))
                      .toList();
              writePart(plan.inTask().folder(), files, part, all);
              done.add(1);
              return List.of(Sums.of(all));
            })
        .collect()
        .stream()
        .reduce(Sums::plus)
        .orElseThrow();
  }

  private static int partOf(IndexRow row, int parts) {
    return IndexTable.partOf(row.tile().level(), row.tile().x(), row.tile().y(), parts);
  }

  private static List<LevelSummary> byLevel(List<LevelSummary> summaries) {
    Map<Integer, LevelSummary> levels = new TreeMap<>();
    summaries.forEach(summary -> levels.merge(summary.level(), summary, LevelSummary::plus));
    return List.copyOf(levels.values());
  }

  private static void writePart(
      PyramidFolder folder, TableFiles files, int part, List<IndexRow> rows) throws IOException {
    // The solid angles go first, so that an index that is replaced in place never lacks them.
    if (files.names().pairsSolidAngles()) {
      files.storeSolidAngles(
          folder,
          PyramidPaths.partName(part),
          SolidAngleTable.positionsOf(rows.stream().map(IndexRow::tile)));
    }
    files.storeIndex(folder, part, rows);
  }
}
