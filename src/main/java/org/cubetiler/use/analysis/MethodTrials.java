package org.cubetiler.use.analysis;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.commons.io.FileUtils;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.Geoid;
import org.cubetiler.input.layer.Source;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.SolidAngleForm;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.Stacking;
import org.cubetiler.tiling.plan.Tunables;
import org.cubetiler.tiling.stage.PartitionStage;
import org.cubetiler.tiling.stage.PlannedBuild;
import org.jspecify.annotations.Nullable;

/**
 * Builds a source with one method after another, all with the same texels, in a temporary folder.
 */
public final class MethodTrials implements Closeable {
  private static final int MIN_TILE_SIZE = 16;

  /**
   * A method's pyramid, which lasts until the next trial, and how well that gives back the source.
   */
  public record Trial(Pyramid pyramid, RoundTripError error) {}

  private final Engine.Choice engines;
  private final Storage storage;
  private final Progress progress;
  private final String scratch = Files.createTempDirectory("cubetiler").toString();
  private final int level;
  private final int tileSize;
  private final Source source;
  private @Nullable Source tiled;

  /** The faces get just as many texels around the equator as the source has pixels. */
  public MethodTrials(Engine.Choice engines, Storage storage, Source source, Progress progress)
      throws IOException {
    this.engines = engines;
    this.storage = storage;
    this.source = source;
    this.progress = progress;
    this.level = BuildOptions.defaultLevel(source.resolution());
    this.tileSize =
        (int)
            Math.max(
                MIN_TILE_SIZE,
                2 * Math.ceil(Math.scalb(source.resolution() * (1 - 1e-9), -level) / 8));
  }

  public Trial run(Method method) throws IOException {
    if (tiled == null) {
      Map<UUID, SourceFile> copies =
          PartitionStage.run(
              new Workers(engines, storage, progress),
              storage,
              source.files().stream()
                  .filter(file -> file.header().needsPartition())
                  .map(
                      file ->
                          new PartitionStage.Copy(
                              file, Locations.child(scratch, file.id().toString())))
                  .toList(),
              file -> false);
      tiled = source.withFiles(file -> copies.getOrDefault(file.id(), file));
    }
    String output = Locations.child(scratch, "pyramid");
    FileUtils.deleteDirectory(new File(output));
    BuildOptions options = new BuildOptions();
    options.source.inputs.add(source.name());
    options.output = output;
    options.method = method;
    options.tileSize = tileSize;
    options.maxLevel = level;
    options.solidAngles = SolidAngleForm.TILES;
    BuildPlan plan =
        BuildPlan.of(
            options,
            storage,
            Stacking.of(options, options.checkedLayers(), List.of(tiled), new Geoid(null)));
    PlannedBuild build =
        new PlannedBuild(plan, options.toPolicy(), PlannedBuild.descriptionsOf(options, storage));
    Pyramid pyramid =
        new Pyramid(plan.folder(), build.run(Tunables.of(Map.of()), engines, progress).manifest());
    return new Trial(pyramid, RoundTripError.of(tiled, pyramid, Workers.onThreads()));
  }

  @Override
  public void close() throws IOException {
    FileUtils.deleteDirectory(new File(scratch));
  }
}
