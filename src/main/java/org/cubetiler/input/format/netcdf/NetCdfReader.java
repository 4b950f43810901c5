package org.cubetiler.input.format.netcdf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.reader.Locating;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.PlainReader;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/** One variable of a netCDF-3 or netCDF-4 file, understood by the CF conventions. */
public final class NetCdfReader {
  private final Opening opening;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<String, Axis> axes = new HashMap<>();

  private interface Use<T> {
    @Nullable T of(NetCdfReader file) throws IOException;
  }

  public static @Nullable RasterReader open(Opening opening) throws IOException {
    return read(opening, NetCdfReader::open);
  }

  /** Describes the variable that {@link #open} reads. Null for a file of another format. */
  public static @Nullable VariableFacts describe(Opening opening) throws IOException {
    return read(opening, NetCdfReader::describe);
  }

  private static <T> @Nullable T read(Opening opening, Use<T> use) throws IOException {
    String head = opening.headText();
    if (head.matches("(?s)CDF[\\x01\\x02\\x05].*")) {
      return use.of(new NetCdfReader(opening, ClassicFile.read(opening)));
    }
    try {
      return head.startsWith("\u0089HDF\r\n\u001a\n")
          ? use.of(new NetCdfReader(opening, Hdf5Variable.read(opening)))
          : null;
    } catch (RuntimeException e) {
      throw Hdf5Variable.explain(e);
    }
  }

  private NetCdfReader(Opening opening, List<Variable> all) {
    this.opening = opening;
    for (Variable variable : all) {
      variables.put(variable.name(), variable);
      Axis.of(variable).ifPresent(axis -> axes.put(variable.name(), axis));
    }
  }

  private RasterReader open() throws IOException {
    if (GmtGrid.isAmong(variables)) {
      return new GmtGrid(opening, variables).open();
    }
    Variable variable = choose();
    int x = dimensionOf(variable, true);
    int y = dimensionOf(variable, false);
    Slice slice =
        new Slice(variable.shape(), Math.min(x, y), Math.max(x, y), select(variable, x, y));
    Packing packing = new Packing(variable);
    opening.declare(packing.hasClasses() ? Vertical.CLASSES : Vertical.UNKNOWN);
    declareMeaning(variable);
    // Columns that lie one after the other cannot be cut into tiles a few rows at a time.
    PlainReader stored = variable.open(slice, packing.bands(), x < y);
    PlainReader upright = x < y ? stored.transposed() : stored;
    return packing.apply(
        new PlainReader(upright.header(), upright.chunks(), georeference(variable, x, y)));
  }

  private @Nullable VariableFacts describe() throws IOException {
    if (GmtGrid.isAmong(variables)) {
      return null;
    }
    Variable variable = choose();
    List<VariableFacts.Dimension> further = new ArrayList<>();
    for (int i = 0; i < variable.shape().size(); i++) {
      String name = nameOfDimension(variable, i);
      if (i != dimensionOf(variable, true)
          && i != dimensionOf(variable, false)
          && !opening.options().select().containsKey(name)) {
        further.add(
            VariableFacts.Dimension.of(
                name, variable.shape().get(i), variables.get(variable.dimensions().get(i))));
      }
    }
    return VariableFacts.of(variable, further);
  }

  private static String nameOfDimension(Variable variable, int position) {
    String path = variable.dimensions().get(position);
    return path.isEmpty() ? "dimension_" + position : path.replaceFirst(".*/", "");
  }

  private void declareMeaning(Variable variable) {
    opening.declareUnit(variable.text("units"));
    String standard = variable.text("standard_name");
    String positive = variable.text("positive");
    if (positive.isEmpty()
        ? standard.matches("(sea_floor_)?depth(_below_.*)?")
        : positive.equalsIgnoreCase("down")) {
      opening.declare(Vertical.UNKNOWN.counted(Positive.DOWN));
    }
    boolean ellipsoidal = standard.matches(".*_(above|below)_reference_ellipsoid");
    // GEBCO's grids of 2019 and 2020 have this standard name by mistake.
    boolean contradicted =
        ellipsoidal
            && !standard.matches("(geoid|sea_surface)_.*")
            && variable
                .text("long_name")
                .matches("(?is).*(relative to|above|below) (the )?(mean )?(sea.level|geoid|MSL).*");
    if (contradicted) {
      opening.note(
          "its standard_name says that its heights are above the ellipsoid, but its long_name says"
              + " sea level, which is believed; its layer's key 'heights' can say otherwise");
    }
    if (ellipsoidal && !contradicted) {
      opening.declare(Vertical.UNKNOWN.above(Heights.ELLIPSOID, null));
    } else if (contradicted
        || standard.matches(
            ".*_(above|below)_(geoid|mean_sea_level)|(surface_|bedrock_)?altitude")) {
      opening.declare(Vertical.UNKNOWN.above(Heights.GEOID, null));
    }
  }

