package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.find.KeptDescriptions;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.tiling.option.RerunPolicy;
import org.cubetiler.tiling.output.BlockMap;
import org.cubetiler.tiling.output.BlockRecords;
import org.cubetiler.tiling.output.Lease;
import org.cubetiler.tiling.output.OutputLister;
import org.cubetiler.tiling.output.OutputState;
import org.cubetiler.tiling.output.OutputWriter;
import org.cubetiler.tiling.output.Sweeper;
import org.cubetiler.tiling.plan.BlockGraph;
import org.cubetiler.tiling.plan.BlockPlanner;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.EarlierReleases;
import org.cubetiler.tiling.plan.Fingerprints;
import org.cubetiler.tiling.plan.Schedule;
import org.cubetiler.tiling.plan.SourceBlock;
import org.cubetiler.tiling.plan.Tunables;
import org.jspecify.annotations.Nullable;

/**
 * One run of a planned build. It decides whether there is anything to do, takes the lease, decides
 * what it may {@link Reuse}, and leaves the work to an {@link OutputUpdate}.
 */
public final class LeasedRun {
  /** Deeper blocks have more tiles than an archive's root directory holds. */
  private static final int MAX_PACKED_DEPTH = 5;

  /** A block's quarter waits unrounded, and counts as the 64 tiles of a usual block. */
  private static final double ROOT_WEIGHT = 64;

  private final BuildPlan plan;
  private final RerunPolicy policy;
  private final Tunables tunables;
  private final Engine.Choice engines;
  private final Progress progress;
  private final PyramidFolder folder;
  private final OutputLister lister;
  private final Fingerprints fingerprints;

  /** How many files the last listing found. */
  private long files;

  /** An engine is asked for only if there is something to compute, or a large folder to list. */
  public LeasedRun(
      BuildPlan plan,
      RerunPolicy policy,
      Tunables tunables,
      Engine.Choice engines,
      Progress progress) {
    this.plan = plan;
    this.policy = policy;
    this.tunables = tunables;
    this.engines = engines;
    this.progress = progress;
    this.folder = plan.folder();
    this.fingerprints = new Fingerprints(plan);
    this.lister =
        new OutputLister(
            folder,
            tunables.driverFilesIn(plan.output()),
            new Workers(engines, plan.storage(), progress));
  }

  /** Leaves the inputs' descriptions for the next run. */
  public BuildOutcome run(KeptDescriptions descriptions) throws IOException {
    for (SourceFile file : plan.stack().files()) {
      if (file.files().stream().anyMatch(folder::owns)) {
        throw new BadInputException(
                "is an input, but the build would replace it; choose another --output")
            .in(file.location());
      }
    }
    OutputState glance = list(BlockMap.NONE);
    Manifest current = glance.mayShowAnotherRun() ? null : upToDate(accepted(glance));
    if (current != null && !policy.repair()) {
      clearLeftovers(glance);
      keep(descriptions);
      return BuildOutcome.upToDate(current);
    }
    List<SourceBlock> blocks = blocks();
    Engine engine = engines.forTexels(weightOf(blocks));
    BlockGraph graph = new BlockGraph(plan, fingerprints, blocks, tunables.blockDepth());
    try (Lease lease = Lease.take(folder, tunables.leaseSeconds(), progress::note);
        Engine.Jobs jobs = engine.track()) {
      lease.onLoss(jobs::cancel);
      try {
        // Listed again, as another run may have had the folder in between.
        OutputState found = survey(graph.map());
        keep(descriptions);
        return runLeased(engine, graph, found, new OutputWriter(folder, lease));
      } catch (Exception e) {
        // Scala throws SparkException without declaring it. No task may outlive the lease.
        engine.awaitTasks();
        lease.requireHeld();
        throw e;
      }
    }
  }

  /** The build's time, and the memory of its blocks' quarters and rows, counted in texels. */
  private double weightOf(List<SourceBlock> blocks) {
    double tile = Math.pow(plan.settings().grid().tileSize(), 2);
    int bands = plan.stack().bands().count();
    return BlockPlanner.totalCost(blocks) * (bands + Load.INDEX_ROW / tile)
        + blocks.size() * ROOT_WEIGHT * tile * bands;
  }

  /** Storing the descriptions needs no lease, as each is checked against its files before use. */
  private void keep(KeptDescriptions descriptions) {
    try {
      descriptions.store(folder::owns);
    } catch (IOException e) {
      progress.note("note: the next run will read the inputs' headers again: " + e.getMessage());
    }
  }

