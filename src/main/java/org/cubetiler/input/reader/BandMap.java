package org.cubetiler.input.reader;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.jspecify.annotations.Nullable;

/**
 * New bands from those of a file, as a VRT or --band makes them.
 *
 * @param type null for the file's own
 * @param through the type of a VRT within the VRT, if there is one
 */
public record BandMap(List<Pick> picks, @Nullable DataType type, @Nullable DataType through)
    implements Serializable {
  /** In place of a band: alpha that is clear where the file's pixel is missing. */
  public static final int MASK = -1;

  /**
   * One new band: a band of the file, counted from 0, times a ratio plus an offset.
   *
   * @param missing the file's values that are missing in it
   * @param nodata its own value that is missing, which rounding can make of others too
   */
  public record Pick(
      int band, double ratio, double offset, List<Double> missing, @Nullable Double nodata)
      implements Serializable {
    public Pick(int band, double ratio, double offset, List<Double> missing) {
      this(band, ratio, offset, missing, null);
    }

    public boolean isCopy() {
      return band != MASK && ratio == 1 && offset == 0;
    }

    /** The same, where one of its own values is missing too. */
    public Pick without(double value) {
      return ratio == 0 || band == MASK
          ? this
          : new Pick(
              band,
              ratio,
              offset,
              Stream.concat(missing.stream(), Stream.of((value - offset) / ratio + 0.0))
                  .distinct()
                  .toList(),
              value);
    }

    /** This, taken of what another has picked. */
    Pick after(Pick inner) {
      Pick chained = missing.stream().reduce(inner, Pick::without, (a, b) -> a);
      return new Pick(
          inner.band,
          ratio * inner.ratio,
          ratio * inner.offset + offset,
          chained.missing,
          nodata == null && isCopy() ? chained.nodata : nodata);
    }
  }

  /** Bands as the user counts them, from 1. */
  public static BandMap of(List<Integer> numbers) {
    return new BandMap(
        numbers.stream().map(number -> new Pick(number - 1, 1, 0, List.of())).toList(), null, null);
  }

  /** This, taken of the bands that another makes. */
  public BandMap after(BandMap inner) {
    requireBands(inner.picks.size());
    DataType result = type == null ? inner.type : type;
    if (inner.through != null && inner.through != inner.type && inner.type != result) {
      throw new BadInputException(
          "converts its type at several steps, which is not read; make a GeoTIFF of it with"
              + " gdal_translate");
    }
    return new BandMap(
        picks.stream()
            .map(pick -> pick.band == MASK ? pick : pick.after(inner.picks.get(pick.band)))
            .toList(),
        result,
        inner.type == result ? inner.through : inner.type);
  }

  private void requireBands(int count) {
    for (Pick pick : picks) {
      if (pick.band >= count) {
        throw new BadInputException(
            "has "
                + count
                + (count == 1 ? " band" : " bands")
                + ", but "
                + (type == null ? "--band" : "the VRT")
                + " asks for band "
                + (pick.band + 1));
      }
    }
  }

  public boolean isInOrder() {
    return IntStream.range(0, picks.size())
        .allMatch(band -> picks.get(band).band == band && picks.get(band).isCopy());
  }

  /** Whether one no-data value, or none, says all that is missing. */
  public boolean hasOneMissingValue() {
    return picks.stream()
        .filter(pick -> pick.ratio != 0 && pick.band != MASK)
        .allMatch(
            pick ->
                pick.missing.isEmpty()
                    ? picks.get(0).missing.isEmpty()
                    : pick.isCopy()
                        && pick.missing.size() == 1
                        && pick.missing.equals(picks.get(0).missing));
  }

  /** The bands of a file, or of a VRT's own, as far as they are picked. */
  public Bands apply(Bands own) {
    requireBands(own.count());
    DataType result = type == null ? own.type() : type;
    boolean rgb =
        own.rgb()
            && picks.size() >= 3
            && picks.stream().limit(3).allMatch(pick -> pick.band >= 0 && pick.band < 3);
    int last = picks.get(picks.size() - 1).band;
    boolean alpha =
        picks.size() > (rgb ? 3 : 1) && (last == MASK || (own.alpha() && last == own.count() - 1));
    Bands picked =
        Bands.of(result, picks.size())
            .withColour(rgb, alpha)
            .withDeepSrgb(own.deepSrgb())
            .withScale(
                picks.stream()
                    .map(pick -> pick.band == MASK ? 1.0 : own.scale().get(pick.band))
                    .toList(),
                picks.stream()
                    .map(pick -> pick.band == MASK ? 0.0 : own.offset().get(pick.band))
                    .toList())
            .withNodata(own.nodata() == null ? null : NoData.asSample(own.nodata(), result));
    return picks.size() == 1 && picks.get(0).isCopy() && result.min() == 0
        ? picked.withPalette(own.palette())
        : picked;
  }

  public RasterReader apply(RasterReader file) {
    Bands own = file.header().bands();
    Bands picked = apply(own);
    if (through != null && through != own.type() && through != picked.type()) {
      throw new BadInputException(
          "has its type converted twice by VRTs, which is not read; make a GeoTIFF of it with"
              + " gdal_translate");
    }
    return changesNothingOf(own) ? file : PickedBands.reader(file, this, picked);
  }

  /** Whether a file's chunks serve as they are. */
  public boolean changesNothingOf(Bands own) {
    return isInOrder()
        && picks.size() == own.count()
        && (type == null || type == own.type())
        && hasOneMissingValue();
  }
}
