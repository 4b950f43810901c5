package org.cubetiler.use.export.texture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Normals, against those of surfaces that are known exactly. */
class NormalsTest {
  @TempDir static Path folder;
  private static Path waves;

  /** Waves with slopes of up to 30°, in radii. */
  private static double wave(double[] xyz) {
    return 0.05 * Math.sin(7 * xyz[0] + 1) * Math.cos(6 * xyz[1] + 2)
        + 0.04 * Math.sin(8 * xyz[2] + 3 * xyz[1]);
  }

  private static Path write(String name, double radius) throws IOException {
    return TestTiff.globe(
            2048, DataType.FLOAT32, (lon, lat) -> radius * wave(new LonLat(lon, lat).direction()))
        .write(folder.resolve(name));
  }

  @BeforeAll
  static void writeWaves() throws IOException {
    waves = write("waves.tif", Body.EARTH.equatorialRadius());
  }

  private static double[] unit(double... xyz) {
    return Arrays.stream(xyz)
        .map(part -> part / Math.sqrt(xyz[0] * xyz[0] + xyz[1] * xyz[1] + xyz[2] * xyz[2]))
        .toArray();
  }

  private static double[] cross(double[] a, double[] b) {
    return unit(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);
  }

  /** The point of the surface at a geodetic direction. */
  private static double[] point(Body body, double[] up) {
    double a = body.equatorialRadius();
    double flatness = Math.pow(body.polarRadius() / a, 2);
    double normal = a / Math.sqrt(1 - (1 - flatness) * up[1] * up[1]);
    double height = a * wave(up);
    return new double[] {
      (normal + height) * up[0], (normal * flatness + height) * up[1], (normal + height) * up[2]
    };
  }

  private static double[] exactNormal(Body body, double[] up) {
    double[] first = cross(up, new double[] {0.3, 0.5, 0.81});
    double[][] tangents =
        Stream.of(first, cross(up, first))
            .map(
                way -> {
                  double[] ahead =
                      point(
                          body,
                          unit(
                              up[0] + 1e-6 * way[0], up[1] + 1e-6 * way[1], up[2] + 1e-6 * way[2]));
                  double[] here = point(body, up);
                  return new double[] {ahead[0] - here[0], ahead[1] - here[1], ahead[2] - here[2]};
                })
            .toArray(double[][]::new);
    return cross(tangents[0], tangents[1]);
  }

  private static double degrees(double[] a, double[] b) {
    return LonLat.of(a).degreesTo(LonLat.of(b));
  }

  private static double worst(Built built, KtxFile file, int mip, Body body) {
    return file.texels(mip).parallelStream()
        .mapToDouble(
            texel -> {
              double[] normal =
                  Arrays.stream(file.values(texel))
                      .map(value -> file.vulkanFormat == 97 ? value : value / 255 * 2 - 1)
                      .toArray();
              return degrees(
                  normal,
                  exactNormal(
                      body,
                      built.centre(built.settings.maxLevel() - mip, texel.cell()).direction()));
            })
        .max()
        .orElseThrow();
  }

