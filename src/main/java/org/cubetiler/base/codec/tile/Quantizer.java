package org.cubetiler.base.codec.tile;

import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.base.text.Numbers;

/** Rounds the source's unrounded stored values to a tile's samples, refusing what does not fit. */
public final class Quantizer {
  private static final double HIGHEST_TERRAIN_CODE = (1 << 24) - 1;

  private static final int FLOAT_INFINITY = Float.floatToIntBits(Float.POSITIVE_INFINITY);

  private final Bands source;
  private final TileEncoding encoding;
  private final TileFormat format;

  /** A sample, or a terrain code, is round(value · gain + bias). */
  private final double[] gain;

  private final double[] bias;
  private final DataType rounding;
  private final double min;
  private final double max;

  /** NaN if there is none, which then equals no value. */
  private final double nodata;

  /** Physical values are rounded to its multiples, unless it is 0. */
  private final double step;

  /** The terrain codes in a step, if a source in metres has a whole number of them; else 0. */
  private final double codesPerStep;

  private byte[] packed = {};

  public Quantizer(Bands source, TileEncoding encoding) {
    this(source, encoding, 0);
  }

  public Quantizer(Bands source, TileEncoding encoding, double step) {
    this.step = step;
    this.source = source;
    this.encoding = encoding;
    this.format = encoding.format();
    Bands stored = encoding.bands();
    gain = new double[source.count()];
    bias = new double[source.count()];
    Arrays.setAll(gain, band -> source.scale().get(band) / stored.scale().get(band));
    Arrays.setAll(bias, band -> stored.stored(band, source.offset().get(band)));
    for (int band = 0; band < 3 && source.deepSrgb() && stored.isByteColour(); band++) {
      gain[band] /= source.codesPerByte();
    }
    if (source.alpha()) {
      gain[source.count() - 1] = stored.opaque() / source.opaque();
      bias[source.count() - 1] = 0;
    }
    if (format.isTerrain()) {
      gain[0] *= format.codesPerMetre;
      bias[0] = (bias[0] - format.lowestHeight) * format.codesPerMetre;
    }
    rounding = format.isTerrain() ? DataType.UINT32 : stored.type();
    min = rounding.min();
    max = format.isTerrain() ? HIGHEST_TERRAIN_CODE : rounding.max();
    nodata = Objects.requireNonNullElse(stored.nodata(), Double.NaN);
    double codes = format.isTerrain() && !source.isScaled() ? step * format.codesPerMetre : 0;
    codesPerStep = codes % 1 == 0 ? codes : 0;
  }

  /** The lowest value of the source's band that a tile can hold. */
  public double lowest(int band) {
    return ((gain[band] > 0 ? min : max) - bias[band]) / gain[band];
  }

  /** The highest value of the source's band that a tile can hold. */
  public double highest(int band) {
    return ((gain[band] > 0 ? max : min) - bias[band]) / gain[band];
  }

  /** Whether some source of these bands has a texel that {@link #pack} would refuse. */
  public boolean canRefuse() {
    return format == TileFormat.JPEG
        || IntStream.range(0, gain.length)
            .anyMatch(
                band -> lowest(band) > source.type().min() || highest(band) < source.type().max());
  }

  /** The physical value, unrounded, of one of the source's stored values. */
  public double physical(int band, double value) {
    return physicalOfSample(band, value * gain[band] + bias[band]);
  }

  /** The physical value that a reader of the tile gets. */
  public double physicalAsStored(int band, double value) {
    return physicalOfSample(band, sample(band, stepped(band, value)));
  }

  /** Refuses a stored value of the source that no tile could hold. */
  public void check(int band, double value) {
    sample(band, value * gain[band] + bias[band]);
  }

  private double physicalOfSample(int band, double sample) {
    return format.isTerrain() ? format.height(sample) : encoding.bands().physical(band, sample);
  }

  /** A square of texels as little-endian samples, texel by texel, valid until the next call. */
  public byte[] pack(double[][] planes, int side) {
    DataType type = encoding.channelType();
    int stride = encoding.channels() * type.bytes();
    packed = packed.length == side * side * stride ? packed : new byte[side * side * stride];
    double[] row = new double[side];
    boolean plainColour =
        rounding == DataType.UINT8
            && planes.length == 3
            && stride == 3
            && IntStream.range(0, 3).allMatch(this::unscaled);
    for (int y = 0; y < side; y++) {
      int at = y * side * stride;
      if (plainColour && SmallIntegers.packColours(planes, y * side, side, packed, at)) {
        continue;
      }
      for (int band = 0; band < planes.length; band++) {
        packRow(band, planes[band], y * side, row, at + band * type.bytes(), stride);
      }
      if (encoding.mask()) {
        maskRow(planes, y * side, row);
        Samples.write(type, row, side, packed, at + stride - type.bytes(), stride);
      }
    }
    return packed;
  }

