package org.cubetiler.base.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Planet;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rounded heights, and the WebP formats. */
class PrecisionTest {
  @TempDir Path scratch;

  /** A coast: heights within a few metres of 0, and a gap. */
  private Path coast() throws IOException {
    return TestTiff.globe(
            128,
            DataType.FLOAT32,
            (lon, lat) -> lat > 70 ? -9999 : 3 * Math.sin(lon / 9) * Math.cos(lat / 7))
        .nodata("-9999")
        .write(scratch.resolve("coast.tif"));
  }

  @ParameterizedTest
  @CsvSource({
    "tiff,0.25,0",
    "tiff,0.3,1e-6",
    "terrarium,1,0",
    "terrarium-webp,0.1,0.004",
    "terrain-rgb,0.5,1e-9",
    "terrain-rgb-webp,0.25,0.0501"
  })
  void noValueMovesByMoreThanHalfAStepButToStayBelowZero(
      String format, double step, double offMultiple) throws IOException {
    Built exact = Cli.build(coast(), scratch, "--tile-size 16 --data-type float32");
    Built rounded =
        Cli.build(
            coast(),
            scratch,
            "--tile-size 16 --border 1 --format " + format + " --precision " + step);

    for (int level = 0; level <= 1; level++) {
      int current = level;
      exact.forEachTexel(
          level,
          (texel, values) -> {
            double value = rounded.value(current, texel, 0);
            assertThat(Double.isNaN(value)).isEqualTo(Double.isNaN(values[0]));
            if (!Double.isNaN(value)) {
              assertThat(value < 0).isEqualTo(values[0] < 0);
              assertThat(value)
                  .isCloseTo(
                      values[0],
                      within(
                          (values[0] < 0 && values[0] > -step / 2 ? step + offMultiple : step / 2)
                              + 1e-6));
              assertThat(Math.IEEEremainder(value, step)).isCloseTo(0, within(offMultiple));
            }
          });
    }
    assertThat(rounded.manifest.get("formatVersion").asInt()).isEqualTo(2);
    assertThat(rounded.manifest.get("depth").asText()).isEqualTo("uniform");
    assertThat(rounded.manifest.at("/levels/1/min/0").asDouble())
        .isEqualTo(rounded.distinct(0).first());
    assertThat(Cli.succeed("verify", rounded.folder).out()).contains("is sound");
  }

  @ParameterizedTest
  @CsvSource({"m,1", "ft,0.3048"})
  void autoFollowsEachLevelsTexels(String unit, double metres) throws IOException {
    TestTiff site =
        Sites.survey(Sites.DATELINE, 40, 2 * Sites.METRE).vertical(unit.equals("ft") ? 8228 : 5703);
    Built built =
        Cli.build(
            site, scratch, "--tile-size 16 --body earth --precision auto --solid-angles tiles");

    for (JsonNode level : built.manifest.get("levels")) {
      double most =
          Math.min(1, built.settings.groundResolution(level.get("level").asInt()) / 32) / metres;
      double step = level.get("precision").asDouble();
      assertThat(step)
          .isLessThanOrEqualTo(most)
          .isGreaterThan(most / 2)
          .isEqualTo(Math.scalb(1.0, Math.getExponent(step)));
      built.forEachTexel(
          level.get("level").asInt(),
          (texel, values) -> assertThat(values[0] % step > 0).isFalse());
    }
    assertThat(built.distinct(0)).anyMatch(value -> value % 0.5 > 0);
  }

