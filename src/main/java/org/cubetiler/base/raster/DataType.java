package org.cubetiler.base.raster;

import java.util.Arrays;
import java.util.Locale;
import org.cubetiler.base.failure.BadInputException;

/** The type of a stored sample. In memory, samples are little-endian bytes. */
public enum DataType {
  UINT8(1, 0, 255),
  INT8(1, -128, 127),
  UINT16(2, 0, 65535),
  INT16(2, Short.MIN_VALUE, Short.MAX_VALUE),
  UINT32(4, 0, 4294967295.0),
  INT32(4, Integer.MIN_VALUE, Integer.MAX_VALUE),
  FLOAT32(4, -Float.MAX_VALUE, Float.MAX_VALUE),
  FLOAT64(8, -Double.MAX_VALUE, Double.MAX_VALUE);

  private final int bytes;
  private final double min;
  private final double max;

  DataType(int bytes, double min, double max) {
    this.bytes = bytes;
    this.min = min;
    this.max = max;
  }

  /** The type of a file's samples. Refuses a size that none has. */
  public static DataType of(long bits, boolean floats, boolean signed) {
    return Arrays.stream(values())
        .filter(
            type ->
                type.bytes * 8L == bits
                    && type.isFloat() == floats
                    && (floats || (type.min < 0) == signed))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "has "
                        + bits
                        + "-bit "
                        + (floats ? "float" : "integer")
                        + " samples, which are not read; rewrite it with gdal_translate -ot"
                        + " Float32"));
  }

  public int bytes() {
    return bytes;
  }

  public double min() {
    return min;
  }

  public double max() {
    return max;
  }

  public boolean isFloat() {
    return this == FLOAT32 || this == FLOAT64;
  }

  /** The nearest value of this type, whatever its range. Ties go to the even one. */
  public double round(double value) {
    return this == FLOAT64 ? value : this == FLOAT32 ? (float) value : Math.rint(value);
  }

  /** Whether a sample can have exactly this value. */
  public boolean holds(double value) {
    return Double.isNaN(value) ? isFloat() : value >= min && value <= max && round(value) == value;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