  private void packRow(int band, double[] values, int start, double[] row, int at, int stride) {
    DataType type = encoding.channelType();
    if (type == rounding && type.bytes() <= 2) {
      if (!unscaled(band)
          || !SmallIntegers.pack(type, values, start, row.length, packed, at, stride)) {
        packSmallIntegers(band, values, start, row.length, packed, at, stride);
      }
    } else if (type == DataType.FLOAT32 && step == 0) {
      packFloats(band, values, start, row.length, packed, at, stride);
    } else if (codesPerStep > 0) {
      roundToWholeCodes(values, start, row);
      writeCodes(row, packed, at, stride);
    } else if (format.isTerrain()) {
      roundRow(band, values, start, row);
      writeCodes(row, packed, at, stride);
    } else {
      roundRow(band, values, start, row);
      Samples.write(type, row, row.length, packed, at, stride);
    }
  }

  /** Whether a band is stored as it is, and no value is set aside. */
  private boolean unscaled(int band) {
    return gain[band] == 1 && bias[band] == 0 && Double.isNaN(nodata);
  }

  /** In one pass: adding 1.5·2^52 rounds, and leaves the integer in the low bits. */
  private void packSmallIntegers(
      int band, double[] values, int start, int count, byte[] samples, int at, int stride) {
    double bandGain = gain[band];
    double bandBias = bias[band];
    long lowest = Double.doubleToRawLongBits(min + Samples.INTEGER_SHIFT);
    long highest = Double.doubleToRawLongBits(max + Samples.INTEGER_SHIFT);
    long reserved = Double.doubleToRawLongBits(nodata + Samples.INTEGER_SHIFT);
    boolean wide = rounding.bytes() == 2;
    for (int i = 0; i < count; i++) {
      double exact = values[start + i] * bandGain + bandBias;
      long bits = Double.doubleToRawLongBits(exact + Samples.INTEGER_SHIFT);
      int sample =
          bits >= lowest && bits <= highest && bits != reserved
              ? (int) bits
              : (int) sample(band, exact);
      if (wide) {
        Samples.putShort(samples, at + i * stride, sample);
      } else {
        samples[at + i * stride] = (byte) sample;
      }
    }
  }

  private void packFloats(
      int band, double[] values, int start, int count, byte[] samples, int at, int stride) {
    double bandGain = gain[band];
    double bandBias = bias[band];
    int reserved = Float.floatToIntBits(Math.abs((float) nodata));
    for (int i = 0; i < count; i++) {
      double exact = values[start + i] * bandGain + bandBias;
      int bits = Float.floatToRawIntBits((float) exact);
      int size = bits & Integer.MAX_VALUE;
      Samples.putInt(
          samples,
          at + i * stride,
          size < FLOAT_INFINITY && size != reserved
              ? bits
              : Float.floatToIntBits((float) sample(band, exact)));
    }
  }

  private void roundRow(int band, double[] values, int start, double[] row) {
    for (int i = 0; i < row.length; i++) {
      double exact = stepped(band, values[start + i]);
      double rounded = rounding.round(exact);
      row[i] =
          rounded >= min && rounded <= max && rounded != nodata ? rounded : sample(band, exact);
    }
  }

  /** Gives what {@link #roundRow} does, without a search for the nearer code. */
  private void roundToWholeCodes(double[] values, int start, double[] row) {
    double zero = -format.lowestHeight * format.codesPerMetre;
    System.arraycopy(values, start, row, 0, row.length);
    for (int i = 0; i < row.length; i++) {
      row[i] = Math.rint(row[i] / step) * codesPerStep + zero;
    }
    for (int i = 0; i < row.length; i++) {
      if (!(row[i] >= min && row[i] <= max) || (row[i] == zero && values[start + i] < 0)) {
        row[i] = sample(0, stepped(0, values[start + i]));
      }
    }
  }

