package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.util.List;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.input.find.KeptDescriptions;
import org.cubetiler.input.find.SourceFinder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.tiling.option.LayerRequest;
import org.cubetiler.tiling.option.RerunPolicy;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.PlanNotes;
import org.cubetiler.tiling.plan.Stacking;
import org.cubetiler.tiling.plan.Tunables;

/**
 * Where a build begins, for the command line and the Java API alike: {@link #plan} reads the
 * inputs' headers, and {@link #run} makes the pyramid.
 */
public record PlannedBuild(BuildPlan plan, RerunPolicy policy, KeptDescriptions descriptions) {
  /** Reads the inputs' headers, and settles the defaults. Writes nothing. */
  public static PlannedBuild plan(
      BuildOptions options, Storage storage, Engine.Choice engines, Progress progress)
      throws IOException {
    List<LayerRequest> layers = options.checkedLayers();
    RerunPolicy policy = options.toPolicy();
    KeptDescriptions descriptions = descriptionsOf(options, storage);
    SourceFinder finder =
        new SourceFinder(storage, descriptions, new Workers(engines, storage, progress));
    BuildPlan plan = BuildPlan.of(options, storage, Stacking.find(options, layers, finder));
    PlanNotes.of(plan, layers).forEach(progress::note);
    return new PlannedBuild(plan, policy, descriptions);
  }

  /** The descriptions in a build's output, which are not trusted where that is to be replaced. */
  public static KeptDescriptions descriptionsOf(BuildOptions options, Storage storage) {
    RerunPolicy policy = options.toPolicy();
    return new KeptDescriptions(
        storage,
        Locations.child(options.outputLocation(), PyramidPaths.DESCRIPTIONS),
        !policy.overwrite() && !policy.repair());
  }

  public BuildOutcome run(Tunables tunables, Engine.Choice engines, Progress progress)
      throws IOException {
    return new LeasedRun(plan, policy, tunables, engines, progress).run(descriptions);
  }
}
