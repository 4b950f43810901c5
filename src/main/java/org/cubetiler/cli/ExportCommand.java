package org.cubetiler.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.export.request.ExportOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description =
        "Writes a pyramid in a form that other programs read, or brings such an export up to date.")
final class ExportCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "PYRAMID", description = "The pyramid's folder.")
  String folder = "";

  @Mixin ExportOptions options = new ExportOptions();

  @Option(names = "--dry-run", description = "Print what would be written, and write nothing.")
  boolean dryRun;

  @Mixin SparkOptions sparkOptions = new SparkOptions();

  @Override
  public Integer call() throws IOException {
    options.check();
    Storage storage = sparkOptions.conf.storage();
    Pyramid pyramid = Pyramid.open(storage, Locations.of(folder));
    try (CommandRun run = sparkOptions.begin(storage, spec.commandLine().getErr())) {
      ExportStep step = new ExportStep(run, spec.commandLine().getOut());
      if (dryRun) {
        step.rehearse(options.of(pyramid));
      } else {
        step.update(options, pyramid, run.progress);
      }
    }
    return 0;
  }
}
