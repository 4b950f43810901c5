package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.LongAdder;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.ForeignFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.stage.BuildOutcome;
import org.cubetiler.tiling.stage.PlannedBuild;
import org.cubetiler.tiling.stage.WarmUp;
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
          "A job file, whose keys are 'inputs' and the long options. An option overrides its key.")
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
      LazySpark spark = run.spark;
      RunReport report = new RunReport(run.progress);
      BuildPlan plan;
      BuildOutcome outcome;
      try {
        PlannedBuild build = plan(storage, spark, report);
        plan = build.plan();
        if (options.dryRun) {
          PlanReport.print(plan, spec.commandLine().getOut());
          return 0;
        }
        outcome =
            build.run(
                spark.tunables(),
                texels ->
                    spark.wouldStartFor(texels)
                        ? WarmUp.during(() -> spark.forTexels(texels), plan, spark.isEmbedded())
                        : spark.forTexels(texels),
                report);
      } catch (Exception | OutOfMemoryError e) {
        if (reportFile != null) {
          try {
            storage.write(
                reportFile, report.of(Failures.of(e), options.build.output, storage.traffic()));
          } catch (IOException unwritten) {
            e.addSuppressed(unwritten);
          }
        }
        throw e;
      }
      run.printer.finishStage();
      print(plan.folder(), outcome, report.seconds());
      if (reportFile != null) {
        storage.write(reportFile, report.of(outcome, plan.output(), storage.traffic()));
      }
    }
    return 0;
  }

  private @Nullable String reportFile(Storage storage) throws IOException {
    if (options.report == null || options.dryRun) {
      return null;
    }
    String file = Locations.of(options.report);
    if (options.build.output != null
        && new PyramidFolder(storage, Locations.of(options.build.output)).contains(file)) {
      throw new BadInputException("--report must lie outside the pyramid's folder").in(file);
    }
    try {
      ForeignFiles.requireReplaceable(storage, file, "--report", RunReport::isReport);
    } catch (AccessDeniedException unseen) {
      // A remote report may be allowed to be written, but not to be looked up.
    }
    return file;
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
                  ? ", more than the tiles; --solid-angles tiles leaves it out."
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
