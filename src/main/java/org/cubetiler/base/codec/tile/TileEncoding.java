package org.cubetiler.base.codec.tile;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.jspecify.annotations.Nullable;

/**
 * What a pyramid's tiles hold. With a terrain format, the one band is the decoded height.
 *
 * @param mask whether an alpha channel follows the bands, 0 where a texel is missing
 */
public record TileEncoding(TileFormat format, Bands bands, boolean mask) implements Serializable {
  /**
   * Settles the defaults, and refuses a format that cannot hold such bands.
   *
   * @param hasGaps whether some texels may be missing
   */
  public static TileEncoding choose(
      Bands source,
      @Nullable TileFormat askedFormat,
      @Nullable DataType askedType,
      boolean hasGaps) {
    DataType type = askedType == null ? source.type() : askedType;
    boolean isImage = source.count() - (source.alpha() ? 1 : 0) == (source.rgb() ? 3 : 1);
    boolean fitsPng = isImage || (source.count() == 3 && !source.alpha());
    TileFormat format = askedFormat;
    if (format == null) {
      boolean bytes = source.type() == DataType.UINT8 && type == DataType.UINT8;
      format = bytes && fitsPng ? TileFormat.PNG : TileFormat.TIFF;
    }
    if (format.isTerrain()) {
      require(
          source.count() == 1,
          format,
          "holds one band of heights, but the source has " + source.describe());
      require(
          askedType == null || askedType == DataType.FLOAT32,
          format,
          "has its own encoding and takes no --data-type");
      return new TileEncoding(format, Bands.of(DataType.FLOAT32, 1), hasGaps);
    }
    if (format != TileFormat.TIFF) {
      require(
          fitsPng && !(format == TileFormat.JPEG && source.alpha()),
          format,
          "cannot hold " + source.describe() + "; use --format " + (fitsPng ? "png" : "tiff"));
      boolean bytes = format.isLossy() || type.bytes() == 1;
      DataType unsigned = bytes ? DataType.UINT8 : DataType.UINT16;
      require(
          type == unsigned || (askedType == null && !type.isFloat()),
          format,
          "cannot hold "
              + type
              + " values; use --format tiff, or round them with --data-type "
              + unsigned);
      type = unsigned;
    }
    Bands stored = source.withType(type);
    if (askedType == DataType.FLOAT32) {
      stored = stored.withScale(1, 0);
    }
    boolean keepsValues =
        stored.scale().equals(source.scale()) && stored.offset().equals(source.offset());
    Double nodata =
        hasGaps && !format.isLossy()
            ? nodataFor(stored, keepsValues ? source.nodata() : null)
            : null;
    // A PNG palette can make the no-data class transparent.
    boolean needsAlpha = format == TileFormat.PNG && !isPngPalette(stored);
    boolean mask =
        hasGaps && !source.alpha() && format != TileFormat.JPEG && (needsAlpha || nodata == null);
    return new TileEncoding(format, stored.withNodata(nodata), mask);
  }

  /** Null where alpha must mark the gaps: in colour and unsigned types, any value may be data. */
  private static @Nullable Double nodataFor(Bands stored, @Nullable Double sourceNodata) {
    DataType type = stored.type();
    if (sourceNodata != null && type.holds(sourceNodata) && !stored.isByteColour()) {
      return sourceNodata;
    }
    if (type.isFloat()) {
      return Double.NaN;
    }
    return type.min() < 0 && type.bytes() > 1 ? Double.valueOf(type.min()) : null;
  }

  private static void require(boolean condition, TileFormat format, String otherwise) {
    if (!condition) {
      throw new BadInputException("--format " + format + " " + otherwise);
    }
  }

  /** This encoding, with a mask in place of a no-data value that the source may hold as data. */
  public TileEncoding sparingValuesOf(Bands source) {
    Double nodata = bands.nodata();
    return nodata == null
            || nodata.isNaN()
            || nodata.equals(source.nodata())
            || !source.type().holds(nodata)
        ? this
        : new TileEncoding(format, bands.withNodata(null), !source.alpha());
  }

  /** The type of the samples in a tile's file. */
  public DataType channelType() {
    return format.isTerrain() ? DataType.UINT8 : bands.type();
  }

  /** The samples of each texel in a tile's file. */
  public int channels() {
    return (format.isTerrain() ? 3 : bands.count()) + (mask ? 1 : 0);
  }

  private static boolean isPngPalette(Bands bands) {
    return !bands.palette().isEmpty() && bands.type() == DataType.UINT8;
  }

  /**
   * The colours of a PNG tile's classes; none if it has no classes, or needs a mask beside them.
   */
  public List<Integer> pngPalette() {
    int nodata = Objects.requireNonNullElse(bands.nodata(), -1.0).intValue();
    return mask || !isPngPalette(bands)
        ? List.of()
        : IntStream.range(0, 256).mapToObj(i -> i == nodata ? 0 : bands.colourOf(i)).toList();
  }

  /** Whether tiles have a mask or a no-data value. */
  public boolean marksGaps() {
    return mask || bands.nodata() != null;
  }

  /**
   * The most by which neighbouring stored values of a band differ, in physical units, near a value.
   */
  public double step(int band, double near) {
    if (format.isTerrain()) {
      return 1 / format.codesPerMetre;
    }
    double stored = bands.stored(band, near);
    return Math.abs(bands.scale().get(band))
        * switch (bands.type()) {
          case FLOAT32 -> Math.ulp((float) stored);
          case FLOAT64 -> Math.ulp(stored);
          default -> 1;
        };
  }

  public boolean canMarkMissing() {
    return marksGaps() || bands.alpha() || channelType().isFloat();
  }
}
