package org.cubetiler.input.reader;

import java.util.Objects;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.text.Numbers;
import org.jspecify.annotations.Nullable;

/** The no-data value of a file, and the stored values that count as it. */
public final class NoData {
  /** No measurement is this large, so near such a value only the header's digits can differ. */
  private static final double SENTINEL_SIZE = 1e15;

  private static final double SENTINEL_TOLERANCE = 0.02;

  private final Bands bands;
  private final double value;
  private final double asFloat;
  private final double tolerance;

  public NoData(Bands bands) {
    this.bands = bands;
    this.value = Objects.requireNonNullElse(bands.nodata(), Double.NaN);
    // A double raster often holds what was once a float's no-data value.
    this.asFloat = bands.type().isFloat() ? (float) value : value;
    this.tolerance = Math.abs(value) >= SENTINEL_SIZE ? Math.abs(value) * SENTINEL_TOLERANCE : 0;
  }

  /** The sample that a header's no-data value stands for; null if the type has no such sample. */
  public static @Nullable Double asSample(double declared, DataType type) {
    if (!type.isFloat()) {
      return type.holds(declared) ? Double.valueOf(declared + 0.0) : null;
    }
    boolean inRange = Math.abs(declared) / (1 + SENTINEL_TOLERANCE) <= type.max();
    return inRange
        ? type.round(Math.max(type.min(), Math.min(type.max(), declared))) + 0.0
        : Double.NaN;
  }

  public static double fromOption(double given, DataType type) {
    Double sample = asSample(given, type);
    if (sample == null) {
      throw new BadInputException(
          "--nodata " + Numbers.exact(given) + " is not a value of its type, " + type);
    }
    return sample;
  }

  /** Turns the missing samples of a run of pixels into NaN. Infinities are missing too. */
  public void mark(double[][] planes, int start, int count) {
    if (bands.nodata() == null && !bands.type().isFloat()) {
      return;
    }
    if (bands.nodata() == null && !bands.alpha()) {
      markInfinities(planes, start, count);
      return;
    }
    if (bands.isSrgb()) {
      markColours(planes, start, count);
      return;
    }
    for (int band = 0; band < bands.count() - (bands.alpha() ? 1 : 0); band++) {
      double[] samples = planes[band];
      for (int i = start; i < start + count; i++) {
        double sample = samples[i];
        if (Math.abs(sample - value) <= tolerance
            || sample == asFloat
            || Double.isInfinite(sample)) {
          samples[i] = Double.NaN;
        }
      }
    }
    for (int i = start; bands.alpha() && i < start + count; i++) {
      if (Double.isNaN(planes[0][i])) {
        planes[bands.count() - 1][i] = Double.NaN;
      }
    }
  }

  private void markInfinities(double[][] planes, int start, int count) {
    for (int band = 0; band < bands.count(); band++) {
      double[] samples = planes[band];
      for (int i = start; i < start + count; i++) {
        if (Math.abs(samples[i]) > Double.MAX_VALUE) {
          samples[i] = Double.NaN;
        }
      }
    }
  }

  /** A colour is missing only if all of it is the no-data value: pure red has two zeros. */
  private void markColours(double[][] planes, int start, int count) {
    for (int i = start; i < start + count; i++) {
      if (planes[0][i] == value && planes[1][i] == value && planes[2][i] == value) {
        for (int band = 0; band < bands.count(); band++) {
          planes[band][i] = Double.NaN;
        }
      }
    }
  }
}
