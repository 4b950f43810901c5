package org.cubetiler.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.DataType;

/**
 * Square surveys of small files, one in each of some UTM zones at 45° N, with a folder for each
 * row.
 *
 * @param side a file's pixels along an edge
 * @param metres a pixel's size
 */
public record Lidar(Path folder, int side, double metres, DataType type) {
  private static final int FIRST_ZONE = 32630;

  /** Writes {@code across}² files in each of so many zones. */
  public Lidar fill(int zones, int across) {
    IntStream.range(0, zones * across * across)
        .parallel()
        .forEach(file -> write(file / (across * across), file % across, file / across % across));
    return this;
  }

  /** Writes one file. A negative column or row lies beyond the survey, and is listed first. */
  public Path write(int zone, int column, int row) {
    TestTiff.Pixels heights =
        (x, y, band) -> Sites.heightAt((column * side + x) * metres, (row * side + y) * metres);
    try {
      return new TestTiff(side, side, type, 1, heights)
          .projected(
              FIRST_ZONE + zone,
              480_000.25 + column * side * metres,
              5_000_000.25 - row * side * metres,
              metres)
          .compressed(8, 3)
          .write(
              Files.createDirectories(folder.resolve(zone + "/" + row)).resolve(column + ".tif"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
