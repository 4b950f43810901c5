package org.cubetiler.use.export.texture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Irradiance, specular maps and harmonics, against sums over all texels. */
class LightFiltersTest {
  /** Near a corner of the cube, where the methods differ most. */
  private static final LonLat SUN = new LonLat(41, 32);

  @TempDir static Path folder;

  private static Built evening(String options) throws IOException {
    return Cli.build(SkySums.evening(512, SUN), folder, "--solid-angles tiles " + options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"standard --tile-size 64", "qsc --tile-size 64", "continuous --tile-size 34"})
  void bothFiltersAreNearASumOverAllTexels(String method) throws IOException {
    SkySums.assertFiltersOf(evening("--method " + method), 150);
  }

  @ParameterizedTest
  @CsvSource({"algebraic,128", "qsc,128", "nowell,256", "standard,128"})
  void aSunKeepsItsPowerAndItsPlace(String method, int side) throws IOException {
    Built built = evening("--tile-size 64 --method " + method);
    SkySums sums = new SkySums(built);
    KtxFile file = KtxFile.of(built, "--filter specular --width " + side);
    // The last two mips have too few texels to sum.
    for (int mip = 0; mip < file.mips() - 2; mip++) {
      double power =
          file.texels(mip).stream()
              .mapToDouble(texel -> file.value(texel, 0) * texel.steradians())
              .sum();
      assertThat(power / sums.integral(0, direction -> 1))
          .as("mip " + mip)
          .isCloseTo(1, within(mip == 0 ? 1e-3 : 1e-2));
    }
    for (int axis : List.of(0, 1, 2)) {
      double moment =
          file.texels(0).stream()
              .mapToDouble(
                  texel -> file.value(texel, 0) * texel.steradians() * texel.direction()[axis])
              .sum();
      assertThat(moment / sums.integral(0, direction -> direction[axis]))
          .isCloseTo(1, within(3e-3));
    }
  }

  @Test
  void theSharpestMipOfAPlainCubeIsThePyramidItself() throws IOException {
    Built built = evening("--tile-size 32 --max-level 0 --method standard");
    KtxFile file = KtxFile.of(built, "--filter specular");
    file.texels(0)
        .forEach(
            texel ->
                assertThat(file.value(texel, 1) / built.value(0, texel.cell(), 1))
                    .isCloseTo(1, within(5e-4)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"specular", "irradiance"})
  void aConstantSkyStaysConstant(String filter) throws IOException {
    // The grey code 188 is a light of 0.5029.
    KtxFile file =
        KtxFile.of(
            Cli.build(
                TestTiff.globe(128, DataType.UINT8, (lon, lat) -> 188),
                folder,
                "--tile-size 18 --max-level 2 --method qsc"),
            "--filter " + filter);
    assertThat(file.side).isEqualTo(filter.equals("specular") ? 64 : 32);
    IntStream.range(0, file.mips())
        .boxed()
        .flatMap(mip -> file.texels(mip).stream())
        .forEach(
            texel ->
                assertThat(file.values(texel))
                    .containsExactly(0.5029296875, 0.5029296875, 0.5029296875, 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--mirror"})
  void cesiumsSumOfTheHarmonicsIsTheIrradianceOfASmoothSky(String mirror) throws IOException {
    // Nine harmonics hold all of a sky of the second degree.
    TestTiff sky =
        new TestTiff(
                256,
                128,
                DataType.FLOAT32,
                3,
                (x, y, band) -> {
                  double[] d =
                      new LonLat((x + 0.5) * 360 / 256 - 180, 90 - (y + 0.5) * 180 / 128)
                          .direction();
                  return 6
                      + d[band]
                      + 0.5 * d[0]
                      + d[0] * d[1]
                      - 2 * d[1] * d[2]
                      + 3 * d[2] * d[0]
                      + (2 + band) * d[band] * d[band];
                })
            .colour();
    Path output = Files.createTempDirectory(folder, "harmonics").resolve("sky.ktx2");
    String printed =
        Cli.succeed(
                "export",
                Cli.build(sky, folder, "--tile-size 64").folder,
                "--as ktx2 --filter irradiance --output",
                output,
                mirror)
            .out();
    KtxFile file = new KtxFile(output);
    assertThat(printed)
        .contains("sphericalHarmonicCoefficients: " + file.keys.get("cubetiler.harmonics"));
    double[][] terms =
        new ObjectMapper().readValue(file.keys.get("cubetiler.harmonics"), double[][].class);
    for (KtxFile.Texel texel : file.texels(2)) {
      double[] d = texel.direction();
      double[] basis = {
        1,
        d[1],
        d[2],
        d[0],
        d[1] * d[0],
        d[1] * d[2],
        3 * d[2] * d[2] - 1,
        d[2] * d[0],
        d[0] * d[0] - d[1] * d[1]
      };
      for (int band : List.of(0, 1, 2)) {
        assertThat(
                IntStream.range(0, 9).mapToDouble(term -> terms[term][band] * basis[term]).sum()
                    / file.value(texel, band))
            .isCloseTo(1, within(1e-3));
      }
    }
  }
}
