package org.cubetiler.regrid;

import static org.cubetiler.base.failure.BadInputException.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.NetCdfHeader;
import org.cubetiler.base.codec.NetCdfHeader.Dimension;
import org.cubetiler.base.codec.NetCdfHeader.Variable;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.input.format.netcdf.VariableFacts;
import org.cubetiler.regrid.StripGeometry.Field;

/** The dimensions, variables and attributes of a file in a {@link ModelLayout}. */
final class ModelFile {
  private static final String EAST = "degrees_east";
  private static final String NORTH = "degrees_north";

  /** The values of the variables that are known at once. */
  final Map<String, double[]> constants = new LinkedHashMap<>();

  /** The variables that describe the cells. */
  final Map<String, Field> fields = new LinkedHashMap<>();

  private final ModelGrid grid;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<String, Object> attributes = new HashMap<>();
  private final Map<String, VariableFacts.Dimension> further = new HashMap<>();
  private final Map<String, Dimension> declared = new HashMap<>();

  /** What each variable of the cells' values has. */
  private record Cells(List<Dimension> dimensions, Map<String, String> attributes) {}

  /**
   * Refuses names that the file cannot have.
   *
   * @param classes the codes of all classes, in rising order
   */
  ModelFile(RegridPlan plan, double[] classes) {
    this.grid = plan.grid();
    attributes.put("source", "cubetiler regrid --grid " + grid);
    if (!plan.credits().isEmpty()) {
      attributes.put("acknowledgement", String.join("; ", plan.credits()));
    }
    Cells cells =
        switch (plan.layout()) {
          case GEOS -> geos(plan.radius());
          case FV3 -> fv3();
          case NCAR -> ncar();
          case SCRIP -> scrip();
        };
    for (OutputVariable output : plan.outputs()) {
      List<Dimension> dimensions = new ArrayList<>();
      output.further().forEach(each -> dimensions.add(declare(each, dimensions.isEmpty())));
      if (output.statistic() == Statistic.FRACTION) {
        dimensions.add(
            declare(
                new VariableFacts.Dimension(
                    "class",
                    classes.length,
                    Arrays.stream(classes).boxed().toList(),
                    Map.of("long_name", "class")),
                false));
      }
      dimensions.addAll(cells.dimensions);
      Map<String, Object> own = new HashMap<>(output.attributes());
      own.putAll(cells.attributes);
      own.put("_FillValue", plan.layout().missing());
      own.put("missing_value", plan.layout().missing());
      add(new Variable(output.name(), false, dimensions, own));
    }
    List<String> names = header().dimensions().stream().map(Dimension::name).toList();
    for (String name : names) {
      require(
          names.indexOf(name) == names.lastIndexOf(name),
          "--as "
              + plan.layout()
              + " has a dimension "
              + name
              + " of its own; choose a step of the inputs' with --select");
      require(
          plan.outputs().stream().noneMatch(output -> output.name().equals(name)),
          "the output has a dimension " + name + "; give the variable another name with --name");
    }
  }

  NetCdfHeader header() {
    return new NetCdfHeader(attributes, List.copyOf(variables.values()));
  }

  /** The names of the variables that hold integers. */
  Set<String> integers() {
    return variables.values().stream()
        .filter(Variable::integers)
        .map(Variable::name)
        .collect(Collectors.toSet());
  }

  private Cells geos(double radius) {
    int side = grid.side();
    Dimension faces = new Dimension("nf", ModelGrid.FACES);
    Dimension x = new Dimension("Xdim", side);
    Dimension y = new Dimension("Ydim", side);
    List<Dimension> cells = List.of(faces, y, x);
    List<Dimension> lattice =
        List.of(faces, new Dimension("YCdim", side + 1), new Dimension("XCdim", side + 1));
    // GrADS needs one coordinate for each axis, so GEOS gives those through the first face's
    // middle.
    StripGeometry first = new StripGeometry(grid, new Strip(0, 0, side));
    CubeGrid cube = grid.cube();
    constant(
        x,
        false,
        described("Fake Longitude for GrADS Compatibility", EAST),
        IntStream.range(0, side)
            .mapToDouble(i -> cube.placeOf(first.centre(i, side / 2)).lon())
            .toArray());
    constant(
        y,
        false,
        described("Fake Latitude for GrADS Compatibility", NORTH),
        IntStream.range(0, side)
            .mapToDouble(j -> cube.placeOf(first.centre(side / 2, j)).lat())
            .toArray());
    constant(
        faces,
        true,
        Map.of("long_name", "cubed-sphere face", "axis", "e", "grads_dim", "e"),
        1,
        2,
        3,
        4,
        5,
        6);
    describeContacts(faces);
    // cdo knows the layout by these four attributes, and by the dimension ncontact.
    Map<String, String> mapping =
        Map.of(
            "grid_mapping_name",
            "gnomonic cubed-sphere",
            "file_format_version",
            "2.91",
            "additional_vars",
            "contacts,orientation,anchor",
            "gridspec_file",
            grid + "_gridspec.nc4");
    attributes.putAll(mapping);
    constant(new Variable("cubed_sphere", true, List.of(), mapping), 0);
    field("lons", Field.LON, cells, described("longitude", EAST));
    field("lats", Field.LAT, cells, described("latitude", NORTH));
    field("corner_lons", Field.LATTICE_LON, lattice, described("longitude", EAST));
    field("corner_lats", Field.LATTICE_LAT, lattice, described("latitude", NORTH));
    Map<String, String> placed = Map.of("coordinates", "lons lats", "grid_mapping", "cubed_sphere");
    Map<String, Object> area = new HashMap<>(placed);
    area.putAll(
        described("area of the cell on a sphere of radius " + Numbers.exact(radius) + " m", "m2"));
    field("area", Field.AREA, cells, area);
    return new Cells(cells, placed);
  }