  /** The sample of a source's value, moved to a multiple of the step. Below zero it stays below. */
  private double stepped(int band, double value) {
    double exact = value * gain[band] + bias[band];
    if (step == 0 || !Double.isFinite(exact)) {
      return exact;
    }
    double physical = source.physical(band, value);
    // Adding an offset may leave an error of a few ulps where the value is 0.
    boolean below = physical < -1e-13 * Math.abs(source.offset().get(band));
    double multiple =
        (below ? Math.min(-1, Math.rint(physical / step)) : Math.rint(physical / step) + 0.0)
            * step;
    double sample =
        format.isTerrain() ? code(multiple, exact, below) : encoding.bands().stored(band, multiple);
    return sample >= min && sample <= max ? sample : exact;
  }

  /**
   * A multiple may lie between two codes, and the nearer may be over half a step from the value.
   */
  private double code(double multiple, double exact, boolean below) {
    double zero = -format.lowestHeight * format.codesPerMetre;
    double wanted = zero + multiple * format.codesPerMetre;
    double code = Math.rint(wanted);
    double other = code + Math.signum(wanted - code);
    boolean tooFar =
        Math.abs(code - exact) > Math.max(step * format.codesPerMetre / 2, Math.abs(other - exact));
    return Math.min(tooFar ? other : code, below ? zero - 1 : Double.POSITIVE_INFINITY);
  }

  private double sample(int band, double exact) {
    if (Double.isNaN(exact)) {
      return missing(band);
    }
    double rounded = rounding.round(exact);
    if (rounded < min || rounded > max) {
      throw outOfRange(band, exact);
    }
    if (rounded != nodata) {
      return rounded;
    }
    double away = nodata == min || (exact >= nodata && nodata != max) ? 1 : -1;
    return switch (rounding) {
      case FLOAT32 -> Math.nextAfter((float) nodata, away * Double.POSITIVE_INFINITY);
      case FLOAT64 -> Math.nextAfter(nodata, away * Double.POSITIVE_INFINITY);
      default -> nodata + away;
    };
  }

  private double missing(int band) {
    if (!encoding.canMarkMissing()) {
      throw new BadInputException(
          format == TileFormat.JPEG
              ? "--format jpeg cannot hold missing texels; use --format png, or give them a value"
                  + " with --fill"
              : "the source has NaN pixels but declares no no-data value; add --nodata nan or"
                  + " --fill");
    }
    if (source.alpha() && band == source.count() - 1) {
      return 0;
    }
    // A client that ignores alpha then draws a gap at 0 m, and not as a pit.
    if (format.isTerrain()) {
      return -format.lowestHeight * format.codesPerMetre;
    }
    return Double.isNaN(nodata) && !rounding.isFloat() ? 0 : nodata;
  }

  private BadInputException outOfRange(int band, double exact) {
    double value = format.isTerrain() ? format.height(exact) : exact;
    String holder =
        format.isTerrain() ? "--format " + format : rounding + " in " + format + " tiles";
    boolean suitsTerrarium = format.asPng() == TileFormat.TERRAIN_RGB && Math.abs(value) < 32768;
    return new BadInputException(
        String.format(
            Locale.ROOT,
            "the value %s%s does not fit %s, which holds %s to %s; use %s--format tiff%s",
            Numbers.rounded(value, 7),
            source.count() > 1 ? " of band " + (band + 1) : "",
            holder,
            Numbers.rounded(format.isTerrain() ? format.height(min) : min, 10),
            Numbers.rounded(format.isTerrain() ? format.height(max) : max, 10),
            suitsTerrarium ? "--format terrarium or " : "",
            format.isTerrain() ? "" : " without --data-type"));
  }

  private static void writeCodes(double[] codes, byte[] samples, int at, int stride) {
    for (int i = 0; i < codes.length; i++) {
      int code = Samples.lowBits(codes[i]);
      samples[at + i * stride] = (byte) (code >> 16);
      samples[at + i * stride + 1] = (byte) (code >> 8);
      samples[at + i * stride + 2] = (byte) code;
    }
  }

  private void maskRow(double[][] planes, int start, double[] row) {
    double opaque = encoding.channelType().max();
    Arrays.fill(row, 0);
    for (double[] plane : planes) {
      for (int i = 0; i < row.length; i++) {
        row[i] = Double.isNaN(plane[start + i]) ? row[i] : opaque;
      }
    }
  }
}
