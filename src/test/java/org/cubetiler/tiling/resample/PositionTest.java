package org.cubetiler.tiling.resample;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelSource;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every texel shows the place that it should, to 0.01 source pixel. */
class PositionTest {
  @TempDir static Path scratch;
  static Path vectors;

  @BeforeAll
  static void writeUnitVectors() throws IOException {
    vectors =
        new TestTiff(
                512,
                256,
                DataType.FLOAT32,
                3,
                (x, y, band) -> unitVector(Grid.sphere(512, 256), x, y)[band])
            .write(scratch.resolve("vectors.tif"));
  }

  static double[] unitVector(Grid grid, long x, long y) {
    return new LonLat(grid.lon(x + 0.5), grid.lat(y + 0.5)).direction();
  }

  static double angle(double[] a, double[] b) {
    double cross =
        Math.hypot(
            Math.hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2]),
            a[0] * b[1] - a[1] * b[0]);
    return Math.atan2(cross, a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
  }

  static Stream<Arguments> cases() {
    return Stream.concat(Method.names().stream(), Stream.of("everitt:2", "smoothstep:1"))
        .flatMap(
            method -> Stream.of(Arguments.of(method, "auto"), Arguments.of(method, "bilinear")));
  }

  @ParameterizedTest
  @MethodSource("cases")
  @CsvSource({"algebraic,cubic", "qsc,cubic"})
  void aTiledRasterOfUnitVectorsPointsAtEachTexel(String method, String resampling)
      throws IOException {
    Built built =
        Cli.build(
            vectors,
            scratch,
            "--tile-size 64 --solid-angles tiles --method "
                + method
                + " --resampling "
                + resampling);
    int level = built.settings.maxLevel();
    List<Double> errors = new ArrayList<>();
    built.forEachTexel(
        level,
        (texel, values) -> errors.add(angle(values, built.centre(level, texel).direction())));
    assertThat(errors).hasSize(6 * 128 * 128);
    assertThat(Collections.max(errors) / Math.toRadians(360.0 / 512)).isLessThan(0.01);
  }

  /** Faces too large to build whole: at the pole, the antimeridian, a crease and at random. */
  @ParameterizedTest
  @MethodSource("cases")
  void holdsOnLargeFaces(String method, String resampling) {
    CubeGrid cube = new CubeGrid(Method.parse(method), 512);
    Random random = new Random(6);
    for (int level : new int[] {2, 6, 13}) {
      int side = (int) cube.texelsPerSide(level);
      Grid grid = Grid.sphere(4 * side, 2 * side);
      Bands bands = Bands.of(DataType.FLOAT64, 3);
      WarpSettings settings =
          new WarpSettings(
              cube,
              0,
              Resampling.valueOf(resampling.toUpperCase(Locale.ROOT)),
              bands,
              null,
              List.of(),
              List.of());
      Warper warper = new Warper(settings, new UnitVectors(grid, bands), level);
      int half = side / 2;
      List<TexelBox> boxes =
          new ArrayList<>(
              List.of(
                  new TexelBox(Face.NZ, level, half - 60, half - 60, 120, 120),
                  new TexelBox(Face.NY, level, 0, 0, 140, 140),
                  new TexelBox(
                      Face.PY,
                      level,
                      random.nextInt(half / 2),
                      random.nextInt(side - 140),
                      140,
                      140),
                  new TexelBox(
                      Face.PX,
                      level,
                      random.nextInt(side - 140),
                      random.nextInt(side - 140),
                      140,
                      140)));
      if (level < 13) {
        boxes.add(new TexelBox(Face.PY, level, half - 2, half - 1, 24, 12));
      }
      for (TexelBox box : boxes) {
        Texels texels = settings.newTexels(box);
        warper.fill(texels, part -> true);
        double worst = 0;
        for (int i = 0; i < box.area(); i++) {
          double[] shown = {texels.values[0][i], texels.values[1][i], texels.values[2][i]};
          int row = i / box.width();
          worst =
              Math.max(
                  worst,
                  angle(
                      shown,
                      cube.pointAt(
                              box.face(),
                              level,
                              box.column() + i % box.width() + 0.5,
                              box.row() + row + 0.5)
                          .direction()));
        }
        assertThat(worst / Math.toRadians(grid.lonStep())).as(box.toString()).isLessThan(0.01);
      }
    }
  }

  private record UnitVectors(Grid grid, Bands bands) implements PixelSource {
    @Override
    public boolean mayHaveData(PixelBox box) {
      return true;
    }

    @Override
    public void read(PixelBox box, double[][] planes, int offset, int stride) {
      double[] lons =
          IntStream.range(0, (int) box.width())
              .mapToDouble(x -> Math.toRadians(grid.lon(box.x() + x + 0.5)))
              .toArray();
      double[] sines = Arrays.stream(lons).map(Math::sin).toArray();
      double[] cosines = Arrays.stream(lons).map(Math::cos).toArray();
      for (int y = 0; y < box.height(); y++) {
        double lat = Math.toRadians(grid.lat(box.y() + y + 0.5));
        double cos = Math.cos(lat);
        double sin = Math.sin(lat);
        for (int x = 0; x < lons.length; x++) {
          planes[0][offset + y * stride + x] = cos * sines[x];
          planes[1][offset + y * stride + x] = sin;
          planes[2][offset + y * stride + x] = cos * cosines[x];
        }
      }
    }
  }
}
