package org.cubetiler.pyramid.query;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.FacePoint;
import org.cubetiler.geometry.cube.TexturePoint;
import org.jspecify.annotations.Nullable;

/**
 * Resamples a pyramid to the pixels of a map whose columns are meridians and whose rows are
 * parallels. A row reads the coarsest level that resolves it, which is already the mean of the
 * finer ones. A pixel that is still larger than the texels is the mean of several samples: of
 * colour, in linear light. All angles are in degrees. An instance serves one thread.
 */
public final class MapSampler {
  /** A pixel gets one sample up to this many texels. */
  private static final double ONE_SAMPLE = 1.25;

  /** The most samples along a patch, unless one pixel has more. */
  private static final int PATCH_SIDE = 128;

  /** So many patches along each side are kept: those of four tiles of 512 pixels. */
  private static final int KEPT_ALONG = 8;

  /** The level that a pixel reads, and its samples along each side. */
  private record Sampling(int level, int columns, int rows) {}

  /** What some samples depend on: their level, their box in a map of samples, and its edges. */
  private record Patch(
      int level, PixelBox box, double left, double top, double right, double bottom) {}

  /** The samples of the last patch that was painted at some place. */
  private static final class Kept {
    double[][] planes = {{}};
    @Nullable Patch patch;
    boolean anyData;
  }

  private final TileReader tiles;
  private final CubeGrid grid;
  private final Bands bands;
  private final int finest;
  private final RecentlyUsed<Integer, Resampler> resamplers = RecentlyUsed.holding(4);
  private final Map<Integer, Sampler> samplers = new HashMap<>();
  private final double[] values;
  private final Map<Long, Kept> kept = new HashMap<>();

  public MapSampler(TileReader tiles, int finest) {
    this.tiles = tiles;
    this.grid = tiles.settings().grid();
    this.bands = tiles.settings().encoding().bands();
    this.finest = finest;
    this.values = new double[bands.count()];
  }

  /**
   * Fills a plane for each band with some of a map's pixels, with NaN where there is no data. A
   * pixel's 2 × 2 samples are often the pixels of the next zoom, so a tile that follows its four
   * children takes them from those. It has the same bits either way.
   *
   * @param lon gives the longitude of a position in the map's pixels, and {@code lat} its latitude
   */
  public void paint(
      DoubleUnaryOperator lon, DoubleUnaryOperator lat, PixelBox pixels, double[][] planes)
      throws IOException {
    double width = lon.applyAsDouble(1) - lon.applyAsDouble(0);
    Sampling[] rows = new Sampling[(int) pixels.height()];
    Arrays.setAll(
        rows,
        row -> {
          double y = (double) pixels.y() + row;
          double height = Math.abs(lat.applyAsDouble(y + 1) - lat.applyAsDouble(y));
          return samplingOf(lat.applyAsDouble(y + 0.5), width, height);
        });
    for (int top = 0, end = 1; end <= rows.length; end++) {
      if (end < rows.length && rows[end].equals(rows[top])) {
        continue;
      }
      Sampling how = rows[top];
      Resampler.Places places =
          (x, y) -> pointAt(lon.applyAsDouble(x / how.columns), lat.applyAsDouble(y / how.rows));
      for (PixelBox part :
          new PixelBox(pixels.x(), pixels.y() + top, pixels.width(), (long) end - top)
              .cut(Math.max(1, PATCH_SIDE / how.columns), Math.max(1, PATCH_SIDE / how.rows))) {
        PixelBox fine =
            new PixelBox(
                part.x() * how.columns,
                part.y() * how.rows,
                part.width() * how.columns,
                part.height() * how.rows);
        Patch patch =
            new Patch(
                how.level,
                fine,
                lon.applyAsDouble((double) part.x()),
                lat.applyAsDouble((double) part.y()),
                lon.applyAsDouble((double) part.endX()),
                lat.applyAsDouble((double) part.endY()));
        reduce(
            sample(places, patch),
            how,
            part.moved(-pixels.x(), -pixels.y()),
            pixels.width(),
            planes);
      }
      top = end;
    }
  }

