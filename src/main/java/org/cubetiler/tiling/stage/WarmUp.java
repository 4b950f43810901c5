package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.cubetiler.base.codec.tile.Quantizer;
import org.cubetiler.base.codec.tile.TileCodec;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.pyramid.store.IndexTable;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.tiling.composite.Compositor;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.reduce.Subtree;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * Computes a few tiles, and throws them away, while an embedded Spark starts on another core. The
 * loops are then compiled before the first task needs them.
 */
public final class WarmUp {
  private static final int MAX_TILES = 64;

  private volatile boolean stopped;

  /**
   * Loads the classes that write the tables, on a core that is idle while the command line is
   * parsed.
   */
  public static void tables() {
    Thread thread = new Thread(WarmUp::writeEmptyIndex, "cubetiler-loader");
    thread.setDaemon(true);
    thread.start();
  }

  private static void writeEmptyIndex() {
    try {
      IndexTable.write(List.of(), 1, OutputStream.nullOutputStream());
    } catch (IOException | RuntimeException | LinkageError e) {
      // The build meets the same fault, and reports it.
    }
  }

  /** Starts Spark. */
  public static Engine during(Supplier<Engine> start, BuildPlan plan, boolean embedded) {
    WarmUp warmUp = new WarmUp(plan, embedded);
    try {
      return start.get();
    } finally {
      warmUp.stopped = true;
    }
  }

  private WarmUp(BuildPlan plan, boolean embedded) {
    PyramidSettings settings = plan.settings();
    // Only where a tile is quick to make.
    boolean cheap =
        plan.stack().onlySheet().isPresent()
            && settings.maxLevel()
                >= Math.max(2, settings.grid().levelFor(plan.stack().files().get(0).resolution()))
            && settings.grid().tileSize() <= 512
            && plan.stack().files().stream()
                .allMatch(
                    file -> Locations.isLocal(file.location()) && !file.header().needsPartition());
    if (embedded && cheap && Runtime.getRuntime().availableProcessors() > 1) {
      Thread thread = new Thread(() -> run(plan), "cubetiler-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void run(BuildPlan plan) {
    WarpSettings warp = plan.warpSettings();
    Quantizer quantizer = plan.quantizer();
    TileCodec codec = plan.settings().codec();
    Subtree.Sink discard =
        (tile, planes) -> {
          try {
            codec.encode(tile.address(), quantizer.pack(planes, codec.side()));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    PixelGrid grid = plan.stack().onlySheet().orElseThrow().span();
    int level = plan.settings().maxLevel();
    try (Compositor layers = plan.openLayers()) {
      Subtree tiles = new Subtree(warp, plan.tree(), layers, List.of(), discard);
      for (int i = 0; i < MAX_TILES && !stopped; i++) {
        // Several latitudes, so that each way through the kernel is met.
        LonLat place =
            Objects.requireNonNullElse(
                grid.placeAt(grid.width() / 2.0, grid.height() * (0.12 + 0.1 * (i % 4))),
                new LonLat(0, 0));
        tiles.build(warp.grid().tileOf(level, warp.grid().texelAt(place, level)));
      }

    } catch (IOException | RuntimeException e) {
      // The build meets the same fault, and reports it.
    }
  }
}
