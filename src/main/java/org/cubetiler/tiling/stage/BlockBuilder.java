package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.cubetiler.base.codec.tile.Quantizer;
import org.cubetiler.base.codec.tile.TileCodec;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.tiling.composite.Compositor;
import org.cubetiler.tiling.output.BlockRecords;
import org.cubetiler.tiling.output.TileWriter;
import org.cubetiler.tiling.plan.Block;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.Schedule;
import org.cubetiler.tiling.plan.Vicinity;
import org.cubetiler.tiling.reduce.QuarterPart;
import org.cubetiler.tiling.reduce.Subtree;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The work of a task on an executor: computes, encodes and writes the tiles of one block. */
final class BlockBuilder {
  private static final Logger LOG = LoggerFactory.getLogger("org.cubetiler");

  private final Engine.Shared<BuildPlan> shared;
  private final BuildPlan plan;
  private final Schedule.Fresh work;
  private final boolean writing;
  private final WarpSettings warp;

  private final Map<Double, Quantizer> quantizersByStep = new HashMap<>();
  private final TileCodec codec;

  /** Without {@code writing} the builder only finds out whether every texel can be stored. */
  BlockBuilder(
      Engine.Shared<BuildPlan> shared, Vicinity vicinity, Schedule.Fresh work, boolean writing) {
    this.shared = shared;
    this.plan = shared.inTask().within(vicinity);
    this.work = work;
    this.writing = writing;
    this.warp = plan.warpSettings();

    this.codec = plan.settings().codec();
  }

  /** The result of a block that an earlier run finished. */
  static BlockResult recall(BuildPlan plan, Schedule.Kept kept) throws IOException {
    Block block = kept.block();
    BlockRecords records = new BlockRecords(plan.folder());
    List<IndexRow> rows = records.readRows(kept.rows());
    Texels quarter =
        rows.isEmpty() || block.deliveries().isEmpty()
            ? null
            : records.readRoot(
                Objects.requireNonNull(kept.root()),
                plan.settings().grid().box(block.root()).coarser());
    return new BlockResult(block.root(), rows, block.quarterParts(rows, quarter), 0);
  }

  BlockResult build(List<QuarterPart> received) throws IOException {
    Block block = work.block();
    long start = System.nanoTime();
    List<IndexRow> rehearsed = new ArrayList<>();
    try (Compositor layers = plan.openLayers();
        TileWriter writer =
            TileWriter.of(plan.folder(), plan.settings(), block.root(), work.compare())) {
      Texels quarter =
          new Subtree(
                  warp,
                  plan.tree(),
                  layers,
                  received,
                  (tile, planes) -> rehearsed.add(store(writer, tile, planes)))
              .build(block.root());
      if (!writing) {
        return new BlockResult(block.root(), rehearsed, block.quarterParts(rehearsed, quarter), 0);
      }
      TileWriter.Stored stored = writer.finish();
      new BlockRecords(plan.folder()).write(block.stem(), stored.rows(), quarter);
      LOG.info(
          "block {} took {} ms for {} tiles, of which it wrote {}",
          block.root(),
          TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start),
          stored.rows().size(),
          stored.written());
      return new BlockResult(
          block.root(), stored.rows(), block.quarterParts(rehearsed, quarter), stored.written());
    }
  }

  private IndexRow store(TileWriter writer, Subtree.Made made, double[][] planes) {
    TileAddress tile = made.address();
    shared.stopIfCancelled();
    String path = PyramidPaths.tile(tile, plan.settings().encoding().format());
    Quantizer quantizer =
        quantizersByStep.computeIfAbsent(plan.settings().step(tile.level()), plan::quantizer);
    try {
      // The statistics come first, so that a value that does not fit is reported as the tile's
      // extreme.
      Statistics physical = physical(quantizer, made.statistics());
      byte[] samples = quantizer.pack(planes, codec.side());
      byte[] file = writing ? codec.encode(tile, samples) : new byte[0];
      IndexRow row =
          new IndexRow(
              tile,
              path,
              0,
              file.length,
              IndexRow.checksum(file),
              physical,
              warp.grid().bounds(tile),
              made.leaf(),
              plan.stack().recordsLayers() ? made.layers() : List.of());
      if (writing) {
        writer.add(row, file);
      }
      return row;
    } catch (BadInputException e) {
      throw e.in(plan.stack().name());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The range is that of the values as stored; the integral is of the unrounded ones. */
  private static Statistics physical(Quantizer quantizer, Statistics sums) {
    List<Statistics.Band> bands = new ArrayList<>(sums.bands());
    for (int band = 0; band < bands.size(); band++) {
      Statistics.Band stored = bands.get(band);
      if (stored.covered() > 0) {
        double a = quantizer.physicalAsStored(band, stored.min());
        double b = quantizer.physicalAsStored(band, stored.max());
        double integral = quantizer.physical(band, stored.mean()) * stored.covered();
        bands.set(
            band, new Statistics.Band(Math.min(a, b), Math.max(a, b), integral, stored.covered()));
      }
    }
    return new Statistics(sums.solidAngle(), bands);
  }
}
