package org.cubetiler.regrid;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.input.format.netcdf.VariableFacts;

/** The forms of file that models and their tools read. */
enum ModelLayout {
  GEOS,
  FV3,
  NCAR,
  SCRIP;

  /** What netCDF itself takes as missing. */
  private static final double DEFAULT_FILL = 9.969209968386869e36;

  /** What GEOS and GCHP take as missing. */
  private static final double MAPL_UNDEFINED = 1e15;

  double missing() {
    return this == GEOS ? MAPL_UNDEFINED : DEFAULT_FILL;
  }

  /** A layout's readers take the grid for granted, and would misplace the cells of another. */
  void requireHolds(ModelGrid grid) {
    boolean fv3 = grid.family() == ModelGrid.Family.FV3;
    BadInputException.require(
        this == SCRIP || fv3 == (this != NCAR),
        "--as "
            + this
            + " cannot hold "
            + grid
            + ", as its readers expect "
            + (fv3 ? "an ne grid; use geos, fv3 or scrip" : "a C grid; use ncar or scrip"));
  }

  /** The files that --output stands for. */
  List<String> locations(String output) {
    return this == FV3
        ? IntStream.rangeClosed(1, ModelGrid.FACES)
            .mapToObj(tile -> output.replaceFirst("\\.nc$", "") + ".tile" + tile + ".nc")
            .toList()
        : List.of(output);
  }

  /** The name of a band's statistic. */
  static String nameOf(String band, Statistic statistic) {
    return statistic == Statistic.MEAN ? band : band + "_" + statistic;
  }

  /** The name of a statistic of the one band of heights that NCAR's tools read. */
  static String nameOfTerrain(Statistic statistic) {
    return switch (statistic) {
      case VARIANCE -> "var30";
      case ABOVE -> "LANDFRAC";
      default -> nameOf("terr", statistic);
    };
  }

  /** The dimensions of a variable beside the cells', as this layout calls them. */
  List<VariableFacts.Dimension> named(List<VariableFacts.Dimension> further, String variable) {
    if (this != GEOS) {
      return further;
    }
    List<VariableFacts.Dimension> named =
        further.stream().map(each -> each.named(each.isTime() ? "time" : "lev")).toList();
    BadInputException.require(
        named.stream().map(VariableFacts.Dimension::name).distinct().count() == named.size(),
        "--as geos holds one time and one level, but "
            + variable
            + " has the dimensions "
            + further.stream().map(VariableFacts.Dimension::name).collect(Collectors.joining(", "))
            + "; choose a step with --select, or use --as fv3");
    return named;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
