package org.cubetiler.pyramid.query;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.FacePoint;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.pyramid.store.PyramidSettings;

/**
 * Resamples a pyramid to the pixels of a map whose columns are meridians and whose rows are
 * parallels. A row reads the coarsest level that resolves it, and a pixel that is larger than the
 * texels is the mean of several samples: of colour, in linear light. It serves one thread.
 */
public final class MapSampler {
  /** A pixel gets one sample up to this many texels. */
  private static final double ONE_SAMPLE = 1.25;

  private final PyramidSettings settings;
  private final Bands bands;
  private final LeafSampler sampler;
  private final int finest;
  private final double[] values;

  public MapSampler(TileReader tiles, int finest) {
    this.settings = tiles.settings();
    this.bands = settings.encoding().bands();
    this.sampler = new LeafSampler(tiles);
    this.finest = finest;
    this.values = new double[bands.count()];
  }

  /**
   * A plane for each band, row by row, with NaN where there is no data. All is in degrees.
   *
   * @param width that of a pixel
   * @param heights that of each row
   */
  public double[][] sample(double[] lons, double width, double[] lats, double[] heights)
      throws IOException {
    double[][] planes = new double[bands.count()][lons.length * lats.length];
    Map<Integer, double[][]> meridians = new HashMap<>();
    for (int row = 0; row < lats.length; row++) {
      double across = width * Math.cos(Math.toRadians(lats[row]));
      // The pole is one place for all meridians.
      double down = Math.abs(lats[row]) == 90 ? 0 : heights[row];
      int level = Math.min(finest, settings.grid().levelFor(360 / Math.max(across, heights[row])));
      int columns = samples(across, level);
      int rows = samples(down, level);
      double[][] equator = meridians.computeIfAbsent(columns, count -> equator(lons, width, count));
      double[][] sums = new double[bands.count()][lons.length];
      double[][] weights = new double[bands.count()][lons.length];
      for (int i = 0; i < rows; i++) {
        double[] meridian = new LonLat(0, lats[row] + down * ((i + 0.5) / rows - 0.5)).direction();
        for (int j = 0; j < equator.length; j++) {
          double[] direction = {
            equator[j][0] * meridian[2], meridian[1], equator[j][2] * meridian[2]
          };
          sampler.at(
              TexturePoint.of(settings.grid().mapping(), FacePoint.of(direction)), level, values);
          add(sums, weights, j / columns, rows * columns > 1);
        }
      }
      for (int band = 0; band < planes.length; band++) {
        for (int x = 0; x < lons.length; x++) {
          double mean = sums[band][x] / weights[band][x];
          planes[band][row * lons.length + x] =
              rows * columns > 1 && isEncoded(band) && !Double.isNaN(mean)
                  ? bands.physical(band, bands.toCode(mean))
                  : mean;
        }
      }
    }
    return planes;
  }

  private int samples(double degrees, int level) {
    double texels = degrees / 90 * settings.grid().texelsPerSide(level);
    return texels <= ONE_SAMPLE || settings.resampling() == Resampling.MODE
        ? 1
        : (int) Math.ceil(texels);
  }

  /** The directions of so many samples across each pixel, on the equator. */
  private static double[][] equator(double[] lons, double width, int count) {
    double[][] directions = new double[lons.length * count][];
    Arrays.setAll(
        directions,
        i ->
            new LonLat(
                    (lons[i / count] == -180 ? 180 : lons[i / count])
                        + width * ((i % count + 0.5) / count - 0.5),
                    0)
                .direction());
    return directions;
  }

  private boolean isEncoded(int band) {
    return bands.isSrgb() && band < 3;
  }

  private void add(double[][] sums, double[][] weights, int x, boolean mixed) {
    int last = values.length - 1;
    for (int band = 0; band <= last; band++) {
      // A clear sample counts for next to nothing, so that a clear pixel still has a colour.
      double weight = bands.alpha() && band < last ? values[last] + 1e-9 : 1;
      if (!Double.isNaN(values[band] + weight)) {
        sums[band][x] +=
            weight
                * (mixed && isEncoded(band)
                    ? bands.toLight(bands.stored(band, values[band]))
                    : values[band]);
        weights[band][x] += weight;
      }
    }
  }
}
