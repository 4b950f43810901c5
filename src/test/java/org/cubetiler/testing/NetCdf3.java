package org.cubetiler.testing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes a netCDF-3 file of doubles, from the format's specification. */
public final class NetCdf3 {
  private static final int CHAR = 2;
  private static final int DOUBLE = 6;

  /** A variable names each dimension by the position of its coordinates among the variables. */
  public record Variable(
      String name, List<Integer> dimensions, Map<String, ?> attributes, List<Double> values) {}

  private final ByteBuffer bytes;

  private NetCdf3(List<Variable> variables) {
    bytes =
        ByteBuffer.allocate(
            4096 + 8 * variables.stream().mapToInt(each -> each.values.size()).sum());
  }

  /** The variables of the coordinates come first. */
  public static Path write(Path file, List<Variable> variables) throws IOException {
    return Files.write(file, new NetCdf3(variables).encode(variables));
  }

  /**
   * A grid "z" of 8 × 8 equal values, and its mapping "crs". An attribute is a text, a number or a
   * list of doubles.
   *
   * @param unit that of both axes, or "degrees"
   */
  public static Path write(
      Path file,
      String unit,
      double x,
      double y,
      double step,
      double value,
      Map<String, ?> attributes,
      Map<String, ?> mapping)
      throws IOException {
    Map<String, Object> own = new HashMap<>(attributes);
    if (!mapping.isEmpty()) {
      own.put("grid_mapping", "crs");
    }
    boolean degrees = unit.equals("degrees");
    List<Variable> variables =
        List.of(
            new Variable(
                "y",
                List.of(0),
                degrees
                    ? Map.of("units", "degrees_north")
                    : Map.of("units", unit, "standard_name", "projection_y_coordinate"),
                around(y, step)),
            new Variable(
                "x",
                List.of(1),
                degrees
                    ? Map.of("units", "degrees_east")
                    : Map.of("units", unit, "standard_name", "projection_x_coordinate"),
                around(x, step)),
            new Variable("crs", List.of(), mapping, List.of(0.0)),
            new Variable("z", List.of(0, 1), own, Collections.nCopies(64, value)));
    return write(file, variables);
  }

  private static List<Double> around(double middle, double step) {
    return IntStream.range(0, 8).mapToObj(i -> middle + (i - 3.5) * step).toList();
  }

  private byte[] encode(List<Variable> variables) {
    List<Variable> axes = variables.stream().filter(each -> each.dimensions.size() == 1).toList();
    bytes.putInt(0x43444601).putInt(0).putInt(10).putInt(axes.size());
    axes.forEach(axis -> text(axis.name).putInt(axis.values.size()));
    bytes.putLong(0).putInt(11).putInt(variables.size());
    int start = 4096;
    for (Variable variable : variables) {
      text(variable.name).putInt(variable.dimensions.size());
      variable.dimensions.forEach(bytes::putInt);
      bytes.putInt(variable.attributes.isEmpty() ? 0 : 12).putInt(variable.attributes.size());
      variable.attributes.forEach(this::attribute);
      bytes.putInt(DOUBLE).putInt(8 * variable.values.size()).putInt(start);
      for (double value : variable.values) {
        bytes.putDouble(start, value);
        start += 8;
      }
    }
    return Arrays.copyOf(bytes.array(), start);
  }

  private void attribute(String name, Object value) {
    text(name);
    if (value instanceof String string) {
      bytes.putInt(CHAR);
      text(string);
    } else {
      List<?> numbers = value instanceof List<?> list ? list : List.of(value);
      bytes.putInt(DOUBLE).putInt(numbers.size());
      numbers.forEach(number -> bytes.putDouble(((Number) number).doubleValue()));
    }
  }

  private ByteBuffer text(String text) {
    return bytes
        .putInt(text.length())
        .put(Arrays.copyOf(text.getBytes(StandardCharsets.US_ASCII), (text.length() + 3) / 4 * 4));
  }
}
