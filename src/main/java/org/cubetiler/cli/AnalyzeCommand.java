package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.ForeignFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.input.layer.Source;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.tiling.option.InputOptions;
import org.cubetiler.use.analysis.Distortion;
import org.cubetiler.use.analysis.MethodPictures;
import org.cubetiler.use.analysis.MethodTrials;
import org.cubetiler.use.analysis.Tuning;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "analyze",
    description =
        "Compares the methods: by Tissot's measures D_A (area) and D_I (angle), and on your own"
            + " raster.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  cubetiler analyze --tune area-rmse --method tangent",
      "  cubetiler analyze --input mars.tif --images pictures"
    })
final class AnalyzeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--method",
      paramLabel = "NAME[:C]",
      description = "May be repeated. Default: the rows of the survey's tables, and s2.")
  List<Method> methods = new ArrayList<>();

  @Option(names = "--csv", description = "Print CSV.")
  boolean csv;

  @Option(
      names = "--images",
      paramLabel = "DIR",
      description =
          "Draw each method's D_A and D_I, and the faces pz and py with a graticule, over --input"
              + " if that is given.")
  @Nullable String images;

  @Option(
      names = "--tune",
      paramLabel = "area-max|area-rmse",
      description = "Use the c that makes this error of D_A least.")
  @Nullable Tuning tuning;

  @Option(
      names = "--input",
      paramLabel = "RASTER",
      description =
          "Tile this with each method at equal texel count, map it back, and add the errors and the"
              + " size. May be repeated.")
  List<String> inputs = new ArrayList<>();

  @Mixin InputOptions reading = new InputOptions();
  @Mixin ConfOptions conf = new ConfOptions();

  @Override
  public Integer call() throws IOException {
    Storage storage = conf.storage();
    if (images != null
        && storage.find(Locations.of(images)).filter(found -> !found.folder()).isPresent()) {
      throw new BadInputException("is a file, but --images must be a folder").in(images);
    }
    List<Method> chosen = chosen();
    MethodTable table = new MethodTable();
    if (inputs.isEmpty()) {
      for (Method method : chosen) {
        describe(method, table, storage, null);
      }
    } else {
      compare(chosen, table, storage);
    }
    table.print(csv, spec.commandLine().getOut());
    return 0;
  }

  private List<Method> chosen() {
    Tuning goal = tuning;
    if (goal == null) {
      return methods.isEmpty() ? Distortion.surveyed() : methods;
    }
    for (Method method : methods) {
      if (method.parameter() == null) {
        throw new BadInputException("--tune needs a method with a c, and " + method + " has none");
      }
    }
    return (methods.isEmpty() ? Method.names().stream().map(Method::parse) : methods.stream())
        .filter(method -> method.parameter() != null)
        .map(goal::best)
        .toList();
  }

  /** On this machine alone, as the pyramids go to its temporary folder. */
  private void compare(List<Method> chosen, MethodTable table, Storage storage) throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    try (CommandRun run = new CommandRun(conf, null, storage, err)) {
      run.spark.keepToThisMachine();
      Source source = run.find(inputs, reading);
      SourceReport.printNotes(source, err);
      try (MethodTrials trials =
          new MethodTrials(run.spark, storage, source, run.printer.silent())) {
        AtomicInteger done = new AtomicInteger();
        run.progress.stage(
            "compare", "methods", () -> (double) done.get() / chosen.size(), done::get);
        for (Method method : chosen) {
          MethodTrials.Trial trial = trials.run(method);
          describe(method, table, storage, trial.pyramid());
          table.add(trial);
          done.incrementAndGet();
        }
      }
      run.printer.finishStage();
    }
  }

  private void describe(
      Method method, MethodTable table, Storage storage, @Nullable Pyramid pyramid)
      throws IOException {
    table.add(Distortion.of(method));
    if (tuning != null) {
      table.addParameter(Objects.requireNonNull(method.parameter()));
    }
    if (images != null) {
      MethodPictures pictures = new MethodPictures(method);
      String stem = Locations.child(Locations.of(images), method.toString().replace(':', '-'));
      writePicture(storage, stem + "-area.png", pictures.area());
      writePicture(storage, stem + "-angle.png", pictures.angle());
      for (Face face : List.of(Face.PZ, Face.PY)) {
        writePicture(storage, stem + "-" + face.label() + ".png", pictures.face(face, pyramid));
      }
    }
  }

  /**
   * A picture of an earlier run has our name and our PNG header, which ends with the image's size
   * and type.
   */
  private static void writePicture(Storage storage, String location, byte[] png)
      throws IOException {
    int header = 33;
    ForeignFiles.requireReplaceable(
        storage,
        location,
        "--images",
        head -> Arrays.equals(Arrays.copyOf(head, header), Arrays.copyOf(png, header)));
    storage.write(location, png);
  }
}