  private Kept sample(Resampler.Places places, Patch patch) throws IOException {
    PixelBox box = patch.box;
    Kept samples =
        kept.computeIfAbsent(
            box.y() / PATCH_SIDE % KEPT_ALONG * KEPT_ALONG + box.x() / PATCH_SIDE % KEPT_ALONG,
            place -> new Kept());
    if (!patch.equals(samples.patch)) {
      Resampler resampler =
          resamplers.get(
              patch.level,
              () -> new Resampler(tiles, patch.level, (double) grid.texelsPerSide(patch.level)));
      // A read that fails must not leave half a patch under the old name.
      samples.patch = null;
      if (samples.planes[0].length < box.area()) {
        samples.planes = new double[bands.count()][(int) box.area()];
      }
      samples.anyData = resampler.paint(places, box, box, samples.planes);
      samples.patch = patch;
    }
    return samples;
  }

  /** Sets a part of some planes, whose rows have {@code width} pixels, from its samples. */
  private void reduce(Kept samples, Sampling how, PixelBox part, long width, double[][] planes) {
    int count = (int) part.width();
    int stride = count * how.columns;
    for (int band = 0; band < planes.length; band++) {
      for (int y = 0; y < part.height(); y++) {
        int start = (int) ((part.y() + y) * width + part.x());
        int first = y * how.rows * stride;
        if (!samples.anyData || how.columns * how.rows == 1) {
          System.arraycopy(samples.planes[band], first, planes[band], start, count);
          continue;
        }
        for (int x = 0; x < count; x++) {
          planes[band][start + x] =
              mean(samples.planes, band, first + x * how.columns, stride, how);
        }
      }
    }
  }

  /** The mean of a pixel's samples, from index {@code first} on. */
  private double mean(double[][] samples, int band, int first, int stride, Sampling how) {
    boolean encoded = bands.isSrgb() && band < 3;
    boolean byAlpha = bands.alpha() && band < samples.length - 1;
    double sum = 0;
    double total = 0;
    for (int row = 0; row < how.rows; row++) {
      for (int at = first + row * stride; at < first + row * stride + how.columns; at++) {
        double value = samples[band][at];
        // A clear sample counts for next to nothing, so that a clear pixel still has a colour.
        double weight = byAlpha ? samples[samples.length - 1][at] + 1e-9 : 1;
        if (!Double.isNaN(value + weight)) {
          sum += weight * (encoded ? bands.toLight(bands.stored(band, value)) : value);
          total += weight;
        }
      }
    }
    return encoded && total > 0 ? bands.physical(band, bands.toCode(sum / total)) : sum / total;
  }

  /**
   * The first band of one pixel of a size, or NaN where there is no data. The value has the same
   * bits whatever map it is part of.
   */
  public double valueAt(double lon, double lat, double size) throws IOException {
    Sampling how = samplingOf(lat, size, size);
    // The pole is one place for all meridians.
    int rows = Math.abs(lat) == 90 ? 1 : how.rows;
    Sampler sampler = samplers.computeIfAbsent(how.level, level -> new Sampler(tiles, level));
    double sum = 0;
    int valid = 0;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < how.columns; column++) {
        sampler.sample(
            pointAt(
                (lon == -180 ? 180 : lon) + size * ((column + 0.5) / how.columns - 0.5),
                lat + size * ((row + 0.5) / rows - 0.5)),
            values,
            true);
        if (!Double.isNaN(values[0])) {
          sum += values[0];
          valid++;
        }
      }
    }
    return sum / valid;
  }

  /**
   * The cube's point at a longitude and latitude. {@link CubeGrid#pointOf} gives it too, but
   * through StrictMath, whose bits are the same on every machine and which is slower.
   */
  private TexturePoint pointAt(double lon, double lat) {
    double lambda = Math.toRadians(lon);
    double phi = Math.toRadians(lat);
    double fromAxis = Math.abs(lat) == 90 ? 0 : Math.cos(phi);
    return TexturePoint.of(
        grid.mapping(),
        FacePoint.of(
            new double[] {
              fromAxis * Math.sin(lambda), Math.sin(phi), fromAxis * Math.cos(lambda)
            }));
  }

  private Sampling samplingOf(double lat, double width, double height) {
    double across = width * Math.cos(Math.toRadians(lat));
    int level = Math.min(finest, grid.levelFor(360 / Math.max(across, height)));
    return new Sampling(level, samples(across, level), samples(height, level));
  }

  private int samples(double degrees, int level) {
    double texels = degrees / 90 * grid.texelsPerSide(level);
    return texels <= ONE_SAMPLE || tiles.settings().resampling() == Resampling.MODE
        ? 1
        : (int) Math.ceil(texels);
  }
}
