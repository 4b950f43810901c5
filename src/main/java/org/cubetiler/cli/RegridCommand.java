package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.cubetiler.base.codec.NetCdfHeader;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.regrid.RegridJob;
import org.cubetiler.regrid.RegridOptions;
import org.cubetiler.regrid.RegridOutcome;
import org.cubetiler.regrid.RegridPlan;
import org.cubetiler.tiling.option.OptionKeys;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "regrid",
    description =
        "Averages rasters onto the cubed sphere of a weather or climate model, by the exact area of"
            + " each pixel in each cell, and writes netCDF.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  cubetiler regrid gebco.nc --grid C768 --statistics mean,variance --above 0 --output"
          + " topo.nc",
      "  cubetiler regrid --grid ne120 --as scrip --output grid.nc"
    })
final class RegridCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  /** Takes the keys of a job file that only a build has. */
  private final RunOptions pyramid = new RunOptions();

  @Option(
      names = "--job",
      paramLabel = "FILE.yaml",
      description =
          "A job file, whose keys are 'inputs', 'layers' and the long options. That of a build"
              + " serves too.")
  @Nullable String job;

  @Mixin RegridOptions options = new RegridOptions(pyramid.build);

  @Mixin SparkOptions spark = pyramid.spark;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    if (job != null) {
      applyJob(ShippedFiles.locate(job, spark.conf.settings()), err);
    }
    long start = System.nanoTime();
    try (CommandRun run = spark.begin(spark.conf.storage(), err)) {
      RegridPlan plan = RegridPlan.of(options, run.storage, run.workers());
      plan.layers().forEach(layer -> SourceReport.printNotes(layer.source(), err));
      RegridOutcome outcome =
          options.dryRun
              ? plan.foreseen()
              : RegridJob.run(plan, run.workers(), run.spark.tunables().leaseSeconds());
      run.printer.finishStage();
      print(outcome, (System.nanoTime() - start) / 1e9);
    }
    return 0;
  }

  private void applyJob(String location, PrintWriter err) throws IOException {
    CommandLine.ParseResult flags = spec.commandLine().getParseResult();
    OptionKeys keys = options.keys();
    List<String> unused =
        JobFile.apply(location, pyramid, List.of(keys, pyramid.keys()), flags).stream()
            .filter(key -> !keys.has(key) && !key.matches("inputs|layers|master|conf|max-level"))
            .toList();
    String output = options.output;
    if (output != null && !flags.hasMatchedOption("--output") && !output.matches("(?s).*\\.nc4?")) {
      throw new BadInputException(
              "its output does not end in .nc, and may be a pyramid's; name the netCDF file with"
                  + " --output")
          .in(location);
    }
    if (!unused.isEmpty()) {
      err.println(
          "note: these keys are for a pyramid, and are not used: " + String.join(", ", unused));
    }
  }

  private void print(RegridOutcome outcome, double seconds) {
    PrintWriter out = spec.commandLine().getOut();
    NetCdfHeader header = outcome.header();
    Text.field(out, "grid", Text.format("%s, %,d cells", outcome.grid(), outcome.cells()));
    Text.field(
        out,
        "layout",
        outcome.layout() + (header.isCdf5() ? ", as netCDF with 64-bit data (CDF-5)" : ""));
    boolean classes = false;
    for (NetCdfHeader.Variable variable : header.variables()) {
      if (outcome.names().contains(variable.name())) {
        List<String> dimensions =
            variable.dimensions().stream()
                .map(
                    each ->
                        each.name()
                            + (options.dryRun && each.name().equals("class")
                                ? ""
                                : "=" + each.length()))
                .toList();
        classes |= dimensions.contains("class");
        Text.field(out, "variable", variable.name() + "(" + String.join(", ", dimensions) + ")");
      }
    }
    if (outcome.gaps() > 0) {
      Text.field(
          out, "no data", Text.format("%,d cells; --fill gives them a value", outcome.gaps()));
    }
    List<String> files = outcome.locations();
    String written =
        files.get(0)
            + (files.size() > 1 ? " to " + Locations.name(files.get(files.size() - 1)) : "")
            + " ("
            + Text.bytes((double) header.fileLength() * files.size())
            + (classes ? " with one class, and more with each other)" : ")");
    out.println(
        Text.printable(
            options.dryRun
                ? "It would write " + written + "."
                : "Wrote " + written + " in " + Text.duration(seconds) + "."));
  }
}
