package org.cubetiler.pyramid.query;

import java.io.IOException;
import java.util.Objects;
import org.cubetiler.base.raster.CatmullRom;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.FacePoint;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.PyramidSettings;

/**
 * Interpolates one level, across tiles and cube edges. It is Catmull-Rom, kept within the range of
 * its sixteen texels so that a sun does not ring; bilinear next to missing texels or changing
 * alpha; and the nearest texel for classes. An instance serves one thread.
 */
public final class Sampler {
  private static final int TAPS = 4;
  private static final int[] INNER = {5, 6, 9, 10};

  private final TileReader tiles;
  private final PyramidSettings settings;
  private final int level;
  private final long side;
  private final boolean alpha;
  private final double[][] window;
  private final double[] across = new double[TAPS];
  private final double[] down = new double[TAPS];
  private TexelBox own = new TexelBox(Face.PX, 0, 0, 0, 0, 0);
  private TexelBox frame = own;
  private double[][] planes = {};
  private int reuses;

  public Sampler(TileReader tiles, int level) {
    this.tiles = tiles;
    this.settings = tiles.settings();
    this.level = level;
    this.side = settings.grid().texelsPerSide(level);
    this.alpha = settings.encoding().bands().alpha();
    this.window = new double[settings.encoding().bands().count()][TAPS * TAPS];
  }

  /** Reads the coarsest level, up to {@code finest}, that has so many texels along a face. */
  public static Sampler resolving(TileReader tiles, double texelsPerSide, int finest) {
    return new Sampler(
        tiles, Math.min(finest, tiles.settings().grid().levelFor(4 * texelsPerSide)));
  }

  /** A value is NaN where the texel that holds the place is missing. */
  public void at(LonLat place, double[] values) throws IOException {
    at(TexturePoint.of(settings.grid().mapping(), FacePoint.of(place.direction())), values);
  }

  public void at(TexturePoint point, double[] values) throws IOException {
    sample(point, values, true);
  }

  /**
   * A value is NaN only where all four texels around are, so tiles agree on their shared corners.
   */
  public void around(TexturePoint point, double[] values) throws IOException {
    sample(point, values, false);
  }

  private void sample(TexturePoint point, double[] values, boolean strict) throws IOException {
    double x = (point.s() + 1) / 2 * side - 0.5;
    double y = (point.t() + 1) / 2 * side - 0.5;
    double fx = x - Math.floor(x);
    double fy = y - Math.floor(y);
    gather(point.face(), (long) Math.floor(x) - 1, (long) Math.floor(y) - 1);
    CatmullRom.weigh(x + 0.5, across);
    CatmullRom.weigh(y + 0.5, down);
    int nearest = INNER[(fy < 0.5 ? 0 : 2) + (fx < 0.5 ? 0 : 1)];
    boolean evenAlpha = !alpha || isConstant(window[window.length - 1]);
    for (int band = 0; band < window.length; band++) {
      double centre = window[band][nearest];
      if (Double.isNaN(centre) ? strict : settings.resampling() == Resampling.MODE) {
        values[band] = centre;
      } else {
        double cubic = evenAlpha ? cubic(window[band]) : Double.NaN;
        values[band] = Double.isNaN(cubic) ? bilinear(band, fx, fy, centre) : cubic;
      }
    }
  }

  private static boolean isConstant(double[] texels) {
    for (double texel : texels) {
      if (texel != texels[0]) {
        return false;
      }
    }
    return true;
  }

  private double cubic(double[] texels) {
    double sum = 0;
    double min = texels[0];
    double max = min;
    for (int tap = 0; tap < TAPS * TAPS; tap++) {
      double texel = texels[tap];
      sum += across[tap % TAPS] * down[tap / TAPS] * texel;
      min = texel < min ? texel : min;
      max = texel > max ? texel : max;
    }
    return Math.max(min, Math.min(max, sum));
  }

  private double bilinear(int band, double fx, double fy, double fallback) {
    double sum = 0;
    double total = 0;
    for (int corner = 0; corner < 4; corner++) {
      double texel = window[band][INNER[corner]];
      double weight =
          (corner % 2 == 0 ? 1 - fx : fx)
              * (corner < 2 ? 1 - fy : fy)
              * (alpha && band < window.length - 1 ? window[window.length - 1][INNER[corner]] : 1);
      if (!Double.isNaN(texel) && weight > 0) {
        sum += weight * texel;
        total += weight;
      }
    }
    return total > 0 ? sum / total : fallback;
  }

  private void gather(Face face, long left, long top) throws IOException {
    if (holds(face, left, top)
        && holds(face, left + TAPS - 1, top + TAPS - 1)
        && planes.length > 0) {
      for (int band = 0; band < window.length; band++) {
        for (int row = 0; row < TAPS; row++) {
          System.arraycopy(
              planes[band], frame.indexOf(left, top + row), window[band], row * TAPS, TAPS);
        }
      }
      return;
    }
    for (int tap = 0; tap < TAPS * TAPS; tap++) {
      long column = left + tap % TAPS;
      long row = top + tap / TAPS;
      // Beyond a cube corner, the corner texel stands in.
      Cell texel =
          Objects.requireNonNullElse(
              new Cell(face, column, row).folded(side),
              new Cell(face, column < 0 ? 0 : side - 1, row < 0 ? 0 : side - 1));
      if (!holds(texel.face(), texel.column(), texel.row())) {
        TileAddress tile = settings.grid().tileOf(level, texel);
        planes = tiles.planes(tile);
        reuses = tiles.reuses();
        own = settings.grid().box(tile);
        frame = settings.frame(tile);
      }
      for (int band = 0; band < window.length; band++) {
        window[band][tap] =
            planes.length == 0
                ? Double.NaN
                : planes[band][frame.indexOf(texel.column(), texel.row())];
      }
    }
  }

  private boolean holds(Face face, long column, long row) {
    return reuses == tiles.reuses()
        && face == own.face()
        && column >= own.column()
        && column < own.endColumn()
        && row >= own.row()
        && row < own.endRow();
  }
}