  @Test
  void coloradoIsSmall() throws IOException {
    long[] bytes = new long[3];
    List<String> formats =
        List.of("terrarium", "terrarium --precision 1", "terrarium-webp --precision 1");
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] =
          Exported.bytes(
              Cli.build(
                      Exported.COLORADO, scratch, "--solid-angles tiles --format " + formats.get(i))
                  .folder
                  .resolve("tiles"));
    }

    assertThat((double) bytes[1] / bytes[0]).isLessThanOrEqualTo(0.45);
    assertThat((double) bytes[2] / bytes[1]).isLessThanOrEqualTo(0.8);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4})
  void lossyWebpKeepsColoursAndGaps(int bands) throws IOException {
    TestTiff image =
        new TestTiff(64, 24, DataType.UINT8, bands, (x, y, band) -> 200 - 40 * band)
            .at(-180, 90, 5.625, 5.625);
    Built built =
        Cli.build(
            bands > 1 ? image.colour() : image,
            scratch,
            "--tile-size 16 --format webp --layout files");

    for (int band = 0; band < bands; band++) {
      assertThat(built.sample(0, 20).get(band))
          .isCloseTo(200 - 40.0 * band, within(band == 3 ? 0.0 : 2.0));
    }
    assertThat(built.sample(0, -44.9).get(0)).isNotNaN();
    assertThat(built.sample(0, -80).get(bands - 1)).isIn(Double.NaN, 0.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"jpeg", "webp"})
  void aLowerQualityIsSmallerAndIsASetting(String format) throws IOException {
    Path image =
        new TestTiff(128, 64, DataType.UINT8, 3, TestTiff.noise(255))
            .colour()
            .write(scratch.resolve("a.tif"));
    String options = "--tile-size 32 --format " + format;
    Built usual = Cli.build(image, scratch, options);
    Built low = Cli.build(image, scratch, options + " --quality 30");

    assertThat(Exported.bytes(low.folder.resolve("tiles")))
        .isLessThan(Exported.bytes(usual.folder.resolve("tiles")) * 3 / 4);
    assertThat(Cli.succeed("build", image, "--output", usual.folder, options, "--quality 90").out())
        .contains("up to date");
    Cli.run("build", image, "--output", usual.folder, options, "--quality 30")
        .assertRefused("quality 90, not 30");
  }

  @ParameterizedTest
  @ValueSource(strings = {"files", "packed"})
  void anUpdateEqualsABuildAndEveryReaderReadsIt(String layout) throws IOException {
    Planet planet = new Planet(scratch, 16, DataType.FLOAT32, null);
    String options =
        "--tile-size 16 --body earth --format terrarium-webp --retention 0 --layout "
            + layout
            + " --precision ";
    Built updated = Cli.build(planet.folder, scratch, options + 4);
    planet.write(9, 1);
    Cli.succeed("build", planet.folder, "--output", updated.folder, options + 4);

    assertThat(Built.contents(updated.folder))
        .isEqualTo(Built.contents(Cli.build(planet.folder, scratch, options + 4).folder));
    Cli.run("build", planet.folder, "--output", updated.folder, options + 2)
        .assertRefused("precision 4.0, not 2.0");
    assertThat(updated.sample(10, 10).get(0) % 4).isZero();
    for (String form : List.of("equirect", "faces", "ktx2", "3d-tiles", "xyz")) {
      assertThat(Exported.bytes(Exported.of(updated, form))).as(form).isGreaterThan(2000);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "FLOAT32,1,--precision 0,above 0", "FLOAT32,1,--precision=-1,above 0",
        "FLOAT32,1,--precision nan,above 0",
    "FLOAT32,1,--precision 1 --resampling mode,classes", "FLOAT32,3,--precision 1,colour",
        "INT16,1,--precision 2,--data-type float32",
    "UINT8,3,--quality 80,jpeg and webp", "UINT8,3,--format webp --quality 101,1 to 100",
        "FLOAT32,1,--format webp,uint8"
  })
  void whatMakesNoSenseIsRefusedBeforeAnythingIsWritten(
      DataType type, int bands, String options, String hint) throws IOException {
    TestTiff source = new TestTiff(64, 32, type, bands, TestTiff.noise(99));

    Cli.run(
            "build",
            (bands > 1 ? source.colour() : source).write(scratch.resolve("a.tif")),
            "--output",
            scratch.resolve("out"),
            options)
        .assertRefused(hint);

    assertThat(scratch.resolve("out")).doesNotExist();
  }
}
