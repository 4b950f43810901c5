package org.cubetiler.base.codec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Writes the header of a netCDF-3 file of doubles and integers. Their bytes follow it without gaps,
 * big-endian, in the order of {@link #slabs}. The format is CDF-2, which every netCDF library
 * reads, unless a variable has over 4 GB in one record; then it is CDF-5.
 *
 * @param attributes texts, or doubles
 */
public record NetCdfHeader(Map<String, ?> attributes, List<Variable> variables) {
  private static final int MAX_NAME_BYTES = 255;
  private static final int DIMENSIONS = 10;
  private static final int VARIABLES = 11;
  private static final int ATTRIBUTES = 12;
  private static final int CHAR = 2;
  private static final int INT = 4;
  private static final int DOUBLE = 6;
  private static final long MAX_CDF2_BYTES = (1L << 32) - 4;

  /** A netCDF dimension. A file may have one unlimited one, which a variable must list first. */
  public record Dimension(String name, int length, boolean unlimited) {
    public Dimension(String name, int length) {
      this(name, length, false);
    }
  }

  /** An array of doubles, or with {@code integers} of 32-bit integers. */
  public record Variable(
      String name, boolean integers, List<Dimension> dimensions, Map<String, ?> attributes) {
    public boolean hasRecords() {
      return !dimensions.isEmpty() && dimensions.get(0).unlimited;
    }

    /** The bytes of one record, or of all of it if it has no records. */
    public long bytes() {
      return dimensions.stream()
          .filter(each -> !each.unlimited)
          .mapToLong(Dimension::length)
          .reduce(integers ? 4 : 8, Math::multiplyExact);
    }
  }

  /** One record of a variable, or all of a variable that has no records. */
  public record Slab(Variable variable, int record) {}

  /** Whether the netCDF library can read and look up a name. */
  public static boolean isName(String text) {
    return text.matches("[\\w\\P{ASCII}][^/\\p{Cntrl}]*(?<! )")
        && text.getBytes(StandardCharsets.UTF_8).length <= MAX_NAME_BYTES;
  }

  /** What follows the header: the variables without records, and then the others by turns. */
  public List<Slab> slabs() {
    List<Slab> slabs = new ArrayList<>();
    variables.stream()
        .filter(each -> !each.hasRecords())
        .forEach(each -> slabs.add(new Slab(each, 0)));
    for (int record : IntStream.range(0, records()).toArray()) {
      variables.stream()
          .filter(Variable::hasRecords)
          .forEach(each -> slabs.add(new Slab(each, record)));
    }
    return slabs;
  }

  public List<Dimension> dimensions() {
    return variables.stream().flatMap(each -> each.dimensions.stream()).distinct().toList();
  }

  private int records() {
    return dimensions().stream().filter(Dimension::unlimited).mapToInt(Dimension::length).sum();
  }

  public boolean isCdf5() {
    return variables.stream().anyMatch(each -> each.bytes() > MAX_CDF2_BYTES);
  }

  /** The bytes of the whole file. */
  public long fileLength() {
    return toBytes().length + slabs().stream().mapToLong(slab -> slab.variable.bytes()).sum();
  }

  public byte[] toBytes() {
    return new Encoder(this).encode(new Encoder(this).encode(0).length);
  }

  private static final class Encoder {
    private final NetCdfHeader header;
    private final boolean wide;
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    Encoder(NetCdfHeader header) {
      this.header = header;
      this.wide = header.isCdf5();
    }

    byte[] encode(long dataStart) {
      Map<String, Long> starts = new HashMap<>();
      long position = dataStart;
      for (Slab slab : header.slabs()) {
        starts.putIfAbsent(slab.variable.name, position);
        position += slab.variable.bytes();
      }
      out.writeBytes(new byte[] {'C', 'D', 'F', (byte) (wide ? 5 : 2)});
      count(header.records());
      List<Dimension> dimensions = header.dimensions();
      list(DIMENSIONS, dimensions.size());
      for (Dimension dimension : dimensions) {
        text(dimension.name);
        count(dimension.unlimited ? 0 : dimension.length);
      }
      attributes(header.attributes);
      list(VARIABLES, header.variables.size());
      for (Variable variable : header.variables) {
        // The library looks names up in this form.
        text(Normalizer.normalize(variable.name, Normalizer.Form.NFC));
        count(variable.dimensions.size());
        variable.dimensions.forEach(dimension -> count(dimensions.indexOf(dimension)));
        attributes(variable.attributes);
        number(variable.integers ? INT : DOUBLE, 4);
        count(variable.bytes());
        number(starts.getOrDefault(variable.name, position), 8);
      }
      return out.toByteArray();
    }

    /** Attributes are sorted, as the order of a map may differ from one run to the next. */
    private void attributes(Map<String, ?> attributes) {
      list(ATTRIBUTES, attributes.size());
      new TreeMap<>(attributes)
          .forEach(
              (name, value) -> {
                text(name);
                if (value instanceof Double number) {
                  number(DOUBLE, 4);
                  count(1);
                  number(Double.doubleToLongBits(number), 8);
                } else {
                  number(CHAR, 4);
                  text(value.toString());
                }
              });
    }

    private void list(int tag, int length) {
      number(length == 0 ? 0 : tag, 4);
      count(length);
    }

    private void text(String text) {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      count(bytes.length);
      out.writeBytes(Arrays.copyOf(bytes, (bytes.length + 3) & ~3));
    }

    private void count(long value) {
      number(value, wide ? 8 : 4);
    }

    private void number(long value, int bytes) {
      out.write(ByteBuffer.allocate(8).putLong(value).array(), 8 - bytes, bytes);
    }
  }
}
