package org.cubetiler.pyramid.query;

import java.io.IOException;
import java.util.Objects;
import org.cubetiler.base.raster.CatmullRom;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.PyramidSettings;

/**
 * Interpolates one level at single places, across tiles and cube edges; {@link Resampler} gives the
 * same values for whole images. The interpolation is Catmull-Rom, as far as {@link Overshoot} lets
 * it go; bilinear next to missing texels or changing alpha; and the nearest texel for classes. An
 * instance serves one thread.
 */
public final class Sampler {
  private static final int TAPS = 4;
  private static final int[] INNER = {5, 6, 9, 10};

  /** A fitted position may miss a texel's centre by a last bit, which must not fill a gap there. */
  private static final double LEAST_WEIGHT = 1e-6;

  private final TileReader tiles;
  private final PyramidSettings settings;
  private final int level;
  private final long side;
  private final boolean alpha;
  final Overshoot overshoot;
  private final double[][] window;
  private final double[] across = new double[TAPS];
  private final double[] down = new double[TAPS];
  private TexelBox own = new TexelBox(Face.PX, 0, 0, 0, 0, 0);
  private TexelBox frame = own;
  private double[][] planes = {};
  private int reuses;

  /** A sampler of places that lie no closer together than the texels. */
  public Sampler(TileReader tiles, int level) {
    this(tiles, level, 0);
  }

  /** A sampler of places that lie as densely as so many along a face. */
  public Sampler(TileReader tiles, int level, double placesPerSide) {
    this.overshoot = Overshoot.of(tiles.pyramid().manifest(), level, placesPerSide);
    this.tiles = tiles;
    this.settings = tiles.settings();
    this.level = level;
    this.side = settings.grid().texelsPerSide(level);
    this.alpha = settings.encoding().bands().alpha();
    this.window = new double[settings.encoding().bands().count()][TAPS * TAPS];
  }

  /** A value is NaN where the texel that holds the place is missing. */
  public void at(LonLat place, double[] values) throws IOException {
    sample(settings.grid().pointOf(place), values, true);
  }

  /**
   * Unless it is {@code strict}, a value is NaN only where all four texels around are, so that
   * tiles agree on their shared corners.
   */
  void sample(TexturePoint point, double[] values, boolean strict) throws IOException {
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
    for (int row = 0; row < TAPS; row++) {
      int at = row * TAPS;
      double left = across[0] * texels[at] + across[1] * texels[at + 1];
      sum += down[row] * (left + (across[2] * texels[at + 2] + across[3] * texels[at + 3]));
    }
    return overshoot.limit(sum, texels, 0, TAPS);
  }

  private double bilinear(int band, double fx, double fy, double fallback) {
    double sum = 0;
    double total = 0;
    for (int corner = 0; corner < 4; corner++) {
      double texel = window[band][INNER[corner]];
      double near = (corner % 2 == 0 ? 1 - fx : fx) * (corner < 2 ? 1 - fy : fy);
      double weight =
          near * (alpha && band < window.length - 1 ? window[window.length - 1][INNER[corner]] : 1);
      if (!Double.isNaN(texel) && near > LEAST_WEIGHT && weight > 0) {
        sum += weight * texel;
        total += weight;
      }
    }
    return total > 0 ? sum / total : fallback;
  }

  /** Fills the window, with all that each tile has of it at once. */
  private void gather(Face face, long left, long top) throws IOException {
    if (planes.length > 0
        && holds(face, left, top)
        && holds(face, left + TAPS - 1, top + TAPS - 1)) {
      for (int band = 0; band < window.length; band++) {
        for (int row = 0; row < TAPS; row++) {
          System.arraycopy(
              planes[band], frame.indexOf(left, top + row), window[band], row * TAPS, TAPS);
        }
      }
      return;
    }
    int open = (1 << (TAPS * TAPS)) - 1;
    while (true) {
      for (int tap = 0; tap < TAPS * TAPS; tap++) {
        if ((open >> tap & 1) != 0 && holds(face, left + tap % TAPS, top + tap / TAPS)) {
          take(left + tap % TAPS, top + tap / TAPS, tap);
          open &= ~(1 << tap);
        }
      }
      if (open == 0) {
        return;
      }
      int tap = Integer.numberOfTrailingZeros(open);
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
      take(texel.column(), texel.row(), tap);
      open &= ~(1 << tap);
    }
  }

  private void take(long column, long row, int tap) {
    for (int band = 0; band < window.length; band++) {
      window[band][tap] =
          planes.length == 0 ? Double.NaN : planes[band][frame.indexOf(column, row)];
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
