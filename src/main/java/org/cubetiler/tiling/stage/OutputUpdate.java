package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.ingested.IngestedSource;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.layer.ReadArea;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.tiling.option.RerunPolicy;
import org.cubetiler.tiling.output.BlockRecords;
import org.cubetiler.tiling.output.OutputLister;
import org.cubetiler.tiling.output.OutputState;
import org.cubetiler.tiling.output.OutputWriter;
import org.cubetiler.tiling.output.Sweeper;
import org.cubetiler.tiling.output.TileSet;
import org.cubetiler.tiling.plan.BlockGraph;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.Fingerprints;
import org.cubetiler.tiling.plan.Schedule;
import org.cubetiler.tiling.plan.Vicinity;
import org.jspecify.annotations.Nullable;

/**
 * Takes an output folder from any state to the planned pyramid, under the lease: schedules the
 * blocks, partitions the inputs, runs the {@link BlockRounds}, makes the {@link Publication}, and
 * sweeps.
 */
record OutputUpdate(
    Engine engine,
    BuildPlan plan,
    BlockGraph graph,
    OutputWriter output,
    OutputLister lister,
    RerunPolicy policy,
    Progress progress) {
  /** The time that an index row takes to be read and shuffled, in that of a texel. */
  private static final double ROW_COST = 2000;

  BuildOutcome run(OutputState found, Reuse reuse, long faults) throws IOException {
    Schedule schedule = new Schedule(graph, found, plan.settings().layout(), reuse.block());
    Map<UUID, SourceFile> copies = partition(schedule, found, reuse);
    LayerStack stack = plan.stack().withCopies(copies);
    try (Engine.Shared<BuildPlan> shared =
        engine.share(plan.within(Vicinity.none(plan)), plan.storage())) {
      Manifest standing = begin(found, schedule, stack, shared);
      try (BlockRounds rounds = new BlockRounds(engine, graph, stack, shared, true)) {
        List<BlockSummary> summaries = rounds.run(schedule, progress);
        if (summaries.stream().allMatch(summary -> summary.isEmpty())) {
          throw plan.noData();
        }
        // A task for each block would take longer than its rows do.
        long tiles = summaries.stream().mapToLong(summary -> summary.tiles().count()).sum();
        int tasks = new Load(summaries.size(), ROW_COST * tiles / summaries.size()).tasks();
        Manifest manifest =
            new Publication(
                    engine,
                    plan,
                    shared,
                    summaries,
                    rounds.rows().inAtMost(tasks),
                    output,
                    progress)
                .commit(standing, !reuse.tables());
        dropUselessRoots(found, schedule);
        // A new folder on S3 needs no sweep, as not even a killed task leaves part of a file there.
        boolean clean = found.isNew() && copies.isEmpty() && Locations.isS3(plan.output());
        long removed = clean ? 0 : sweep(found, manifest, summaries);
        output.finish();
        return new BuildOutcome(
            manifest,
            true,
            summaries.stream().mapToLong(BlockSummary::written).sum(),
            removed,
            schedule.freshBlocks().count(),
            schedule.kept.size(),
            faults);
      }
    }
  }

  /**
   * Copies only the rows that the fresh blocks read. The copies are named after their files'
   * fingerprints, so those of a failed run serve the next.
   */
  private Map<UUID, SourceFile> partition(Schedule schedule, OutputState found, Reuse reuse)
      throws IOException {
    Predicate<SourceFile> slow = file -> file.header().needsPartition();
    List<PartitionStage.Copy> copies =
        plan.stack().files().stream().noneMatch(slow)
            ? List.of()
            : SourceCheck.partsUnder(plan.stack(), areasRead(schedule), slow).entrySet().stream()
                .map(
                    file ->
                        new PartitionStage.Copy(
                            file.getKey(),
                            IngestedSource.folderOf(
                                plan.folder().copies(), Fingerprints.ofCopy(file.getKey())),
                            schedule.kept.isEmpty()
                                ? List.of(file.getKey().grid().box())
                                : file.getValue()))
                .toList();
    output.deleteCopiesOutside(
        copies.stream().map(PartitionStage.Copy::folder).collect(Collectors.toSet()), found);
    int start = plan.folder().locate("").length();
    return PartitionStage.run(
        lister.workers(),
        plan.storage(),
        copies,
        location -> reuse.copies() && found.has(location.substring(start)));
  }

  private List<ReadArea> areasRead(Schedule schedule) {
    return schedule.kept.isEmpty()
        ? List.of(ReadArea.ALL)
        : schedule.freshBlocks().flatMap(graph::areasReadBy).toList();
  }

  /** Returns the manifest that readers go on using while the tiles are written, if there is one. */
  private @Nullable Manifest begin(
      OutputState found, Schedule schedule, LayerStack stack, Engine.Shared<BuildPlan> shared)
      throws IOException {
    Manifest standing = found.manifest();
    boolean inPlace =
        plan.settings().layout() == Layout.FILES
            && found.hasManifest()
            && (standing == null || standing.settings().layout() == Layout.FILES);
    boolean withdrawn =
        inPlace && (standing == null || !standing.settings().isAlike(plan.settings()));
    // An update that is resumed has been checked, and has already replaced tiles.
    if (withdrawn || (inPlace && !found.isUnfinished())) {
      checkBeforeReplacing(schedule, stack, shared);
    }
    output.begin(found, schedule.keptStems(), graph.fingerprints().ofPyramid());
    if (withdrawn) {
      output.withdrawManifest();
      return null;
    }
    return standing;
  }

  /** Finds what would stop the build half way, while the old pyramid is still whole. */
  private void checkBeforeReplacing(
      Schedule schedule, LayerStack stack, Engine.Shared<BuildPlan> shared) throws IOException {
    boolean hasData;
    if (plan.quantizer().canRefuse()) {
      try (BlockRounds rehearsal = new BlockRounds(engine, graph, stack, shared, false)) {
        hasData =
            rehearsal.run(schedule, progress).stream().anyMatch(summary -> !summary.isEmpty());
      }
    } else {
      hasData =
          SourceCheck.run(lister.workers(), plan.storage(), stack, areasRead(schedule))
              || plan.settings().fill() != null
              || schedule.keepsTiles();
    }
    if (!hasData) {
      throw plan.noData();
    }
  }

  private void dropUselessRoots(OutputState found, Schedule schedule) throws IOException {
    if (plan.stack().files().size() == 1 && plan.stack().plain()) {
      // Any change of the one file is a change of every block, so no update could use their roots.
      Set<String> kept = schedule.keptStems();
      plan.folder()
          .deleteAll(
              graph.rounds.get(0).stream()
                  .filter(
                      block ->
                          !kept.contains(block.stem())
                              || found.has(BlockRecords.rootPath(block.stem())))
                  .map(block -> BlockRecords.rootPath(block.stem()))
                  .toList());
    }
  }

  /** Removes what the new pyramid does not need, and returns how many tile files that were. */
  private long sweep(OutputState found, Manifest manifest, List<BlockSummary> summaries)
      throws IOException {
    TileSet tiles =
        new TileSet(
            graph.map(),
            summaries.stream().collect(Collectors.toMap(BlockSummary::root, BlockSummary::tiles)));
    long written = plan.settings().layout() == Layout.FILES ? manifest.tiles() : summaries.size();
    return new Sweeper(lister, policy.retention())
        .sweep(manifest, tiles, Math.max(found.files(), written), output.lease());
  }
}
