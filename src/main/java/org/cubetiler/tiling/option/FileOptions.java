package org.cubetiler.tiling.option;

import static org.cubetiler.base.failure.BadInputException.require;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.ValueRange;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.reader.BandMap;
import org.cubetiler.input.reader.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read files. Each is also a key of a layer. */
final class FileOptions {
  static final String ONE_VARIABLE =
      "--variable is given more than once, which only 'regrid' takes";

  @Option(
      names = "--bounds",
      paramLabel = "W,S,E,N",
      description = "The outer edges of the raster in degrees, in place of its own georeference.")
  @Nullable LonLatBox bounds;

  @Option(
      names = "--nodata",
      paramLabel = "V",
      description = "The stored value that marks a missing pixel, in place of the file's own.")
  @Nullable Double nodata;

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description =
          "The variable to read from netCDF files that have several. 'regrid' takes it more than"
              + " once.")
  List<String> variables = new ArrayList<>();

  @Option(
      names = "--asset",
      paramLabel = "KEY",
      description =
          "The asset to read of each STAC item; * stands for any text. Default: the one raster with"
              + " the role 'data'.")
  @Nullable String asset;

  @Option(
      names = "--crs",
      paramLabel = "SYSTEM",
      converter = Converters.CoordinateSystem.class,
      description =
          "A code, WKT or PROJ string, for files that name no usable coordinate system. Its"
              + " +towgs84 also replaces the shift of the others.")
  @Nullable String crs;

  @Option(
      names = "--units",
      paramLabel = "UNIT",
      description =
          "The unit of the inputs' values, in place of their own: m, dm, cm, mm, km, ft, us-ft and"
              + " others. The pyramid then holds metres.")
  @Nullable LengthUnit units;

  @Option(
      names = "--positive",
      paramLabel = "up|down",
      description =
          "Whether the values are heights or depths, in place of what the files say. The pyramid"
              + " then holds heights.")
  @Nullable Positive positive;

  @Option(
      names = "--valid-range",
      paramLabel = "MIN,MAX",
      description = "Physical values outside this range are missing. One end may be left out.")
  @Nullable ValueRange validRange;

  @Option(
      names = "--select",
      paramLabel = "DIMENSION=INDEX",
      split = ",",
      description =
          "The step to read along a netCDF dimension such as time, counted from 0. May be"
              + " repeated.")
  List<String> select = new ArrayList<>();

  @Option(
      names = "--band",
      paramLabel = "N",
      split = ",",
      description = "A band to read, counted from 1. May be repeated. Default: all.")
  List<Integer> band = new ArrayList<>();

  /** These options, with another's where they are not given. */
  FileOptions over(FileOptions defaults) {
    FileOptions merged = new FileOptions();
    merged.bounds = bounds == null ? defaults.bounds : bounds;
    merged.nodata = nodata == null ? defaults.nodata : nodata;
    merged.variables = variables.isEmpty() ? defaults.variables : variables;
    merged.crs = crs == null ? defaults.crs : crs;
    merged.units = units == null ? defaults.units : units;
    merged.positive = positive == null ? defaults.positive : positive;
    merged.validRange = validRange == null ? defaults.validRange : validRange;
    merged.asset = asset == null ? defaults.asset : asset;
    merged.select = select.isEmpty() ? defaults.select : select;
    merged.band = band.isEmpty() ? defaults.band : band;
    return merged;
  }

  /**
   * The options for the variable at a position in --variable. A single one serves every position.
   */
  ReadOptions toReadOptions(
      int variable,
      @Nullable Body body,
      @Nullable Double overviewResolution,
      @Nullable Heights heights) {
    require(
        variables.size() <= 1 || variable < variables.size(),
        "each layer must name one variable, or as many as the others, but one names "
            + String.join(", ", variables));
    Map<String, Integer> steps = new HashMap<>();
    for (String pair : select) {
      Matcher step = Pattern.compile("(.+)=(\\d{1,9})").matcher(pair.strip());
      require(
          step.matches(),
          "--select takes a dimension and an index from 0, as in time=3, not '" + pair + "'");
      require(
          steps.put(step.group(1), Integer.valueOf(step.group(2))) == null,
          "--select names " + step.group(1) + " twice");
    }
    require(band.stream().allMatch(number -> number >= 1), "--band is counted from 1");
    return new ReadOptions(
        bounds,
        nodata,
        body,
        variables.isEmpty() ? null : variables.get(Math.min(variable, variables.size() - 1)),
        overviewResolution,
        crs,
        units,
        heights,
        steps,
        band.isEmpty() ? null : BandMap.of(band),
        positive,
        validRange,
        asset);
  }
}
