package org.cubetiler.regrid;

import static org.cubetiler.base.failure.BadInputException.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.input.find.SourceFinder;
import org.cubetiler.input.format.netcdf.VariableFacts;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.tiling.composite.Summariser;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.tiling.option.LayerRequest;
import org.cubetiler.tiling.plan.PlanNotes;
import org.cubetiler.tiling.plan.Stacking;
import org.cubetiler.tiling.plan.TileTree;
import org.cubetiler.tiling.texel.Summary;

/**
 * A regridding with every default settled: the inputs as they were understood, and the variables
 * that are made of them.
 */
public final class RegridPlan {
  /** The radius of the Earth in GEOS, in metres. */
  private static final double EARTH_RADIUS = 6_371_000;

  final RegridOptions options;
  final Storage storage;
  final List<SourceVariable> sources = new ArrayList<>();
  private final List<OutputVariable> outputs = new ArrayList<>();

  private RegridPlan(RegridOptions options, Storage storage) {
    this.options = options;
    this.storage = storage;
  }

  /** Reads the inputs' headers, and refuses what cannot be made. Writes nothing. */
  public static RegridPlan of(RegridOptions options, Storage storage, Workers workers)
      throws IOException {
    options.check();
    RegridPlan plan = new RegridPlan(options, storage);
    plan.requireFreeOutput();
    if (options.layout() != ModelLayout.SCRIP) {
      plan.findSources(workers);
      plan.nameOutputs();
    }
    plan.requireInputsKept();
    // Laying the file out refuses the names that it cannot have.
    plan.fileOfOneClass();
    return plan;
  }

  void requireFreeOutput() throws IOException {
    for (String location : locations()) {
      Optional<FileInfo> found = storage.find(location);
      if (found.isPresent() && found.get().folder()) {
        throw new BadInputException("is a folder, but --output must be a file").in(location);
      }
      if (found.isPresent() && !options.overwrite) {
        throw new BadInputException("is already there; choose another --output, or add --overwrite")
            .in(location);
      }
    }
  }

  private void requireInputsKept() {
    List<String> outputLocations = locations();
    Optional<String> replaced =
        sources.stream()
            .flatMap(source -> source.first().files().stream())
            .flatMap(file -> file.files().stream())
            .map(FileInfo::location)
            .filter(outputLocations::contains)
            .findFirst();
    if (replaced.isPresent()) {
      throw new BadInputException("is an input, but would be replaced; choose another --output")
          .in(replaced.get());
    }
  }

  private void findSources(Workers workers) throws IOException {
    BuildOptions build = options.build;
    build.readEveryPixelAsItIs();
    SourceFinder finder = new SourceFinder(storage, null, workers);
    Set<String> notes = new LinkedHashSet<>();
    for (List<LayerRequest> layers : build.checkedLayersByVariable()) {
      LayerStack stack =
          Stacking.find(build, layers.stream().map(LayerRequest::atFirstSteps).toList(), finder);
      sources.add(SourceVariable.of(stack.averaged(), storage, workers));
      notes.addAll(PlanNotes.of(stack, layers));
      layers.stream()
          .map(LayerRequest::resampling)
          .filter(
              resampling ->
                  !EnumSet.of(Resampling.AUTO, Resampling.AVERAGE, Resampling.MODE)
                      .contains(resampling))
          .forEach(
              resampling ->
                  notes.add(
                      "note: every pixel is weighed by its area, so resampling "
                          + resampling
                          + " is not used; for classes give mode"));
    }
    notes.forEach(workers.progress()::note);
  }