  private Variable choose() {
    List<Variable> grids =
        variables.values().stream()
            .filter(
                each ->
                    each.type() != null
                        && dimensionOf(each, true) >= 0
                        && dimensionOf(each, false) >= 0)
            .toList();
    String names = grids.stream().map(Variable::name).collect(Collectors.joining(", "));
    String wanted = opening.options().variable();
    if (grids.isEmpty()) {
      throw new BadInputException(
          "has no numeric variable over a longitude and a latitude axis, in units of degrees_east"
              + " and degrees_north");
    }
    if (wanted == null && grids.size() > 1) {
      throw new BadInputException(
          "has several variables: " + names + "; choose one with --variable");
    }
    return grids.stream()
        .filter(each -> wanted == null || each.name().equals(wanted.replaceFirst("^/", "")))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "has no grid named '" + wanted + "' for --variable; it has " + names));
  }

  private int dimensionOf(Variable variable, boolean eastward) {
    List<String> dimensions = variable.dimensions();
    return IntStream.range(0, dimensions.size())
        .filter(
            i ->
                Optional.ofNullable(axes.get(dimensions.get(i)))
                    .filter(axis -> axis.eastward() == eastward)
                    .isPresent())
        .findFirst()
        .orElse(-1);
  }

  private Locating.OwnPlace georeference(Variable variable, int x, int y) {
    Axis east = Objects.requireNonNull(axes.get(variable.dimensions().get(x)));
    Axis north = Objects.requireNonNull(axes.get(variable.dimensions().get(y)));
    // The longer form goes on with the coordinates that it is for.
    Variable mapping = variables.get(variable.text("grid_mapping").split(":", 2)[0]);
    boolean curved =
        mapping == null
            && !east.units().matches("degrees?[_ ]?[ew].*")
            && opening.options().crs() == null
            && Arrays.stream(variable.text("coordinates").split("\\s+"))
                .map(variables::get)
                .anyMatch(each -> each != null && each.shape().size() == 2);
    return () -> {
      if (curved) {
        throw Crs.unsupported(
            "coordinates of two dimensions, without a grid_mapping", opening.location(), null);
      }
      try {
        return new Coordinates(opening, east, north, mapping).read();
      } catch (RuntimeException e) {
        throw Hdf5Variable.explain(e);
      }
    };
  }

  /**
   * The index along each dimension: 0 for the axes and for those of one step, and otherwise what
   * --select says.
   */
  private List<Integer> select(Variable variable, int x, int y) throws IOException {
    Map<String, Integer> asked = opening.options().namedSteps();
    List<Integer> at = new ArrayList<>();
    List<String> open = new ArrayList<>();
    for (int i = 0; i < variable.shape().size(); i++) {
      String name = nameOfDimension(variable, i);
      long length = variable.shape().get(i);
      Integer index = i == x || i == y ? null : asked.remove(name);
      if (length == 0 || (index != null && index >= length)) {
        throw new BadInputException(
            "has "
                + length
                + " steps of "
                + name
                + " in "
                + variable.name()
                + ", counted from 0, so --select cannot take step "
                + Objects.requireNonNullElse(index, 0));
      }
      if (index == null && i != x && i != y && length > 1 && !opening.options().takesFirstSteps()) {
        open.add(length + " steps of " + name + firstValues(variable.dimensions().get(i)));
      }
      at.add(Objects.requireNonNullElse(index, 0));
    }
    if (!open.isEmpty()) {
      throw new BadInputException(
          "has "
              + String.join(" and ", open)
              + " in "
              + variable.name()
              + "; choose one of each, counted from 0, as with --select "
              + open.get(0).replaceFirst("(?s)\\d+ steps of (\\S+).*", "$1")
              + "=0");
    }
    asked
        .keySet()
        .forEach(
            name ->
                opening.note(
                    "has no further dimension '"
                        + name
                        + "' in "
                        + variable.name()
                        + ", so --select does not use it"));
    return at;
  }

  private String firstValues(String dimension) throws IOException {
    Variable steps = variables.get(dimension);
    return steps == null || steps.type() == null || steps.shape().size() != 1
        ? ""
        : (" ("
                    + Arrays.stream(steps.values(4))
                        .mapToObj(value -> Numbers.rounded(value, 9))
                        .collect(Collectors.joining(", "))
                    + (steps.shape().get(0) > 4 ? ", … " : " ")
                    + steps.text("units"))
                .stripTrailing()
            + ")";
  }
}
