package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.pyramid.store.Precision;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.export.Exports;
import org.cubetiler.use.export.request.Export;
import org.cubetiler.use.export.request.ExportForm;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.ImageOptions;
import org.cubetiler.use.export.request.MaxError;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "export", description = "Writes a pyramid in a form that other programs read.")
final class ExportCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "PYRAMID", description = "The pyramid's folder.")
  String folder = "";

  @Option(
      names = "--as",
      required = true,
      paramLabel = "FORM",
      description = "${COMPLETION-CANDIDATES}.")
  ExportForm form = ExportForm.EQUIRECT;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "PATH",
      description =
          "A file for equirect, cross and ktx2; a folder or a .pmtiles file for xyz; a folder for"
              + " the rest.")
  String output = "";

  @Option(
      names = "--level",
      paramLabel = "L",
      description =
          "The finest level to use. Default: the deepest with no leaf above it; for 3d-tiles,"
              + " quantized-mesh and xyz, the deepest.")
  @Nullable Integer level;

  @Option(
      names = "--width",
      paramLabel = "W",
      description = "For equirect: pixels around the equator. Default: the level's texels.")
  @Nullable Integer width;

  @Option(
      names = "--imagery",
      paramLabel = "PYRAMID",
      description = "For 3d-tiles: a pyramid to drape over the terrain.")
  @Nullable String imagery;

  @Option(
      names = "--max-error",
      paramLabel = "METRES|auto",
      description =
          "For 3d-tiles and quantized-mesh: use as few triangles as keep every texel this near."
              + " auto is 1/100 of a texel, and the default for quantized-mesh.")
  @Nullable MaxError maxError;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "For xyz: terrarium, terrain-rgb or their -webp forms for heights; png, jpeg or webp for"
              + " colour. Default: like the pyramid's.")
  @Nullable TileFormat format;

  @Option(
      names = "--precision",
      paramLabel = "STEP|auto",
      description = "For xyz: round heights to multiples of so many metres. Default: auto.")
  @Nullable Precision precision;

  @Option(
      names = "--quality",
      paramLabel = "Q",
      description =
          "For xyz as jpeg or webp: from 1 to 100. Default: " + TileFormat.DEFAULT_QUALITY + ".")
  @Nullable Integer quality;

  @Option(names = "--dry-run", description = "Print what would be written, and write nothing.")
  boolean dryRun;

  @Option(
      names = "--overwrite",
      description =
          "Write although the file is there, or the folder is not empty. Tiles replace only those"
              + " of an export of cubetiler's.")
  boolean overwrite;

  @Mixin SparkOptions sparkOptions = new SparkOptions();

  @Override
  public Integer call() throws IOException {
    Storage storage = sparkOptions.conf.storage();
    ExportRequest request =
        new ExportRequest(
            Pyramid.open(storage, Locations.of(folder)),
            form,
            Locations.of(output),
            level,
            width,
            imagery == null ? null : Pyramid.open(storage, Locations.of(imagery)),
            maxError,
            new ImageOptions(format, precision, quality),
            overwrite);
    Export export = Exports.plan(request);
    export
        .warnings()
        .forEach(warning -> spec.commandLine().getErr().println("warning: " + warning));
    PrintWriter out = spec.commandLine().getOut();
    String what = Text.printable(request.output() + ": " + export.describe());
    if (dryRun) {
      out.println(
          "Would write "
              + what
              + export.estimate().map(size -> ", typically" + sizeOf(size, 2)).orElse("")
              + ". Nothing was written.");
      return 0;
    }
    try (CommandRun run = sparkOptions.begin(storage, spec.commandLine().getErr())) {

      Optional<Export.Size> written =
          Exports.write(request, export, run.workers("export", export.texels()));
      run.printer.finishStage();
      out.println("Wrote " + what + written.map(size -> "," + sizeOf(size, 15)).orElse("") + ".");
    }
    return 0;
  }

  private static String sizeOf(Export.Size size, int digits) {
    return Text.format(
        " %,.0f files of %s in all",
        Double.parseDouble(Numbers.rounded(size.files(), digits)), Text.bytes(size.bytes()));
  }
}
