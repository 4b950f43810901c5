package org.cubetiler.input.format.netcdf;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.geometry.cube.LonLat;

/** A horizontal coordinate variable, known by its units or else by its other attributes. */
record Axis(Variable variable, boolean eastward) {
  static Optional<Axis> of(Variable variable) {
    if (!variable.dimensions().equals(List.of(variable.name())) || variable.type() == null) {
      return Optional.empty();
    }
    String units = variable.text("units").toLowerCase(Locale.ROOT);
    String standard = variable.text("standard_name");
    if (units.matches("degrees?[_ ]?(e|east|w|west|n|north)")) {
      return Optional.of(new Axis(variable, !units.matches(".*(n|north)")));
    }
    String name = variable.name().replaceFirst(".*/", "");
    String hints = standard + "|" + variable.text("axis") + "|" + name;
    if (hints.matches("(?i)(.*\\|)?((grid_)?longitude|projection_x_coordinate|lon|x)(\\|.*)?")) {
      return Optional.of(new Axis(variable, true));
    }
    return hints.matches("(?i)(.*\\|)?((grid_)?latitude|projection_y_coordinate|lat|y)(\\|.*)?")
        ? Optional.of(new Axis(variable, false))
        : Optional.empty();
  }

  String units() {
    return variable.text("units").toLowerCase(Locale.ROOT);
  }

  /** Empty unless its unit is a length. */
  Optional<LengthUnit> length() {
    return LengthUnit.named(units());
  }

  /** The coordinates of its pixels' centres, eastward or northward, with lengths in metres. */
  double[] centres(boolean degrees) throws IOException {
    double unit =
        (units().matches("degrees?[_ ]?w.*") ? -1 : 1)
            * length().map(length -> length.metres).orElse(1.0);
    double[] centres =
        Arrays.stream(variable.values(Grid.MAX_SIDE)).map(value -> unit * value).toArray();
    for (int i = 1; degrees && eastward && i < centres.length; i++) {
      centres[i] = LonLat.unwrap(centres[i], centres[i - 1]);
    }
    if (centres.length == 1) {
      throw new BadInputException(
          "has only one "
              + variable.name()
              + ", so its pixels have no size; give its extent with --bounds");
    }
    return centres;
  }

  static double step(double[] centres) {
    return (centres[centres.length - 1] - centres[0]) / (centres.length - 1);
  }

  /**
   * The first index whose coordinate is more than some pixels from where it is put; -1 if there is
   * none.
   */
  int firstAstray(double[] centres, IntToDoubleFunction put, double pixels) {
    double largest = Math.max(Math.abs(centres[0]), Math.abs(centres[centres.length - 1]));
    double allowed =
        pixels * Math.abs(step(centres))
            + (variable.type() == DataType.FLOAT32 ? 2.0 * Math.ulp((float) largest) : 0);
    return IntStream.range(0, centres.length)
        .filter(i -> !(Math.abs(centres[i] - put.applyAsDouble(i)) <= allowed))
        .findFirst()
        .orElse(-1);
  }

  void requireEven(double[] centres) {
    int astray = firstAstray(centres, i -> centres[0] + i * step(centres), 0.02);
    if (astray >= 0) {
      throw new BadInputException(
          "has a "
              + variable.name()
              + " that is not evenly spaced, at index "
              + astray
              + "; regrid it first, as with cdo remapcon");
    }
  }
}
