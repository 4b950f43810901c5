package org.cubetiler.tiling.stage;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A rerun must notice whatever changes the meaning of a file, also if the file stays as it is. */
class ChangedMeaningTest {
  @TempDir Path scratch;

  private Path survey(String name, double west) throws IOException {
    return new TestTiff(32, 32, DataType.FLOAT32, 2, (x, y, band) -> 100 * band + 3.3 * x + 1.7 * y)
        .at(west, 54, 0.25, 0.25)
        .write(scratch.resolve(name));
  }

  private Path geoid() throws IOException {
    return TestTiff.globe(64, DataType.FLOAT32, (lon, lat) -> 40 + lat / 3)
        .write(scratch.resolve("geoid.tif"));
  }

  private Path vrt(String system, String inBand) throws IOException {
    return Files.writeString(
        scratch.resolve("a.vrt"),
        """
        <VRTDataset rasterXSize="32" rasterYSize="32"><SRS>%s</SRS>
          <GeoTransform>0, 0.25, 0, 54, 0, -0.25</GeoTransform>
          <VRTRasterBand dataType="Float32" band="1">%s<SimpleSource>
            <SourceFilename relativeToVRT="1">a.tif</SourceFilename><SourceBand>1</SourceBand>
            <SrcRect xOff="0" yOff="0" xSize="32" ySize="32"/>
            <DstRect xOff="0" yOff="0" xSize="32" ySize="32"/>
          </SimpleSource></VRTRasterBand>
        </VRTDataset>\
        """
            .formatted(system, inBand));
  }

  private void sideFile(String raster, String system, String inBand) throws IOException {
    Files.writeString(
        scratch.resolve(raster + ".aux.xml"),
        "<PAMDataset>%s<PAMRasterBand band=\"1\">%s</PAMRasterBand></PAMDataset>"
            .formatted(system.isEmpty() ? "" : "<SRS>" + system + "</SRS>", inBand));
  }

  private Path output() {
    return scratch.resolve("out");
  }

  private Cli build(String arguments) {
    return Cli.run("build --tile-size 16", arguments, "--output", output());
  }

  private void assertRerunChangesToTheFullBuild(String arguments) throws IOException {
    Map<String, String> before = Built.contents(output());
    Map<String, String> full =
        Built.contents(Cli.build(arguments, scratch, "--tile-size 16").folder);
    assertThat(build(arguments).code()).isZero();
    assertThat(Built.contents(output())).isNotEqualTo(before).isEqualTo(full);
  }

  @Test
  void aVrtChangesItsVerticalDatum() throws IOException {
    survey("a.tif", 0);
    String arguments = vrt("EPSG:4326+5773", "") + " --heights ellipsoid";
    build(arguments);
    vrt("EPSG:4979", "");
    assertRerunChangesToTheFullBuild(arguments);
  }

  @Test
  void aSideFileGivesADatum() throws IOException {
    String arguments = survey("a.tif", 0) + " --band 1 --heights ellipsoid";
    build(arguments);
    sideFile("a.tif", "EPSG:4979", "");
    assertRerunChangesToTheFullBuild(arguments);
  }

  @Test
  void aSideFileGivesTheGeoidAUnit() throws IOException {
    String arguments = survey("a.tif", 0) + " --band 1 --heights ellipsoid --geoid " + geoid();
    build(arguments);
    sideFile("geoid.tif", "", "<UnitType>ft</UnitType>");
    assertRerunChangesToTheFullBuild(arguments);
  }

  @Test
  void aUnitChangesTheStepOfAnAutomaticPrecision() throws IOException {
    String arguments = survey("a.tif", 0) + " --band 1 --precision auto";
    build(arguments);
    sideFile("a.tif", "", "<UnitType>ft</UnitType>");
    assertRerunChangesToTheFullBuild(arguments);
  }

  @Test
  void verifyFindsTilesWithoutTheStepOfTheManifest() throws IOException {
    String arguments = survey("a.tif", 0) + " --band 1 --precision auto";
    sideFile("a.tif", "", "<UnitType>ft</UnitType>");
    Path inFeet = Cli.build(arguments, scratch, "--tile-size 16").folder;
    sideFile("a.tif", "", "<UnitType>m</UnitType>");
    build(arguments);
    Cli.succeed("verify", output());
    Files.write(
        output().resolve("pyramid.json"), Files.readAllBytes(inFeet.resolve("pyramid.json")));
    Cli verify = Cli.run("verify", output());
    assertThat(verify.code()).isEqualTo(1);
    assertThat(verify.out()).contains("no multiple of its level's precision, 2");
  }

