package org.cubetiler.tiling.texel;

import java.util.function.Supplier;
import org.cubetiler.base.raster.Bands;

/** The form in which samples may be combined, and the way into it from stored values and back. */
public sealed interface WorkingSpace {
  static WorkingSpace of(Bands bands, boolean classes) {
    if (classes && bands.isByteColour()) {
      return new PackedColour(bands.count());
    }
    return !classes && (bands.isSrgb() || bands.alpha())
        ? new Light(bands)
        : new Plain(bands.count());
  }

  int planes();

  /** Converts the first {@code count} pixels in place, from a plane a band. */
  void enter(double[][] planes, int count);

  /**
   * Converts back to a plane a band. The result is {@code spare}, or {@code planes}, converted in
   * place.
   */
  double[][] leave(double[][] planes, int count, Supplier<double[][]> spare);

  /** Numbers are combined as they are. */
  record Plain(int planes) implements WorkingSpace {
    @Override
    public void enter(double[][] values, int count) {}

    @Override
    public double[][] leave(double[][] values, int count, Supplier<double[][]> spare) {
      return values;
    }
  }

  /** Linear light for sRGB colour, with alpha multiplied in. */
  record Light(Bands bands) implements WorkingSpace {
    @Override
    public int planes() {
      return bands.count();
    }

    @Override
    public void enter(double[][] planes, int count) {
      for (int band = 0; bands.isSrgb() && band < 3; band++) {
        bands.toLight(planes[band], count);
      }
      double[] alpha = planes[bands.count() - 1];
      double opaque = bands.opaque();
      for (int band = 0; bands.alpha() && band < bands.count() - 1; band++) {
        double[] values = planes[band];
        for (int i = 0; i < count; i++) {
          values[i] *= alpha[i] / opaque;
        }
      }
    }

    @Override
    public double[][] leave(double[][] planes, int count, Supplier<double[][]> spare) {
      // Converting in place halves the memory traffic, but with alpha it would turn gaps into 0.
      double[][] stored = bands.alpha() ? spare.get() : planes;
      int last = bands.count() - 1;
      for (int band = 0; band <= last; band++) {
        double[] values = planes[band];
        if (bands.alpha() && band < last) {
          divideOutAlpha(values, planes[last], stored[band], count);
          values = stored[band];
        }
        if (bands.isSrgb() && band < 3) {
          bands.toCodes(values, stored[band], count);
        } else if (values != stored[band]) {
          System.arraycopy(values, 0, stored[band], 0, count);
        }
      }
      return stored;
    }

    private void divideOutAlpha(double[] values, double[] alpha, double[] into, int count) {
      double opaque = bands.opaque();
      double min = bands.type().min();
      double max = bands.type().max();
      for (int i = 0; i < count; i++) {
        double value = alpha[i] == 0 ? 0 : values[i] * opaque / alpha[i];
        into[i] = value > max ? max : value < min ? min : value;
      }
    }
  }

  /** A whole 8-bit colour as one class, since a mode of each band apart would invent colours. */
  record PackedColour(int bands) implements WorkingSpace {
    @Override
    public int planes() {
      return bands <= 4 ? 1 : bands - 3;
    }

    @Override
    public void enter(double[][] planes, int count) {
      for (int band = 1; band < bands; band++) {
        if (band < 4) {
          for (int i = 0; i < count; i++) {
            planes[0][i] = planes[0][i] * 256 + planes[band][i];
          }
        } else {
          System.arraycopy(planes[band], 0, planes[band - 3], 0, count);
        }
      }
    }

    @Override
    public double[][] leave(double[][] planes, int count, Supplier<double[][]> spare) {
      double[][] stored = spare.get();
      for (int band = 0; band < bands; band++) {
        if (band < 4) {
          int shift = 8 * (Math.min(bands, 4) - 1 - band);
          for (int i = 0; i < count; i++) {
            double packed = planes[0][i];
            stored[band][i] = Double.isNaN(packed) ? packed : (int) ((long) packed >> shift) & 255;
          }
        } else {
          System.arraycopy(planes[band - 3], 0, stored[band], 0, count);
        }
      }
      return stored;
    }
  }
}
