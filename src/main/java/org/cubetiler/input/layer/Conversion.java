package org.cubetiler.input.layer;

import org.cubetiler.base.raster.Bands;

/** Brings a file's pixels into the bands that it shares with other files. */
record Conversion(Bands own, Bands common) {
  /** Converts a run in place. The file's bands are in the first planes. */
  void apply(double[][] planes, int start, int count) {
    if (!own.palette().isEmpty()) {
      if (common.palette().isEmpty()) {
        lookUpColours(planes, start, count);
      }
      return;
    }
    // First, as grey's alpha lies where green will.
    if (common.alpha()) {
      convertAlpha(planes, start, count);
    }
    for (int band = 0; band < common.colours(); band++) {
      if (band >= own.colours()) {
        System.arraycopy(planes[0], start, planes[band], start, count);
      } else if (!own.isScaledLike(common, band)) {
        // The common bands are then physical.
        double scale = own.scale().get(band);
        double offset = own.offset().get(band);
        for (int i = start; i < start + count; i++) {
          planes[band][i] = planes[band][i] * scale + offset;
        }
      }
    }
  }

  private void convertAlpha(double[][] planes, int start, int count) {
    double[] alpha = planes[common.count() - 1];
    double[] from = planes[own.count() - 1];
    double gain = common.opaque() / own.opaque();
    for (int i = start; i < start + count; i++) {
      alpha[i] =
          own.alpha() ? from[i] * gain : Double.isNaN(planes[0][i]) ? Double.NaN : common.opaque();
    }
  }

  private void lookUpColours(double[][] planes, int start, int count) {
    // Red comes last, as it takes the place of the classes.
    for (int band = common.count() - 1; band >= 0; band--) {
      int shift = band == 3 ? 24 : 16 - 8 * band;
      for (int i = start; i < start + count; i++) {
        double index = planes[0][i];
        planes[band][i] = Double.isNaN(index) ? index : own.colourOf((int) index) >> shift & 255;
      }
    }
  }
}
