package org.cubetiler.pyramid.colour;

import java.io.Serializable;
import java.util.List;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.pyramid.store.LevelSummary;
import org.cubetiler.pyramid.store.Manifest;

/**
 * The colours of values that are not colours: sea and land on the Earth, and one scale elsewhere.
 */
public record Ramp(double low, double high, Scale scale) implements Serializable {
  /** The Earth's land alone has no blue, which would pass for water. */
  public enum Scale {
    SEA_AND_LAND,
    LAND,
    GENERIC
  }

  /** No land is lower, in metres: the Dead Sea's shore is at about -430. */
  private static final double LOWEST_LAND = -500;

  /** RGB stops at equal steps. */
  private static final int[] SEA = {0x0b1f4a, 0x12386e, 0x1c5a96, 0x3583bb, 0x8cc7e3};

  private static final int[] LAND = {0x4c8a4f, 0x83a85f, 0xcfc284, 0xa97f56, 0x9c8a80, 0xfafafa};
  private static final int[] GENERIC = {
    0x2b2f77, 0x2c7fb8, 0x6fc0a4, 0xe8dc8c, 0xd07a3e, 0x8c4a3a, 0xf5f0ea
  };

  static Ramp between(double low, double high, Body body) {
    if (!body.isSameAs(Body.EARTH)) {
      return new Ramp(low, high, Scale.GENERIC);
    }
    return new Ramp(
        low,
        high,
        low >= LOWEST_LAND ? Scale.LAND : high > 200 ? Scale.SEA_AND_LAND : Scale.GENERIC);
  }

  /**
   * For a pyramid's first band. A coarse level gives a range that a few extremes do not stretch.
   */
  public static Ramp of(Manifest manifest) {
    double metres = manifest.vertical().metresPerUnit();
    return of(manifest, metres).times(1 / metres);
  }

  /** The ramp for a pyramid's first band, with its values taken as heights in metres. */
  public static Ramp ofHeights(Manifest manifest) {
    return of(manifest, manifest.vertical().heightPerUnit());
  }

  private static Ramp of(Manifest manifest, double factor) {
    double texels = Math.pow(manifest.settings().grid().tileSize(), 2);
    List<LevelSummary> levels = manifest.levels();
    Statistics.Band band =
        levels.stream()
            .filter(
                level ->
                    level.statistics().covered()
                            / level.statistics().solidAngle()
                            * level.tiles()
                            * texels
                        > 50_000)
            .findFirst()
            .orElse(levels.get(levels.size() - 1))
            .statistics()
            .bands()
            .get(0);
    double first = band.min() * factor;
    double last = band.max() * factor;
    return band.covered() > 0
        ? between(Math.min(first, last), Math.max(first, last), manifest.settings().body())
        : new Ramp(0, 0, Scale.GENERIC);
  }

  /** The value in the middle of its colours, where they may jump. */
  public double pivot() {
    return scale == Scale.SEA_AND_LAND ? 0 : (low + high) / 2;
  }

  /** The same for values that are multiplied by a factor. */
  private Ramp times(double factor) {
    return new Ramp(low * factor, high * factor, scale);
  }

  /** A value's sRGB colour, as 0xRRGGBB, with its brightness multiplied by {@code light}. */
  public int colour(double value, double light) {
    if (scale != Scale.SEA_AND_LAND) {
      return blend(
          scale == Scale.LAND ? LAND : GENERIC,
          high == low ? 0.5 : (value - low) / (high - low),
          light);
    }
    return value < 0
        ? blend(SEA, 1 - value / low, light)
        : blend(LAND, Math.sqrt(value / high), light);
  }

  /** The colour at a share of the way through some stops. */
  public static int blend(int[] stops, double share, double light) {
    double position = Math.max(0, Math.min(1, share)) * (stops.length - 1);
    int stop = Math.min(stops.length - 2, (int) position);
    int rgb = 0;
    for (int shift = 16; shift >= 0; shift -= 8) {
      int from = stops[stop] >> shift & 255;
      int to = stops[stop + 1] >> shift & 255;
      rgb |= Colouring.toByte(light * (from + (position - stop) * (to - from))) << shift;
    }
    return rgb;
  }
}