  /**
   * For each side of each face: the face beyond it, and the (i, j) of the first and the last of
   * that face's cells along it.
   */
  private void describeContacts(Dimension faces) {
    Dimension sides = new Dimension("ncontact", 4);
    int n = grid.side();
    // Each pair of faces repeats the pattern of the first two.
    int[] facesOnward = {4, 2, 1, 5, 5, 1, 2, 4};
    int[] anchors = {
      n, n, 1, n, 1, n, 1, 1, 1, n, 1, 1, n, n, 1, n, n, 1, n, n, 1, 1, n, 1, 1, 1, n, 1, n, 1, n, n
    };
    constant(sides, true, Map.of("long_name", "number of contact points"), 1, 2, 3, 4);
    constant(
        new Variable(
            "contacts",
            true,
            List.of(faces, sides),
            Map.of("long_name", "adjacent face starting from left side going clockwise")),
        IntStream.range(0, 4 * ModelGrid.FACES)
            .mapToDouble(at -> (at / 4 + facesOnward[at % 8]) % ModelGrid.FACES + 1)
            .toArray());
    constant(
        new Variable(
            "anchor", true, List.of(faces, sides, sides), Map.of("long_name", "anchor point")),
        IntStream.range(0, 16 * ModelGrid.FACES).mapToDouble(at -> anchors[at % 32]).toArray());
  }

  private Cells fv3() {
    List<Dimension> cells =
        List.of(new Dimension("lat", grid.side()), new Dimension("lon", grid.side()));
    field("geolon", Field.LON, cells, described("Longitude", EAST));
    field("geolat", Field.LAT, cells, described("Latitude", NORTH));
    return new Cells(cells, Map.of("coordinates", "geolon geolat"));
  }

  private Cells ncar() {
    List<Dimension> cells = flat();
    field("lat", Field.LAT, cells, described("latitude", NORTH));
    field("lon", Field.LON, cells, described("longitude", EAST));
    return new Cells(cells, Map.of("coordinates", "lon lat"));
  }

  private Cells scrip() {
    List<Dimension> cells = flat();
    List<Dimension> corners = List.of(cells.get(0), new Dimension("grid_corners", 4));
    Map<String, String> degrees = Map.of("units", "degrees");
    field("grid_center_lat", Field.LAT, cells, degrees);
    field("grid_center_lon", Field.LON, cells, degrees);
    field("grid_corner_lat", Field.CORNER_LAT, corners, degrees);
    field("grid_corner_lon", Field.CORNER_LON, corners, degrees);
    field("grid_imask", Field.MASK, cells, Map.of());
    field("grid_area", Field.AREA, cells, Map.of("units", "radians^2"));
    return new Cells(cells, Map.of());
  }

  /** Declares all cells as one list, as SCRIP does and NCAR's tools after it. */
  private List<Dimension> flat() {
    attributes.put("title", "cubed sphere " + grid);
    constant(
        new Variable("grid_dims", true, List.of(new Dimension("grid_rank", 1)), Map.of()),
        (double) grid.cells());
    return List.of(new Dimension("grid_size", Math.toIntExact(grid.cells())));
  }

  private static Map<String, String> described(String longName, String units) {
    return Map.of("long_name", longName, "units", units);
  }

  /** The first time that leads a variable is the file's unlimited dimension. */
  private Dimension declare(VariableFacts.Dimension own, boolean leading) {
    require(
        further.computeIfAbsent(own.name(), name -> own).isAlike(own),
        "the variables differ in their "
            + own.name()
            + ", which one file cannot hold; regrid them one at a time");
    return declared.computeIfAbsent(
        own.name(),
        name -> {
          Dimension dimension =
              new Dimension(
                  name,
                  own.length(),
                  leading
                      && own.isTime()
                      && declared.values().stream().noneMatch(Dimension::unlimited));
          if (!own.values().isEmpty()) {
            constant(
                dimension,
                false,
                own.attributes(),
                own.values().stream().mapToDouble(value -> value).toArray());
          }
          return dimension;
        });
  }

  private void constant(
      Dimension dimension, boolean integers, Map<String, ?> own, double... values) {
    constant(new Variable(dimension.name(), integers, List.of(dimension), own), values);
  }

  private void constant(Variable variable, double... values) {
    add(variable);
    constants.put(variable.name(), values);
  }

  private void field(String name, Field field, List<Dimension> dimensions, Map<String, ?> own) {
    add(new Variable(name, field == Field.MASK, dimensions, own));
    fields.put(name, field);
  }

  private void add(Variable variable) {
    String name = variable.name();
    require(
        NetCdfHeader.isName(name),
        "'"
            + name
            + "' is no name for netCDF: begin with a letter, and use no slash; give another with"
            + " --name");
    require(
        variables.putIfAbsent(name, variable) == null,
        "the output would have two variables named " + name + "; give other names with --name");
    require(
        variable.dimensions().stream().skip(1).noneMatch(Dimension::unlimited),
        "the variables have their times in different orders; regrid them one at a time");
  }
}
