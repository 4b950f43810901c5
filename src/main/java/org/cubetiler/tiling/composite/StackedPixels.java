package org.cubetiler.tiling.composite;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.input.file.OpenSource;

/**
 * Sheets that lie on one grid, as one raster with a plane for each of their bands. Its values are
 * physical. Alpha is no plane: a pixel that is less than half opaque is missing.
 */
final class StackedPixels implements OpenSource {
  private final List<OpenSource> sheets;
  private final Bands bands;
  private double[] alpha = {};

  StackedPixels(List<OpenSource> sheets) {
    this.sheets = sheets;
    this.bands =
        Bands.of(
            DataType.FLOAT64, sheets.stream().mapToInt(sheet -> sheet.bands().colours()).sum());
  }

  @Override
  public PixelGrid grid() {
    return sheets.get(0).grid();
  }

  @Override
  public Bands bands() {
    return bands;
  }

  @Override
  public boolean mayHaveData(PixelBox box) {
    return sheets.get(0).mayHaveData(box);
  }

  @Override
  public boolean isRemote() {
    return sheets.get(0).isRemote();
  }

  @Override
  public void prefetch(PixelBox box) {
    sheets.forEach(sheet -> sheet.prefetch(box));
  }

  @Override
  public void read(PixelBox box, double[][] planes, int offset, int stride) {
    int first = 0;
    for (OpenSource sheet : sheets) {
      Bands own = sheet.bands();
      double[][] its = Arrays.copyOfRange(planes, first, first + own.count());
      if (own.alpha()) {
        alpha = alpha.length < planes[0].length ? new double[planes[0].length] : alpha;
        its[own.colours()] = alpha;
      }
      sheet.read(box, its, offset, stride);
      for (int band = 0; (own.alpha() || own.isScaled()) && band < own.colours(); band++) {
        for (int y = 0; y < box.height(); y++) {
          makePhysical(own, band, its[band], offset + y * stride, (int) box.width());
        }
      }
      first += own.colours();
    }
  }

  private void makePhysical(Bands own, int band, double[] plane, int start, int count) {
    double scale = own.scale().get(band);
    double offset = own.offset().get(band);
    double half = own.opaque() / 2;
    for (int i = start; i < start + count; i++) {
      plane[i] = own.alpha() && !(alpha[i] >= half) ? Double.NaN : plane[i] * scale + offset;
    }
  }

  @Override
  public void close() throws IOException {
    for (OpenSource sheet : sheets) {
      sheet.close();
    }
  }
}