  private OutputState survey(BlockMap blocks) throws IOException {
    return accepted(list(blocks));
  }

  private OutputState list(BlockMap blocks) throws IOException {
    OutputState found = new OutputState(lister, blocks, files);
    files = found.files();
    return found;
  }

  /** Refuses the folder if it may not be used. */
  private OutputState accepted(OutputState found) {
    found.requireOurs();
    if (!policy.overwrite()) {
      found.requireReusable(plan.settings(), plan::updated, policy.repair());
    }
    return found;
  }

  private @Nullable Manifest upToDate(OutputState found) throws IOException {
    Manifest manifest = found.manifest();
    if (policy.overwrite() || manifest == null || !found.isComplete(plan.settings())) {
      return null;
    }
    String built = found.fingerprint();
    return built.equals(fingerprints.ofPyramid()) || EarlierReleases.built(plan, manifest, built)
        ? manifest
        : null;
  }

  /**
   * Removes retired files whose time has come, and the copies of a failed run that nothing needs.
   */
  private void clearLeftovers(OutputState glance) throws IOException {
    boolean due = new Sweeper(lister, policy.retention()).isDue();
    if (due || !glance.copies().isEmpty()) {
      try (Lease lease = Lease.take(folder, tunables.leaseSeconds(), progress::note)) {
        Manifest manifest = upToDate(survey(BlockMap.NONE));
        if (manifest != null) {
          new Sweeper(lister, policy.retention()).sweep(manifest, null, files, lease);
          progress.note(
              due
                  ? "note: removed the files whose retention had ended"
                  : "note: removed the copies that a failed run left");
        }
      }
    }
  }

  private BuildOutcome runLeased(
      Engine engine, BlockGraph graph, OutputState found, OutputWriter output) throws IOException {
    Manifest existing = found.manifest();
    Manifest current = upToDate(found);
    Verdict verdict =
        policy.repair() && existing != null && !found.isUnfinished()
            ? VerifyJob.run(engine, new Pyramid(folder, existing), progress)
            : Verdict.SOUND;
    if (current != null && verdict.count() == 0) {
      return BuildOutcome.upToDate(current);
    }
    Reuse reuse;
    if (!verdict.isComplete() || (policy.overwrite() && !found.isUnfinished())) {
      // A finished pyramid is overwritten whole, and so is one whose faults are too many to name.
      reuse = Reuse.NOTHING;
    } else if (current == null && (policy.repair() || policy.overwrite())) {
      // No manifest vouches for these blocks, so they are held against their own records.
      Schedule unaudited =
          new Schedule(
              graph,
              found,
              plan.settings().layout(),
              Reuse.apartFrom(verdict, graph.map(), false).block());
      verdict = verdict.plus(RecordAudit.run(lister.workers(), plan, unaudited.kept));
      reuse = Reuse.apartFrom(verdict, graph.map(), false);
    } else {
      reuse = Reuse.apartFrom(verdict, graph.map(), !verdict.blamesTables());
    }
    OutputUpdate update = new OutputUpdate(engine, plan, graph, output, lister, policy, progress);
    try {
      return update.run(found, reuse, verdict.count());
    } catch (Exception e) {
      if (ExceptionUtils.getThrowableList(e).stream().noneMatch(this::blamesEarlierRun)) {
        throw e;
      }
      engine.awaitTasks();
      progress.note("note: a file of an earlier run is damaged, so every block is computed again");
      return update.run(survey(graph.map()), Reuse.NOTHING, verdict.count());
    }
  }

  /** Whether a failure is the fault of a record or a copy, which can be made again. */
  private boolean blamesEarlierRun(Throwable cause) {
    return cause instanceof BlockRecords.DamagedException
        || (cause instanceof BadInputException bad && bad.getMessage().startsWith(folder.copies()));
  }

  private List<SourceBlock> blocks() {
    BlockPlanner planner = new BlockPlanner(plan);
    Integer depth = tunables.blockDepth();
    if (depth != null && depth > MAX_PACKED_DEPTH && plan.settings().layout() == Layout.PACKED) {
      throw new BadInputException(
          "--conf "
              + Tunables.PREFIX
              + "blockDepth must be from 0 to "
              + MAX_PACKED_DEPTH
              + ", not "
              + depth);
    }
    List<SourceBlock> blocks = depth == null ? planner.blocks() : planner.blocksOfDepth(depth);
    if (blocks.isEmpty()) {
      throw plan.noData();
    }
    return blocks;
  }
}
