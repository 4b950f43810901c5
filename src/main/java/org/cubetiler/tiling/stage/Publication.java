package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Transfers;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Spread;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.Preview;
import org.cubetiler.pyramid.store.ArchiveCatalog;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.LookupTable;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.pyramid.store.SolidAngleForm;
import org.cubetiler.pyramid.store.TableFiles;
import org.cubetiler.tiling.output.BlockRecords;
import org.cubetiler.tiling.output.OutputWriter;
import org.cubetiler.tiling.plan.BuildPlan;
import org.jspecify.annotations.Nullable;

/** Makes the finished tiles a pyramid: writes the tables and the preview, and commits. */
record Publication(
    Engine engine,
    BuildPlan plan,
    Engine.Shared<BuildPlan> shared,
    List<BlockSummary> blocks,
    Spread<List<IndexRow>> rows,
    OutputWriter output,
    Progress progress) {
  /**
   * Returns the manifest that it committed.
   *
   * @param standing the manifest that readers are using, if any
   * @param rewrite whether to write even the table files that seem right
   */
  Manifest commit(@Nullable Manifest standing, boolean rewrite) throws IOException {
    PyramidSettings settings = plan.settings();
    int parts = TableStage.parts(settings, tiles());
    if (settings.layout() == Layout.PACKED) {
      return commitAs(new TableFiles(versioned(parts), standing, rewrite));
    }
    Manifest inPlace = tablesIn(parts, table -> table);
    Manifest read = standing;
    if (standing != null
        && standing.index().equals(PyramidPaths.INDEX)
        && (standing.indexParts() != parts
            || standing.pairsSolidAngles() != inPlace.pairsSolidAngles())) {
      // Rows move between the files, so readers are sent to a copy while those are replaced.
      read = commitAs(new TableFiles(versioned(parts), standing, rewrite));
    }
    return commitAs(new TableFiles(inPlace, read, rewrite));
  }

  private boolean cutsByPlace() {
    return plan.settings().solidAngles() != SolidAngleForm.TILES
        && plan.settings().depth() == Depth.ADAPTIVE;
  }

  private long tiles() {
    return blocks.stream().mapToLong(block -> block.tiles().count()).sum();
  }

  /** A manifest that only names the tables, in folders that are named after their content. */
  private Manifest versioned(int parts) {
    String settings = plan.settings().identity() + parts + (cutsByPlace() ? " by place" : "");
    Digest content = new Digest().add(settings);
    Digest positions = new Digest().add(settings);
    for (BlockSummary block : blocks) {
      if (!block.isEmpty()) {
        content.add(block.digest());
        positions.add(block.tiles().identity());
      }
    }
    String ofRows = content.shortHex();
    String ofPositions = positions.shortHex();
    return tablesIn(
        parts,
        table ->
            PyramidPaths.versioned(
                table, table.equals(PyramidPaths.SOLID_ANGLES) ? ofPositions : ofRows));
  }

  private Manifest tablesIn(int parts, UnaryOperator<String> folder) {
    PyramidSettings settings = plan.settings();
    boolean lookup = settings.formatVersion() > 1 || tiles() >= LookupTable.MIN_TILES;
    boolean table = settings.solidAngles() != SolidAngleForm.TILES;
    return new Manifest(
        settings,
        folder.apply(PyramidPaths.INDEX),
        parts,
        table ? folder.apply(PyramidPaths.SOLID_ANGLES) : null,
        cutsByPlace() ? PyramidPaths.solidAngleFiles(folder.apply(PyramidPaths.LOOKUP)) : null,
        settings.layout() == Layout.PACKED ? folder.apply(PyramidPaths.CATALOG) : null,
        lookup ? folder.apply(PyramidPaths.LOOKUP) : null,
        List.of(),
        List.of(),
        Vertical.UNKNOWN);
  }

  private Manifest commitAs(TableFiles files) throws IOException {
    Manifest names = files.names();
    PyramidFolder folder = output.folder();
    output.lease().renew();
    List<IndexRow> previewRows =
        blocks.stream().flatMap(block -> block.previewRows().stream()).toList();
    AtomicReference<byte[]> preview = new AtomicReference<>();
    RunnableFuture<?> drawing =
        Transfers.start(() -> preview.set(Preview.draw(new Pyramid(folder, names), previewRows)));
    if (names.solidAngleFiles() != null) {
      SolidAngleStage.write(engine, rows, tiles(), shared, files, progress);
    }
    TableStage.Sums sums = TableStage.run(engine, rows, shared, files, progress);
    if (names.lookup() != null) {
      LookupStage.write(
          rows,
          tiles(),
          shared,
          names.lookup(),
          folder.find(PyramidPaths.pageNames(names.lookup())).isPresent());
    }
    if (names.catalog() != null) {
      Map<TileAddress, String> archives = new HashMap<>();
      blocks.forEach(
          block ->
              Optional.ofNullable(block.archive())
                  .ifPresent(path -> archives.put(block.root(), path)));
      ArchiveCatalog.write(folder, names.catalog(), archives);
    }
    try {
      Transfers.await(drawing);
    } catch (BadInputException keptTile) {
      throw new BlockRecords.DamagedException("a tile that was kept");
    }
    Manifest manifest =
        new Manifest(
            names.settings().withMaxLevel(sums.levels().size() - 1),
            names.index(),
            names.indexParts(),
            names.solidAngles(),
            names.solidAngleFiles(),
            names.catalog(),
            names.lookup(),
            sums.levels(),
            plan.layerSummaries(name -> sums.layerTiles().getOrDefault(name, 0L)),
            plan.stack().vertical());
    output.commit(manifest, Objects.requireNonNull(preview.get()));
    return manifest;
  }
}
