package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.cubetiler.base.codec.tile.TileImages;
import org.cubetiler.base.files.Locations;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.tiling.stage.Verdict;
import org.cubetiler.tiling.stage.VerifyJob;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "verify",
    description =
        "Checks that every tile exists, matches its checksum, decodes, and agrees with its children"
            + " and neighbours. Exits 1 if one does not.")
final class VerifyCommand implements Callable<Integer> {
  private static final int MAX_SHOWN = 100;

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "PYRAMID", description = "The pyramid's folder.")
  String folder = "";

  @Mixin SparkOptions sparkOptions = new SparkOptions();

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    Pyramid pyramid = Pyramid.open(sparkOptions.conf.storage(), Locations.of(folder));
    TileImages.requireSupport(pyramid.settings().encoding().format());
    Verdict verdict;
    try (CommandRun run =
        sparkOptions.begin(pyramid.folder().storage(), spec.commandLine().getErr())) {
      verdict =
          VerifyJob.run(
              run.spark.forTexels(VerifyJob.weightOf(pyramid.manifest())), pyramid, run.progress);
      run.printer.finishStage();
      if (pyramid.isBeingUpdated()) {
        run.progress.note(
            "note: a build of this pyramid is under way, or was stopped; running it again finishes"
                + " it");
      }
    }
    String name = Text.printable(pyramid.folder().location());
    if (verdict.count() == 0) {
      out.println(Text.format("%s is sound: %,d tiles checked.", name, pyramid.manifest().tiles()));
      return 0;
    }
    verdict.findings().stream()
        .limit(MAX_SHOWN)
        .forEach(finding -> out.println(Text.printable(finding.message())));
    out.println(
        Text.format(
            "%s has %,d %s%s%s. Run its build again with --repair.",
            name,
            verdict.count(),
            verdict.count() == 1 ? "fault" : "faults",
            verdict.count() > MAX_SHOWN ? ", of which " + MAX_SHOWN + " are shown" : "",
            verdict.checkedTiles() ? "" : "; without the index, no tile was checked"));
    return Failures.FAILED;
  }
}
