package org.cubetiler.input.file;

import java.io.IOException;
import java.io.Serializable;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.LonLat;
import org.jspecify.annotations.Nullable;

/**
 * What --sea takes for the sea's surface: the heights within some distance of the geoid.
 *
 * @param geoid an equirectangular raster of the geoid's height; null for EGM96
 */
public record Sea(double metres, @Nullable SourceFile geoid) implements Serializable {
  /** Degrees. Between places this near, any geoid is linear to about a centimetre. */
  private static final double NODE_STEP = 0.01;

  private static final int MAX_NODE_PIXELS = 64;

  /** Takes a position in a box of a file's pixels, and the value that is stored there. */
  interface Test {
    boolean isSea(int x, int y, double stored);
  }

  Test testFor(SourceFile file, PixelBox box, Storage storage) throws IOException {
    Bands bands = file.bands();
    double factor = file.vertical().heightPerUnit();
    if (!file.isEllipsoidal()) {
      return (x, y, stored) -> Math.abs(bands.physical(0, stored) * factor) <= metres;
    }
    int step = (int) Math.max(1, Math.min(MAX_NODE_PIXELS, NODE_STEP / file.grid().widestStep()));
    // The nodes are fixed in the file, so a pixel gets the same height in any chunk.
    int left = (int) (box.x() % step);
    int top = (int) (box.y() % step);
    double[][] nodes =
        new double[(int) (top + box.height()) / step + 2][(int) (left + box.width()) / step + 2];
    try (OpenSource pixels = geoid == null ? new Egm96() : geoid.open(storage)) {
      for (int row = 0; row < nodes.length; row++) {
        for (int column = 0; column < nodes[row].length; column++) {
          nodes[row][column] =
              heightAt(
                  file.placement()
                      .placeOf(
                          box.x() - left + (long) column * step, box.y() - top + (long) row * step),
                  pixels);
        }
      }
    }
    return (x, y, stored) ->
        Math.abs(
                bands.physical(0, stored) * factor
                    - between(nodes, (x + left) / (double) step, (y + top) / (double) step))
            <= metres;
  }

  /** The geoid's height in metres; NaN where it has none. */
  private double heightAt(@Nullable LonLat place, OpenSource pixels) {
    if (place == null) {
      return Double.NaN;
    }
    Grid grid = (Grid) pixels.grid();
    double x = grid.x(LonLat.unwrap(place.lon(), grid.lon(grid.width() / 2.0))) - 0.5;
    double y = grid.y(place.lat()) - 0.5;
    double[][] corners = new double[2][2];
    double[][] value = new double[1][1];
    for (int corner = 0; corner < 4; corner++) {
      long column = (long) Math.floor(x) + corner % 2;
      long row = Math.max(0, Math.min(grid.height() - 1, (long) Math.floor(y) + corner / 2));
      column =
          grid.wraps()
              ? Math.floorMod(column, grid.width())
              : Math.max(0, Math.min(grid.width() - 1, column));
      pixels.read(new PixelBox(column, row, 1, 1), value, 0, 1);
      corners[corner / 2][corner % 2] = pixels.bands().physical(0, value[0][0]);
    }
    return between(corners, x - Math.floor(x), y - Math.floor(y))
        * (geoid == null ? 1 : geoid.vertical().heightPerUnit());
  }

  /** Interpolates bilinearly. A node without weight may be NaN. */
  private static double between(double[][] nodes, double x, double y) {
    double upper = between(nodes[(int) y], x);
    return y % 1 == 0 ? upper : upper + y % 1 * (between(nodes[(int) y + 1], x) - upper);
  }

  private static double between(double[] nodes, double x) {
    double left = nodes[(int) x];
    return x % 1 == 0 ? left : left + x % 1 * (nodes[(int) x + 1] - left);
  }
}
