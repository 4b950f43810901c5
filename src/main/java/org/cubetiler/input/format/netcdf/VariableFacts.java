package org.cubetiler.input.format.netcdf;

import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a netCDF file says of a variable beyond its pixels, for an output that carries it along.
 *
 * @param attributes its long_name and standard_name, if it has them
 * @param further its dimensions other than the grid's, for which no step is chosen
 */
public record VariableFacts(String name, Map<String, String> attributes, List<Dimension> further)
    implements Serializable {

  /**
   * A dimension such as time.
   *
   * @param values its coordinates; empty if it has none that are numbers
   */
  public record Dimension(
      String name, int length, List<Double> values, Map<String, String> attributes)
      implements Serializable {

    static Dimension of(String name, long length, @Nullable Variable coordinates)
        throws IOException {
      // netCDF-4 stores a dimension without coordinates as a dataset that says so in its NAME.
      if (coordinates == null
          || coordinates.type() == null
          || !coordinates.shape().equals(List.of(length))
          || coordinates.text("NAME").contains("not a netCDF variable")) {
        return new Dimension(name, Math.toIntExact(length), List.of(), Map.of());
      }
      return new Dimension(
          name,
          Math.toIntExact(length),
          Arrays.stream(coordinates.values(length)).boxed().toList(),
          textsOf(
              coordinates, "standard_name", "long_name", "units", "calendar", "axis", "positive"));
    }

    public boolean isTime() {
      return name.equalsIgnoreCase("time")
          || "T".equals(attributes.get("axis"))
          || attributes.getOrDefault("units", "").contains(" since ");
    }

    public Dimension named(String other) {
      return new Dimension(other, length, values, attributes);
    }

    /** Whether another dimension has the same steps, however it describes them. */
    public boolean isAlike(Dimension other) {
      return name.equals(other.name)
          && length == other.length
          && values.equals(other.values)
          && Objects.equals(attributes.get("units"), other.attributes.get("units"));
    }
  }

  static VariableFacts of(Variable variable, List<Dimension> further) {
    return new VariableFacts(
        variable.name().replaceFirst(".*/", ""),
        textsOf(variable, "standard_name", "long_name"),
        further);
  }

  private static Map<String, String> textsOf(Variable variable, String... names) {
    Map<String, String> texts = new LinkedHashMap<>();
    Arrays.stream(names).forEach(name -> texts.put(name, variable.text(name)));
    texts.values().removeIf(String::isEmpty);
    return texts;
  }
}
