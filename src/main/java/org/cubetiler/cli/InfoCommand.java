package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.WebAddresses;
import org.cubetiler.input.layer.Source;
import org.cubetiler.pyramid.store.ManifestWriter;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.tiling.option.InputOptions;
import org.cubetiler.use.analysis.Harmonics;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "info",
    description = "Describes a pyramid, or says what was understood of an input.")
final class InfoCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description = "A pyramid's folder, or inputs as 'build' takes them.")
  List<String> paths = new ArrayList<>();

  @Option(names = "--json", description = "Print JSON. For a pyramid, that is its manifest.")
  boolean json;

  @Option(
      names = "--harmonics",
      paramLabel = "N",
      description = "Add a pyramid's real spherical harmonic coefficients, up to this degree.")
  @Nullable Integer degree;

  @Mixin InputOptions reading = new InputOptions();
  @Mixin ConfOptions conf = new ConfOptions();

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    Storage storage = conf.storage();
    Optional<Pyramid> pyramid =
        paths.size() == 1 && !paths.get(0).startsWith("@") && !WebAddresses.isAddress(paths.get(0))
            ? Pyramid.find(storage, Locations.of(paths.get(0)))
            : Optional.empty();
    if (degree != null) {
      printHarmonics(
          pyramid.orElseThrow(
              () ->
                  new BadInputException("is not a pyramid, which --harmonics needs")
                      .in(paths.get(0))),
          degree,
          out);
    } else if (pyramid.isPresent() && json) {
      out.print(ManifestWriter.toText(pyramid.get().manifest()));
    } else if (pyramid.isPresent()) {
      PyramidReport.print(pyramid.get().folder().location(), pyramid.get().manifest(), out);
    } else {
      try (CommandRun run = new CommandRun(conf, null, storage, spec.commandLine().getErr())) {
        Source source = run.find(paths, reading);
        if (json) {
          out.println(SourceReport.toJson(source).toPrettyString());
        } else {
          SourceReport.print(source, out);
        }
      }
    }
    return 0;
  }

  private void printHarmonics(Pyramid pyramid, int highest, PrintWriter out) throws IOException {
    if (highest < 0 || highest > Harmonics.MAX_DEGREE) {
      throw new BadInputException(
          "--harmonics must be from 0 to " + Harmonics.MAX_DEGREE + ", not " + highest);
    }
    Harmonics harmonics = new Harmonics(pyramid, highest);
    HarmonicsReport report;
    try (CommandRun run =
        new CommandRun(conf, null, pyramid.folder().storage(), spec.commandLine().getErr())) {
      report =
          new HarmonicsReport(
              harmonics, harmonics.project(run.workers("project", harmonics.texels())));
    }
    if (json) {
      out.println(
          ManifestWriter.toJson(pyramid.manifest())
              .set("harmonics", report.toJson())
              .toPrettyString());
    } else {
      PyramidReport.print(pyramid.folder().location(), pyramid.manifest(), out);
      report.print(out);
    }
  }
}
