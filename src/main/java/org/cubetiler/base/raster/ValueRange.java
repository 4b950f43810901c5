package org.cubetiler.base.raster;

import java.io.Serializable;
import java.util.Arrays;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;

/** The values from one to another, both included. An open end is the largest double. */
public record ValueRange(double min, double max) implements Serializable {
  /** Reads "MIN,MAX", of which one may be left out. */
  public static ValueRange parse(String text) {
    String[] ends = text.split(",", -1);
    BadInputException.require(
        ends.length == 2 && !(ends[0].isBlank() && ends[1].isBlank()),
        "give MIN,MAX, of which one may be left out, as in -500,9000 or -500,");
    double min = ends[0].isBlank() ? -Double.MAX_VALUE : Numbers.parse(ends[0], "MIN");
    double max = ends[1].isBlank() ? Double.MAX_VALUE : Numbers.parse(ends[1], "MAX");
    BadInputException.require(
        min <= max && Double.isFinite(min) && Double.isFinite(max),
        "MIN and MAX must be finite, and MIN not above MAX");
    return new ValueRange(min, max);
  }

  /** The stored values of a band that stand for this range of physical ones. */
  public ValueRange stored(Bands bands, int band) {
    double[] ends = {bands.stored(band, min), bands.stored(band, max)};
    Arrays.sort(ends);
    // A sample that is meant to be a limit may miss it by its type's rounding, or by its scale's.
    DataType type = bands.type();
    Arrays.setAll(ends, end -> Math.max(2 * type.min() - 1, Math.min(2 * type.max(), ends[end])));
    double slack = type.isFloat() ? 0 : 1e-6;
    return type == DataType.FLOAT32
        ? new ValueRange(Math.min(ends[0], (float) ends[0]), Math.max(ends[1], (float) ends[1]))
        : new ValueRange(ends[0] - slack, ends[1] + slack);
  }

  public boolean holds(double value) {
    return value >= min && value <= max;
  }
}
