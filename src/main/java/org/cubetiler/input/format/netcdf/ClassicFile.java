package org.cubetiler.input.format.netcdf;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.codec.ByteSourceStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.OddSamples;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.PlainReader;
import org.jspecify.annotations.Nullable;

/** The header of a netCDF-3 file (CDF-1, 2 or 5), which says where each variable's bytes lie. */
final class ClassicFile {
  private static final int MAX_HEADER_BYTES = 16 << 20;
  private static final int MAX_ITEMS = 1 << 16;
  private static final int TEXT = 2;

  /** Bytes a value, by netCDF's number for the type. */
  private static final int[] TYPE_BYTES = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};

  private static final Map<Integer, DataType> TYPES =
      Map.of(
          1,
          DataType.INT8,
          3,
          DataType.INT16,
          4,
          DataType.INT32,
          5,
          DataType.FLOAT32,
          6,
          DataType.FLOAT64,
          7,
          DataType.UINT8,
          8,
          DataType.UINT16,
          9,
          DataType.UINT32);

  private static final Map<Integer, OddSamples> WIDE_TYPES =
      Map.of(10, OddSamples.INT64, 11, OddSamples.UINT64);

  private record Values(List<Double> numbers, boolean floats) {}

  private record Dimension(String name, long length, boolean unlimited) {}

  private final Opening opening;
  private final ByteSourceStream stream;
  private final DataInputStream in;
  private final int version;
  private final List<Stored> variables = new ArrayList<>();

  static List<Variable> read(Opening opening) throws IOException {
    try {
      return List.copyOf(new ClassicFile(opening).variables);
    } catch (EOFException e) {
      throw new BadInputException(
          "is truncated or damaged: its netCDF header does not end within the file or 16 MiB");
    }
  }

  private ClassicFile(Opening opening) throws IOException {
    this.opening = opening;
    stream = new ByteSourceStream(opening.file(), 0, MAX_HEADER_BYTES);
    in = new DataInputStream(stream);
    version = in.readInt() & 0xff;
    long records = count();
    List<Dimension> dimensions = new ArrayList<>();
    for (int left = listLength(); left > 0; left--) {
      String name = name();
      long length = count();
      dimensions.add(new Dimension(name, length == 0 ? records : length, length == 0));
    }
    attributes();
    for (int left = listLength(); left > 0; left--) {
      String name = name();
      List<Dimension> own = new ArrayList<>();
      for (int rank = bounded(count(), 1024); rank > 0; rank--) {
        own.add(dimensions.get(bounded(count(), dimensions.size() - 1)));
      }
      Map<String, Object> attributes = attributes();
      int type = type();
      count();
      variables.add(
          new Stored(
              name,
              own,
              attributes,
              type,
              version == 1 ? in.readInt() & 0xffffffffL : in.readLong()));
    }
  }

  private static @Nullable DataType typeOf(int code) {
    return WIDE_TYPES.containsKey(code) ? DataType.FLOAT64 : TYPES.get(code);
  }

  private long count() throws IOException {
    return version == 5 ? in.readLong() : in.readInt() & 0xffffffffL;
  }

  private int listLength() throws IOException {
    in.readInt();
    return bounded(count(), MAX_ITEMS);
  }

  private int type() throws IOException {
    return bounded(in.readInt() - 1L, TYPE_BYTES.length - 2) + 1;
  }

  private int bounded(long value, long limit) {
    if (value < 0 || value > limit) {
      throw new BadInputException(
          "is damaged: its netCDF header has the impossible number "
              + value
              + " before byte "
              + stream.position());
    }
    return (int) value;
  }

  /** Values are padded to four bytes. */
  private byte[] values(int size) throws IOException {
    int length = size * bounded(count(), MAX_HEADER_BYTES / size);
    byte[] bytes = in.readNBytes(length);
    in.skipNBytes(length - bytes.length + (-length & 3L));
    return bytes;
  }

  private String name() throws IOException {
    return new String(values(1), StandardCharsets.UTF_8);
  }

  private Map<String, Object> attributes() throws IOException {
    Map<String, Object> attributes = new HashMap<>();
    for (int left = listLength(); left > 0; left--) {
      String name = name();
      int code = type();
      byte[] bytes = values(TYPE_BYTES[code]);
      DataType type = typeOf(code);
      if (code == TEXT) {
        attributes.put(name, new String(bytes, StandardCharsets.UTF_8).replace("\0", ""));
      } else if (type != null) {
        double[] numbers = new double[bytes.length / type.bytes()];
        Samples.swap(bytes, type.bytes());
        OddSamples wide = WIDE_TYPES.get(code);
        Samples.read(
            type,
            wide == null ? bytes : wide.convert(bytes),
            0,
            type.bytes(),
            numbers,
            0,
            numbers.length);
        attributes.put(
            name,
            new Values(Arrays.stream(numbers).boxed().toList(), type.isFloat() && wide == null));
      }
    }
    return attributes;
  }

  private final class Stored implements Variable {
    private final String name;
    private final List<Dimension> dimensions;
    private final Map<String, Object> attributes;
    private final int typeCode;
    private final long start;

    Stored(
        String name,
        List<Dimension> dimensions,
        Map<String, Object> attributes,
        int typeCode,
        long start) {
      this.name = name;
      this.dimensions = dimensions;
      this.attributes = attributes;
      this.typeCode = typeCode;
      this.start = start;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public List<String> dimensions() {
      return dimensions.stream().map(Dimension::name).toList();
    }

    @Override
    public List<Long> shape() {
      return dimensions.stream().map(Dimension::length).toList();
    }

    @Override
    public @Nullable DataType type() {
      return typeOf(typeCode);
    }

    @Override
    public @Nullable OddSamples wideIntegers() {
      return WIDE_TYPES.get(typeCode);
    }

    @Override
    public boolean isFloat(String attribute) {
      return attributes.get(attribute) instanceof Values values && values.floats;
    }

    @Override
    public String text(String attribute) {
      return attributes.get(attribute) instanceof String text ? text.strip() : "";
    }

    @Override
    public double[] numbers(String attribute) {
      return attributes.get(attribute) instanceof Values values
          ? values.numbers.stream().mapToDouble(number -> number).toArray()
          : new double[0];
    }

    private boolean isInRecords() {
      return !dimensions.isEmpty() && dimensions.get(0).unlimited;
    }

    private double bytesPerRecord() {
      return dimensions.stream()
          .skip(1)
          .mapToDouble(Dimension::length)
          .reduce(TYPE_BYTES[typeCode], (a, b) -> a * b);
    }

    /** Along the unlimited dimension, the slices of all variables that have it take turns. */
    @Override
    public PlainReader open(Slice slice, Bands bands, boolean wantsTiles) throws IOException {
      List<Stored> inRecords = variables.stream().filter(Stored::isInRecords).toList();
      double padding =
          isInRecords() && inRecords.size() > 1
              ? inRecords.stream()
                      .mapToDouble(each -> 4 * Math.ceil(each.bytesPerRecord() / 4))
                      .sum()
                  - bytesPerRecord()
              : 0;
      return slice.openRaw(
          opening, "netCDF-3", bands, ByteOrder.BIG_ENDIAN, start, Math.abs(padding), wantsTiles);
    }
  }
}