  private void nameOutputs() {
    int bands = sources.stream().mapToInt(SourceVariable::bands).sum();
    require(
        options.names.isEmpty() || options.names.size() == bands,
        "--name must be given once for each of the inputs' "
            + bands
            + " variables or bands, not "
            + options.names.size()
            + " times");
    SourceVariable only = sources.get(0);
    boolean terrain =
        layout() == ModelLayout.NCAR
            && options.names.isEmpty()
            && bands == 1
            && only.steps() == 1
            && !only.hasClasses();
    if (terrain) {
      sources.set(0, only.inMetres());
    }
    Iterator<String> names = options.names.iterator();
    for (int position = 0; position < sources.size(); position++) {
      SourceVariable source = sources.get(position);
      for (int band = 0; band < source.bands(); band++) {
        String name = names.hasNext() ? names.next() : defaultName(source, band, terrain);
        for (Statistic statistic : statisticsOf(source)) {
          outputs.add(
              new OutputVariable(
                  terrain
                      ? ModelLayout.nameOfTerrain(statistic)
                      : ModelLayout.nameOf(name, statistic),
                  position,
                  band,
                  statistic,
                  layout().named(source.further(), name),
                  statistic.attributes(name, source.attributes(), options.threshold())));
        }
      }
    }
  }

  private static String defaultName(SourceVariable source, int band, boolean terrain) {
    VariableFacts facts = source.facts();
    if (facts != null && source.bands() == 1) {
      return facts.name();
    }
    return terrain ? "terr" : "band_" + (band + 1);
  }

  private List<Statistic> statisticsOf(SourceVariable source) {
    if (!source.hasClasses()) {
      return List.copyOf(options.statistics());
    }
    String name = source.first().name();
    require(
        !source.first().bands().rgb(),
        name
            + ": has colours, or files with different palettes, where classes need one code a"
            + " pixel");
    for (Statistic statistic : options.statistics()) {
      require(
          statistic == Statistic.MEAN || statistic == Statistic.COVER,
          name
              + ": holds classes, which have no "
              + (statistic == Statistic.ABOVE ? "order for --above" : statistic)
              + "; they give their fractions, and --statistics mean,cover adds the cover");
    }
    return options.statistics().stream()
        .map(each -> each == Statistic.MEAN ? Statistic.FRACTION : each)
        .toList();
  }

  /** What decides the summaries of a variable. */
  Summariser.Settings settingsOf(SourceVariable source) {
    CubeGrid cube = grid().cube();
    CubeGrid pyramid = options.build.grid();
    // A blend is made on about the texels that a build would make it on.
    List<Integer> blendLevels =
        source.first().layers().stream()
            .map(
                layer ->
                    cube.levelFor(
                        Math.min(
                            layer.source().resolution(),
                            4.0
                                * pyramid.texelsPerSide(
                                    TileTree.ownLevel(
                                        pyramid,
                                        layer,
                                        layer.source().resolution(),
                                        options.build.maxLevel)))))
            .toList();
    return new Summariser.Settings(
        cube,
        new Summary.Wanted(
            options.statistics().contains(Statistic.VARIANCE),
            options.threshold(),
            source.hasClasses()),
        options.source.fill(),
        blendLevels);
  }

  ModelGrid grid() {
    return options.grid();
  }

  ModelLayout layout() {
    return options.layout();
  }

  List<OutputVariable> outputs() {
    return outputs;
  }

  public List<String> locations() {
    return layout().locations(options.outputLocation());
  }

  /** The layers of every variable, at its first step. */
  public List<Layer> layers() {
    return sources.stream().flatMap(source -> source.first().layers().stream()).toList();
  }

  List<String> credits() {
    return layers().stream()
        .flatMap(layer -> Stream.ofNullable(layer.credit()))
        .distinct()
        .toList();
  }

  /** The radius of the sphere that the cells' areas are given on. */
  double radius() {
    if (sources.isEmpty()) {
      return 1;
    }
    Body body = sources.get(0).first().figure().body();
    return body.equals(Body.UNKNOWN) || body.isSameAs(Body.EARTH)
        ? EARTH_RADIUS
        : (2 * body.equatorialRadius() + body.polarRadius()) / 3;
  }

  /** Which classes there are shows only when the pixels are read. */
  ModelFile fileOfOneClass() {
    return new ModelFile(this, new double[1]);
  }

  /** What would be written, if the inputs had one class. */
  public RegridOutcome foreseen() {
    return RegridOutcome.of(this, fileOfOneClass().header(), 0);
  }
}
