package org.cubetiler.pyramid.colour;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.cubetiler.base.codec.PngWriter;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidSettings;

/** Draws the unfolded cross of a pyramid as a small PNG. */
public final class Preview {
  private static final int MAX_FACE_PIXELS = 384;

  private final PyramidSettings settings;
  private final int tilePixels;
  private final int facePixels;
  private final int width;
  private final int height;
  private final double[][] planes;

  private Preview(PyramidSettings settings) {
    this.settings = settings;
    int tileSize = settings.grid().tileSize();
    tilePixels = tileSize <= MAX_FACE_PIXELS ? tileSize : 256;
    facePixels = tilePixels << level(settings);
    width = 4 * facePixels;
    height = 3 * facePixels;
    planes = new double[Math.min(4, settings.encoding().bands().count())][width * height];
    Arrays.stream(planes).forEach(plane -> Arrays.fill(plane, Double.NaN));
  }

  /** {@link #draw} needs the tiles of this level, and the leaves above it. */
  public static int level(PyramidSettings settings) {
    int level = 0;
    while (level < settings.maxLevel()
        && settings.grid().texelsPerSide(level + 1) <= MAX_FACE_PIXELS) {
      level++;
    }
    return level;
  }

  public static byte[] draw(Pyramid pyramid, List<IndexRow> tiles) throws IOException {
    Preview preview = new Preview(pyramid.settings());
    Workers.onThreads()
        .collect(
            new Load(tiles.size(), 1),
            () ->
                i -> {
                  IndexRow row = tiles.get(i);
                  preview.place(row.tile(), pyramid.decode(row, pyramid.readExactly(row)));
                  return true;
                });
    byte[] rgba = new Colouring(pyramid.settings(), preview.planes, preview.width).toRgba();
    return PngWriter.encodeRgba(rgba, preview.width, preview.height);
  }

  private void place(TileAddress tile, double[][] values) {

    int coarser = level(settings) - tile.level();
    int side = tilePixels << coarser;
    int left = tile.face().columnInCross() * facePixels + tile.x() * side;
    int top = tile.face().rowInCross() * facePixels + tile.y() * side;
    for (int band = 0; band < planes.length; band++) {
      for (int y = 0; y < side; y++) {
        placeRow(values[band], y >> coarser, coarser, planes[band], (top + y) * width + left);
      }
    }
  }

  private void placeRow(double[] values, int y, int coarser, double[] plane, int start) {
    for (int x = 0; x < (tilePixels << coarser); x++) {
      plane[start + x] = mean(values, x >> coarser, y);
    }
  }

  /** The mean of the valid texels under a pixel of the preview; for classes, the first. */
  private double mean(double[] values, int x, int y) {
    int size = settings.grid().tileSize();
    int border = settings.border();
    double sum = 0;
    int count = 0;
    for (int j = y * size / tilePixels; j < (y + 1) * size / tilePixels; j++) {
      for (int i = x * size / tilePixels; i < (x + 1) * size / tilePixels; i++) {
        double value = values[(j + border) * (size + 2 * border) + i + border];
        if (!Double.isNaN(value) && (count == 0 || settings.resampling() != Resampling.MODE)) {
          sum += value;
          count++;
        }
      }
    }
    return sum / count;
  }
}
