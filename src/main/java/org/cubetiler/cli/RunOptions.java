package org.cubetiler.cli;

import java.util.ArrayList;
import java.util.List;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.tiling.option.OptionKeys;
import org.cubetiler.use.export.request.ExportOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code build} that a job file may have: the build's own, and how it is run. */
final class RunOptions {
  @Mixin BuildOptions build = new BuildOptions();

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description =
          "Write a JSON report of the run, also if it fails, to a path or URI outside the pyramid.")
  @Nullable String report;

  @Option(
      names = "--dry-run",
      description = "Print the levels, tiles, resolution and estimated size, and write nothing.")
  boolean dryRun;

  /** The exports of a job file. */
  final List<ExportOptions> exports = new ArrayList<>();

  @Mixin SparkOptions spark = new SparkOptions();

  OptionKeys keys() {
    return new OptionKeys(this, RunOptions::new, List.of("inputs", "layers", "exports"));
  }
}
