package org.cubetiler.regrid;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cubetiler.testing.Cli;

/** Reads a netCDF-3 file of doubles and integers, from the format's specification. */
final class CdfFile {
  private record Variable(
      List<String> dimensions, Map<String, Object> attributes, int size, long bytes, long start) {}

  private final ByteBuffer in;
  private final boolean wide;
  private final long records;
  private final Map<String, Long> lengths = new LinkedHashMap<>();
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  final Map<String, Object> attributes;

  CdfFile(Path file) throws IOException {
    in = ByteBuffer.wrap(Files.readAllBytes(file));
    wide = in.getInt() == 0x43444605;
    records = count();
    for (long left = list(); left > 0; left--) {
      lengths.put(text(), count());
    }
    attributes = readAttributes();
    List<String> names = List.copyOf(lengths.keySet());
    for (long left = list(); left > 0; left--) {
      String name = text();
      List<String> dimensions =
          LongStream.range(0, count()).mapToObj(i -> names.get((int) count())).toList();
      variables.put(
          name,
          new Variable(
              dimensions, readAttributes(), in.getInt() == 6 ? 8 : 4, count(), in.getLong()));
    }
  }

  /** Runs regrid to a new file in a folder, and reads that. */
  static CdfFile regrid(Path folder, Object... words) throws IOException {
    Path file = Files.createTempDirectory(folder, "regrid").resolve("out.nc");
    Cli.succeed(Stream.concat(Stream.of("regrid --output", file), Arrays.stream(words)).toArray());
    return new CdfFile(file);
  }

  private long count() {
    return wide ? in.getLong() : in.getInt();
  }

  private long list() {
    in.getInt();
    return count();
  }

  private String text() {
    int length = (int) count();
    byte[] padded = new byte[(length + 3) / 4 * 4];
    in.get(padded);
    return new String(padded, 0, length, StandardCharsets.UTF_8);
  }

  private Map<String, Object> readAttributes() {
    Map<String, Object> read = new HashMap<>();
    for (long left = list(); left > 0; left--) {
      read.put(text(), in.getInt() == 2 ? text() : (Object) (count() * in.getDouble()));
    }
    return read;
  }

  Set<String> names() {
    return variables.keySet();
  }

  /** As in "time nf Ydim Xdim". */
  String dimensions(String name) {
    return String.join(" ", variables.get(name).dimensions);
  }

  Object attribute(String name, String attribute) {
    return variables.get(name).attributes.get(attribute);
  }

  private boolean hasRecords(Variable variable) {
    return !variable.dimensions.isEmpty() && lengths.get(variable.dimensions.get(0)) == 0;
  }

  /** All values, with NaN for the fill value. A NaN in the file fails. */
  double[] values(String name) {
    assertThat(names()).contains(name);
    Variable variable = variables.get(name);
    long stride =
        variables.values().stream().filter(this::hasRecords).mapToLong(Variable::bytes).sum();
    long each = variable.bytes / variable.size;
    Object fill = variable.attributes.get("_FillValue");
    return LongStream.range(0, hasRecords(variable) ? records * each : each)
        .mapToDouble(
            i -> {
              int at = (int) (variable.start + i / each * stride + i % each * variable.size);
              Double value = variable.size == 8 ? in.getDouble(at) : in.getInt(at);
              if (value.isNaN()) {
                throw new AssertionError(name + " holds NaN");
              }
              return value.equals(fill) ? Double.NaN : value;
            })
        .toArray();
  }
}