  static List<String> methods() {
    return Method.names();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void everyTexelOfEveryMethodIsWithinAFifthOfADegree(String method) throws IOException {
    Built built =
        Cli.build(
            waves, folder, "--tile-size 128 --max-level 1 --solid-angles tiles --method " + method);
    double worst = worst(built, KtxFile.of(built, "--normals --format f16"), 0, Body.EARTH);
    System.out.printf(Locale.ROOT, "normals of %s: %.3f°%n", method, worst);
    assertThat(worst).isLessThan(0.2);
  }

  @Test
  void eightBitsAddOnlyTheirRoundingAndAreNotSrgb() throws IOException {
    Built built = Cli.build(waves, folder, "--tile-size 64 --max-level 0");
    KtxFile bytes = KtxFile.of(built, "--normals");
    KtxFile floats = KtxFile.of(built, "--normals --format f16");
    assertThat(List.of(bytes.vulkanFormat, bytes.srgb)).containsExactly(37, false);
    for (KtxFile.Texel texel : bytes.texels(0)) {
      assertThat(bytes.values(texel))
          .containsExactly(
              Arrays.stream(floats.values(texel)).map(value -> 255 * (value / 2 + 0.5)).toArray(),
              within(0.54));
    }
  }

  @Test
  void slopesFollowTheBodyAndTheUnit() throws IOException {
    Body moon = Body.parse("moon");
    Path depthsInFeet = write("feet.tif", -moon.equatorialRadius() / 0.3048);
    Built built =
        Cli.build(
            depthsInFeet,
            folder,
            "--body moon --units ft --positive down --tile-size 256 --max-level 0");
    assertThat(worst(built, KtxFile.of(built, "--normals --format f16"), 0, moon)).isLessThan(0.2);
  }

  @Test
  void aMipHasTheNormalsOfItsOwnLevelsHeights() throws IOException {
    Built built = Cli.build(Cli.SAMPLE, folder, "--tile-size 16 --max-level 2");
    KtxFile all = KtxFile.of(built, "--normals --format f16");
    KtxFile coarse = KtxFile.of(built, "--normals --format f16 --level 1");
    for (int mip = 0; mip < coarse.mips(); mip++) {
      assertThat(all.texels(mip + 1).stream().map(all::values).toArray())
          .isEqualTo(coarse.texels(mip).stream().map(coarse::values).toArray());
    }
  }

  @Test
  void levelGroundHasTheEllipsoidsNormalOnEveryMipAndBesideGaps() throws IOException {
    Built built =
        Cli.build(
            TestTiff.globe(
                    128,
                    DataType.FLOAT32,
                    (lon, lat) -> Math.sin(lon / 9) * Math.sin(lat / 7) > 0.5 ? Double.NaN : 2000)
                .nodata("nan"),
            folder,
            "--tile-size 18 --max-level 1 --method standard");
    KtxFile file = KtxFile.of(built, "--normals --format f16");
    KtxFile mirrored = KtxFile.of(built, "--normals --format f16 --mirror");
    for (int mip = 0; mip < file.mips(); mip++) {
      for (KtxFile.Texel texel : file.texels(mip)) {
        assertThat(Arrays.copyOf(file.values(texel), 3))
            .containsExactly(texel.direction(), within(5e-4));
        assertThat(Arrays.copyOf(mirrored.values(texel), 3))
            .containsExactly(texel.direction(), within(5e-4));
      }
    }
    file.texels(0)
        .forEach(
            texel ->
                assertThat(file.value(texel, 3))
                    .isEqualTo(Double.isNaN(built.value(1, texel.cell(), 0)) ? 0 : 1));
  }

  @Test
  void aSlopeGoesOnToTheEdgeOfTheData() throws IOException {
    // The ground rises by 1 in 10 towards the east, along the equator.
    Built built =
        Cli.build(
            new TestTiff(
                    200,
                    100,
                    DataType.FLOAT32,
                    1,
                    (x, y, band) ->
                        (x - 100) * Math.toRadians(0.01) * Body.EARTH.equatorialRadius() / 10)
                .at(44, 0.5, 0.01, 0.01),
            folder,
            "--tile-size 256 --max-level 1 --resampling average");
    KtxFile file = KtxFile.of(built, "--normals --format f16");
    List<KtxFile.Texel> valid =
        file.texels(0).stream().filter(texel -> file.value(texel, 3) == 1).toList();
    assertThat(valid.stream().map(KtxFile.Texel::face).distinct()).hasSize(2);
    for (KtxFile.Texel texel : valid) {
      // A texel that is partly covered holds the mean of that part, and so halves a slope at worst.
      assertThat(built.centre(1, texel.cell()).lon() - LonLat.of(file.values(texel)).lon())
          .isBetween(2.8, 5.8);
    }
  }
}
