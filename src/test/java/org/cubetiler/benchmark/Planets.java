package org.cubetiler.benchmark;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Lidar;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.testing.Tool;

/** The benchmarks' inputs, each made once from the sample. */
final class Planets {
  private interface Maker {
    void write(Path file) throws Exception;
  }

  private final Path folder;
  private final double[] sample;

  Planets(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder.resolve("input"));
    this.sample = Sources.pixels(Sources.open(Cli.SAMPLE))[0];
  }

  private Path once(String name, Maker maker) throws Exception {
    Path file = folder.resolve(name);
    if (!Files.exists(file)) {
      Path unfinished = folder.resolve("unfinished-" + name);
      Bench.remove(unfinished);
      maker.write(unfinished);
      Files.move(unfinished, file);
    }
    return file;
  }

  /** The sample enlarged bilinearly to this width, with seeded noise of ±6. */
  private double height(int x, int y, int width) {
    double column = (x + 0.5) * 2048 / width + 2047.5;
    double row = Math.max(0, Math.min(1022.999, (y + 0.5) * 2048 / width - 0.5));
    int left = ((int) row) * 2048 + ((int) column & 2047);
    int right = ((int) row) * 2048 + (((int) column + 1) & 2047);
    double across = column - (int) column;
    double upper = sample[left] + across * (sample[right] - sample[left]);
    double lower = sample[left + 2048] + across * (sample[right + 2048] - sample[left + 2048]);
    return upper
        + (row - (int) row) * (lower - upper)
        + new SplittableRandom((long) y * width + x).nextInt(-6, 7);
  }

  private double colour(int x, int y, int band, int width) {
    return Math.abs(height(x, y, width) * (0.2 + 0.1 * band)) % 510 / 2;
  }

  Path relief(int width) throws Exception {
    return once(
        "relief-" + width + ".tif",
        new TestTiff(width, width / 2, DataType.INT16, 1, (x, y, band) -> height(x, y, width))
                .tiles(512)
                .compressed(8, 2)
                .big(0)
            ::write);
  }

  /** The relief as a netCDF file. */
  Path netCdf(int width) throws Exception {
    return once(
        "relief-" + width + ".nc",
        file -> Tool.run("gdal_translate -q -of netCDF", relief(width), file));
  }

  /** The relief plus seeded noise from 0 to 1. */
  Path floats(int width) throws Exception {
    TestTiff.Pixels pixels =
        (x, y, band) ->
            Math.rint(height(x, y, width))
                + new SplittableRandom(~((long) y * width + x)).nextDouble();
    return once(
        "floats-" + width + ".tif",
        new TestTiff(width, width / 2, DataType.FLOAT32, 1, pixels)
                .tiles(512)
                .compressed(8, 3)
                .big(0)
            ::write);
  }

  /** The terrain in uncompressed rows, as GEBCO's grid is published. */
  Path rows(int width) throws Exception {
    return once(
            "rows-" + width,
            folder -> {
              Files.writeString(
                  Files.createDirectory(folder).resolve("grid.hdr"),
                  "ENVI\nsamples = "
                      + width
                      + "\nlines = "
                      + width / 2
                      + "\nbands = 1\ndata type = 2\ninterleave = bsq\nbyte order = 0\n");
              byte[] row = new byte[2 * width];
              try (OutputStream out = Files.newOutputStream(folder.resolve("grid.img"))) {
                for (int y = 0; y < width / 2; y++) {
                  for (int x = 0; x < width; x++) {
                    Samples.putShort(row, 2 * x, (int) Math.rint(height(x, y, width)));
                  }
                  out.write(row);
                }
              }
            })
        .resolve("grid.img");
  }

  /** A square of float32 heights, to be placed by the caller. */
  Path square(String name, int side, UnaryOperator<TestTiff> placed) throws Exception {
    return once(
        name + "-" + side + ".tif",
        placed
                .apply(
                    new TestTiff(
                        side, side, DataType.FLOAT32, 1, (x, y, band) -> height(x, y, 2 * side)))
                .tiles(512)
                .compressed(8, 3)
                .big(0)
            ::write);
  }

  /**
   * The sample of Colorado enlarged to a square of floats at 10 m in UTM, with 5 cm of seeded
   * noise.
   */
  Path dem(int side) throws Exception {
    return once(
        "dem-" + side + ".tif",
        file -> {
          Path floats = folder.resolve("colorado.vrt");
          Tool.run("gdal_translate -q -ot Float32", Exported.COLORADO, floats);
          Tool.run("gdal_translate -q -r cubic -outsize", side, side, floats, file);
          double[] smooth = Sources.pixels(Sources.open(file))[0];
          Random random = new Random(side);
          Arrays.setAll(smooth, i -> smooth[i] + 0.05 * random.nextGaussian());
          new TestTiff(side, side, DataType.FLOAT32, 1, (x, y, band) -> smooth[y * side + x])
              .projected(32613, 440_000, 4_170_960, 10)
              .tiles(512)
              .compressed(8, 3)
              .write(file);
        });
  }

  /** The same heights as {@code dem(8192)}, in 32 × 32 files. */
  Path demInFiles() throws Exception {
    return once(
        "dem-in-files",
        parts -> {
          double[] heights = Sources.pixels(Sources.open(dem(8192)))[0];
          for (int file = 0; file < 1024; file++) {
            writePart(heights, file, 0, Files.createDirectories(parts));
          }
        });
  }

  /** Writes one of the 1,024 files of {@link #demInFiles}, higher by {@code lift}. */
  static void writePart(double[] heights, int file, double lift, Path folder) throws IOException {
    int left = file % 32 * 256;
    int top = file / 32 * 256;
    new TestTiff(
            256,
            256,
            DataType.FLOAT32,
            1,
            (x, y, band) -> heights[(top + y) * 8192 + left + x] + lift)
        .projected(32613, 440_000 + 10.0 * left, 4_170_960 - 10.0 * top, 10)
        .compressed(8, 3)
        .write(folder.resolve(file + ".tif"));
  }

  /** About so many files of 32² floats at 2.5 m, in four UTM zones. */
  Lidar lidar(int files) throws Exception {
    int across = (int) Math.round(Math.sqrt(files / 4.0));
    Function<Path, Lidar> in = parts -> new Lidar(parts, 32, 2.5, DataType.FLOAT32);
    return in.apply(once("lidar-" + files, parts -> in.apply(parts).fill(4, across)));
  }

  Path image(int width) throws Exception {
    return once(
        "image-" + width + ".tif",
        new TestTiff(width, width / 2, DataType.UINT8, 3, (x, y, band) -> colour(x, y, band, width))
                .colour()
                .tiles(512)
                .compressed(8, 2)
                .big(0)
            ::write);
  }

  /** A sky of linear floats with a small sun. */
  Path sky(int width) throws Exception {
    return once(
        "sky-" + width + ".tif",
        new TestTiff(
                    width,
                    width / 2,
                    DataType.FLOAT32,
                    3,
                    (x, y, band) ->
                        Math.hypot(x - 0.6 * width, y - 0.2 * width) < 3
                            ? 50_000
                            : colour(x, y, band, width) / 255)
                .colour()
                .tiles(512)
                .compressed(8, 3)
            ::write);
  }

  /** The whole Earth at one arc-second, with only its first 1024 rows present. */
  Path polarCap() throws Exception {
    int width = 1_296_000;
    TestTiff tiff =
        new TestTiff(width, width / 2, DataType.INT16, 1, (x, y, band) -> height(x, 40 * y, width));
    return once(
        "cap.tif",
        tiff.tiles(512).compressed(8, 2).big(0).nodata("-32768").sparse(tile -> tile >= 2 * 2532)
            ::write);
  }

  Path blueMarbleSizedJpeg() throws Exception {
    Path image = image(16384);
    return once(
        "21600.jpg",
        file ->
            Tool.run(
                "gdal_translate -q --config GDAL_PAM_ENABLED NO -of JPEG -srcwin 4096 0 8192 8192"
                    + " -outsize 21600 21600",
                image,
                file));
  }

  /** 30,000 files of a degree, with half as many columns beyond 50° north. */
  Path mosaic() throws Exception {
    return once(
        "mosaic",
        parts -> {
          Files.createDirectory(parts);
          for (int part = 0; part < 30_000; part++) {
            int west = part % 300;
            int row = part / 300;
            int columns = row < 20 ? 45 : 90;
            new TestTiff(
                    columns,
                    90,
                    DataType.FLOAT32,
                    1,
                    (x, y, band) ->
                        height(west * 90 + x * 90 / columns, (20 + row) * 90 + y, 32400))
                .at(west - 180, 70 - row, 1.0 / columns, 1 / 90.0)
                .tiles(96)
                .compressed(8, 1)
                .write(parts.resolve(part + ".tif"));
          }
        });
  }
}
