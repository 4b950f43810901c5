package org.cubetiler.regrid;

import static org.cubetiler.base.failure.BadInputException.require;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.text.Choices;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.tiling.option.Converters;
import org.cubetiler.tiling.option.OptionKeys;
import org.cubetiler.tiling.option.SourceOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A regridding as the user asks for it. Each long option is also a key of a job file. */
public final class RegridOptions {
  static final class GridName implements CommandLine.ITypeConverter<ModelGrid> {
    @Override
    public ModelGrid convert(String text) {
      return Converters.convert(text, ModelGrid::parse);
    }
  }

  static final class LayoutName implements CommandLine.ITypeConverter<ModelLayout> {
    @Override
    public ModelLayout convert(String text) {
      return Converters.convert(text, name -> Choices.parse(ModelLayout.class, name));
    }
  }

  static final class StatisticName implements CommandLine.ITypeConverter<Statistic> {
    @Override
    public Statistic convert(String text) {
      return Converters.convert(text, Statistic::parse);
    }
  }

  /** Holds {@link #source}, and the keys of a job file that say how fine its layers' blends are. */
  final BuildOptions build;

  @Option(
      names = "--grid",
      paramLabel = "C<N>|ne<N>",
      converter = GridName.class,
      description =
          "The model's grid, with N from 4 to 16384: C for FV3, UFS, GEOS and GCHP, or ne for"
              + " CAM-SE and E3SM.")
  @Nullable ModelGrid grid;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE.nc",
      description =
          "The file to write: local, or a URI. For fv3 it names FILE.tile1.nc to FILE.tile6.nc.")
  public @Nullable String output;

  @Option(
      names = "--as",
      paramLabel = "geos|fv3|ncar|scrip",
      converter = LayoutName.class,
      description =
          "The file's layout. scrip is the grid alone. Default: geos for a C grid, and ncar for an"
              + " ne grid.")
  @Nullable ModelLayout layout;

  @Option(
      names = "--statistics",
      paramLabel = "NAME",
      split = ",",
      converter = StatisticName.class,
      description =
          "What to write of the pixels in each cell: mean, variance, min, max and cover. Default:"
              + " mean, which of classes is their fractions.")
  List<Statistic> statistics = new ArrayList<>();

  @Option(
      names = "--above",
      paramLabel = "V",
      description = "Also write the share of each cell whose values are above V.")
  @Nullable Double above;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description =
          "The name in the output, once for each variable or band. Default: as in its netCDF file,"
              + " or band_1 and so on.")
  List<String> names = new ArrayList<>();

  @Mixin final SourceOptions source;

  @Option(names = "--overwrite", description = "Replace an output that is there.")
  boolean overwrite;

  @Option(
      names = "--dry-run",
      description = "Print the variables and the output's size, and write nothing.")
  public boolean dryRun;

  public RegridOptions(BuildOptions build) {
    this.build = build;
    this.source = build.source;
  }

  public OptionKeys keys() {
    return new OptionKeys(
        this,
        () -> new RegridOptions(new BuildOptions()),
        List.of("inputs", "layers", "master", "conf"));
  }

  ModelGrid grid() {
    if (grid == null) {
      throw new BadInputException("--grid is missing: name the model's grid, as in C96 or ne30");
    }
    return grid;
  }

  ModelLayout layout() {
    return Objects.requireNonNullElse(
        layout, grid().family() == ModelGrid.Family.FV3 ? ModelLayout.GEOS : ModelLayout.NCAR);
  }

  String outputLocation() {
    if (output == null || output.isBlank()) {
      throw new BadInputException("--output is missing: name the netCDF file");
    }
    return Locations.ofOutput(output);
  }

  /** The statistics of measurements, each once. */
  Set<Statistic> statistics() {
    Set<Statistic> all =
        EnumSet.copyOf(statistics.isEmpty() ? List.of(Statistic.MEAN) : statistics);
    if (above != null) {
      all.add(Statistic.ABOVE);
    }
    return all;
  }

  double threshold() {
    return Objects.requireNonNullElse(above, Double.NaN);
  }

  /** Refuses options that no input could make right. */
  void check() {
    layout().requireHolds(grid());
    require(
        above == null || Double.isFinite(above), "--above must be a finite number, not " + above);
    require(
        layout() != ModelLayout.SCRIP
            || (source.inputs.isEmpty()
                && !source.hasLayers()
                && statistics.isEmpty()
                && above == null
                && names.isEmpty()),
        "--as scrip holds the grid alone, and so takes no inputs, statistics or names");
  }
}
