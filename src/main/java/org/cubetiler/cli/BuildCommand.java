package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.LongAdder;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.SolidAngleForm;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.stage.BuildOutcome;
import org.cubetiler.tiling.stage.PlannedBuild;
import org.cubetiler.tiling.stage.WarmUp;
import org.cubetiler.use.export.JobExports;
import org.cubetiler.use.export.request.ExportOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "build",
    description =
        "Builds or updates a cube tile pyramid, from rasters in degrees or in a map projection,"
            + " alone or as layers.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  cubetiler build --job jobs/earth.yaml",
      "  cubetiler build mars.tif --output s3a://planets/mars --method qsc --border 1"
    })
final class BuildCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--job",
      paramLabel = "FILE.yaml",
      description =
          "A job file, whose keys are 'inputs', 'layers', 'exports' and the long options. An option"
              + " overrides its key.")
  @Nullable String job;

  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {

    if (job != null) {
      JobFile.apply(
          ShippedFiles.locate(job, options.spark.conf.settings()),
          options,
          spec.commandLine().getParseResult());
    }
    Storage storage = options.spark.conf.storage();
    String reportFile = reportFile(storage);
    try (CommandRun run = options.spark.begin(storage, spec.commandLine().getErr())) {
      RunReport report = new RunReport(run.progress, storage, reportFile);
      Optional<BuildOutcome> outcome =
          report.reportingFailure(options.build.output, () -> run(run, report));
      if (outcome.isPresent()) {
        report.write(outcome.get(), options.build.outputLocation());
      }
    }
    return 0;
  }

  private @Nullable String reportFile(Storage storage) throws IOException {
    if (options.report == null || options.dryRun) {
      return null;
    }
    return options.build.output == null
        ? RunReport.replaceable(Locations.of(options.report), storage)
        : RunReport.fileOf(
            options.report, new PyramidFolder(storage, Locations.of(options.build.output)));
  }

  /** Builds the pyramid, and then brings each export up to date. A dry run has no outcome. */
  private Optional<BuildOutcome> run(CommandRun run, RunReport report) throws IOException {
    LazySpark spark = run.spark;
    JobExports.checkOptions(options.exports, options.build);
    PlannedBuild build = plan(run.storage, spark, report);
    BuildPlan plan = build.plan();
    JobExports.checkAgainst(options.exports, plan);
    PrintWriter out = spec.commandLine().getOut();
    if (options.dryRun) {
      PlanReport.print(plan, out);
      options.exports.forEach(
          export ->
              out.println(
                  Text.printable(
                      "Then it would export as "
                          + export.form()
                          + " to "
                          + export.outputLocation()
                          + ".")));
      return Optional.empty();
    }
    for (ExportOptions export : options.exports) {
      RunReport.fileOf(export.report, plan.folder());
    }
    BuildOutcome outcome =
        build.run(
            spark.tunables(),
            texels ->
                spark.wouldStartFor(texels)
                    ? WarmUp.during(() -> spark.forTexels(texels), plan, spark.isEmbedded())
                    : spark.forTexels(texels),
            report);
    run.printer.finishStage();
    print(plan.folder(), outcome, report.seconds());
    for (ExportOptions export : options.exports) {
      report.add(
          new ExportStep(run, out)
              .update(export, new Pyramid(plan.folder(), outcome.manifest()), report));
    }
    return Optional.of(outcome);
  }

  private PlannedBuild plan(Storage storage, LazySpark spark, Progress progress)
      throws IOException {
    PlannedBuild build = PlannedBuild.plan(options.build, storage, spark, progress);
    build
        .plan()
        .stack()
        .layers()
        .forEach(layer -> SourceReport.printNotes(layer.source(), spec.commandLine().getErr()));
    return build;
  }

  private void print(PyramidFolder pyramid, BuildOutcome outcome, double seconds)
      throws IOException {
    String folder = pyramid.location();
    PrintWriter out = spec.commandLine().getOut();
    if (!outcome.changed()) {
      out.println(Text.printable(folder) + " is up to date: nothing was written.");
      return;
    }
    Manifest manifest = outcome.manifest();
    PyramidReport.print(folder, manifest, out);
    out.println(
        Text.format(
            "%nBuilt %,d tiles (%s) in %s.",
            manifest.tiles(), Text.bytes((double) manifest.bytes()), Text.duration(seconds)));
    if (manifest.solidAngles() != null) {
      LongAdder bytes = new LongAdder();
      pyramid
          .storage()
          .list(Scope.in(pyramid.locate(manifest.solidAngles())), file -> bytes.add(file.length()));
      out.println(
          "The table of solid angles takes "
              + Text.bytes(bytes.doubleValue())
              + (bytes.sum() > manifest.bytes()
                      && manifest.settings().solidAngles() == SolidAngleForm.TEXELS
                  ? ", more than the tiles; --solid-angles fit makes it small."
                  : "."));
    }
    if (outcome.tilesKept() + outcome.tilesRemoved() > 0) {
      out.println(
          Text.format(
              "Wrote %,d, kept %,d and removed %,d.",
              outcome.tilesWritten(), outcome.tilesKept(), outcome.tilesRemoved()));
    }
    if (outcome.faults() > 0) {
      out.println(Text.format("Faults repaired: %,d.", outcome.faults()));
    }
  }
}