  @Test
  void aSideFileThatSaysNothingNewChangesNothing() throws IOException {
    String arguments = survey("a.tif", 0) + " --band 1";
    build(arguments);
    sideFile("a.tif", "", "<Metadata><MDI key=\"STATISTICS_MEAN\">77</MDI></Metadata>");
    assertThat(build(arguments).out()).contains("up to date");
  }

  private static String any(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static String anySystem(Random random) {
    return any(
        random, "EPSG:4326", "EPSG:4979", "EPSG:4326+5773", "EPSG:4326+3855", "EPSG:4326+6360");
  }

  private static String anyBandElement(Random random) {
    return any(
        random,
        "",
        "<UnitType>ft</UnitType>",
        "<UnitType>m</UnitType>",
        "<UnitType>km</UnitType>",
        "<Scale>2</Scale>",
        "<Offset>9</Offset>",
        "<NoDataValue>0</NoDataValue>");
  }

  /** A globe, a VRT over it, and a file that a world file places on top. */
  private final class Stack {
    final Random random;
    final Map<String, String> buildKeys =
        new TreeMap<>(Map.of("heights", "ellipsoid", "precision", "auto", "data-type", "float32"));
    final List<Map<String, String>> layers =
        Stream.of("globe.tif", "a.vrt", "b.tif")
            .<Map<String, String>>map(file -> new TreeMap<>(Map.of("inputs", file, "band", "1")))
            .toList();

    Stack(long seed) throws IOException {
      random = new Random(seed);
      buildKeys.put("geoid", geoid().toString());
      survey("a.tif", 0);
      vrt("EPSG:4326", "");
      new TestTiff(32, 32, DataType.FLOAT32, 2, TestTiff.noise(90))
          .without(33550, 33922, 34735)
          .write(scratch.resolve("b.tif"));
      placeTop();
      tagGlobe();
    }

    void placeTop() throws IOException {
      Files.writeString(
          scratch.resolve("b.tfw"), "0.25 0 0 -0.25 " + any(random, "4", "5", "100") + " 52");
    }

    void tagGlobe() throws IOException {
      TestTiff.globe(128, DataType.FLOAT32, (lon, lat) -> 7 * lat + lon)
          .vertical(Integer.parseInt(any(random, "5773", "4979", "6360")))
          .write(scratch.resolve("globe.tif"));
    }

    /** Returns what it changed. */
    String changeOneThing() throws IOException {
      String what =
          any(
              random,
              "vrt",
              "globe.tif",
              "b.tif",
              "geoid.tif",
              "world file",
              "tag",
              "layer",
              "layer",
              "build");
      switch (what) {
        case "vrt" -> vrt(anySystem(random), anyBandElement(random));
        case "geoid.tif" ->
            sideFile(what, "", any(random, "", "<UnitType>ft</UnitType>", "<Scale>2</Scale>"));
        case "world file" -> placeTop();
        case "tag" -> tagGlobe();
        case "layer" ->
            toggle(
                layers.get(1 + random.nextInt(2)),
                "units=ft",
                "heights=ellipsoid",
                "nodata=0",
                "blend=90000",
                "resampling=cubic",
                "max-level=3",
                "credit=NOAA",
                "crs=EPSG:4979");
        case "build" ->
            toggle(buildKeys, "heights=geoid", "geoid=egm96", "units=km", "blend=50000");
        default -> sideFile(what, any(random, "", anySystem(random)), anyBandElement(random));
      }
      return what;
    }

    void toggle(Map<String, String> keys, String... choices) {
      String[] choice = any(random, choices).split("=", 2);
      if (choice[0].equals("heights") || !keys.remove(choice[0], choice[1])) {
        keys.put(choice[0], choice[1]);
      }
    }

    String arguments() throws IOException {
      Map<String, Object> job = new TreeMap<>(buildKeys);
      job.put("layers", layers);
      return "--job "
          + Files.writeString(
              scratch.resolve("job.yaml"), new ObjectMapper().writeValueAsString(job));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void afterAnyOneChangeTheRerunEqualsAFullBuild(long seed) throws IOException {
    Stack stack = new Stack(seed);
    assertThat(build(stack.arguments()).code()).isZero();
    Set<Map<String, String>> pyramids = new HashSet<>();
    for (int step = 0; step < 16; step++) {
      String what = stack.changeOneThing();
      Cli rerun = build(stack.arguments());
      Map<String, String> full =
          Built.contents(Cli.build(stack.arguments(), scratch, "--tile-size 16").folder);
      assertThat(rerun.code()).as(rerun.err()).isZero();
      assertThat(Built.contents(output())).as("step %d changed %s", step, what).isEqualTo(full);
      pyramids.add(full);
    }
    assertThat(pyramids).hasSizeGreaterThan(8);
  }
}
