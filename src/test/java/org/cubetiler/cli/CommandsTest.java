package org.cubetiler.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
  @TempDir static Path scratch;
  static Path earth;
  static Cli build;

  @BeforeAll
  static void buildTheEarth() {
    earth = scratch.resolve("earth");
    build = Cli.succeed("build --job jobs/earth.yaml --output", earth);
  }

  @Test
  void buildClosesWithASummaryAndKeepsProgressApart() {
    assertThat(build.out()).contains("Built 126 tiles", "-2388.3").doesNotContain("done in");
    assertThat(build.err()).contains("tiles   done in");
  }

  @Test
  void theManifestHasTheDocumentedKeys() throws IOException {
    JsonNode manifest = Cli.succeed("info --json", earth).json();
    assertThat(manifest).isEqualTo(new Built(earth).manifest);
    assertThat(manifest.fieldNames())
        .toIterable()
        .contains(
            "formatVersion method tileSize border maxLevel bands dataType nodata scale offset format layout body latitude index solidAngles"
                .split(" "));
    assertThat(manifest.at("/levels/2").fieldNames())
        .toIterable()
        .contains("level", "tiles", "coveredSolidAngle", "min", "max", "mean", "integral");
    assertThat(manifest.get("latitude").asText()).isEqualTo("geodetic");
  }

  @Test
  void infoDescribesAPyramidOrAnInput() {
    assertThat(Cli.succeed("info", earth).out()).contains("algebraic", "128 × 128", "18 km");
    assertThat(Cli.succeed("info", Cli.SAMPLE).out())
        .contains("2048 × 1024", "global", "int16", "earth");
  }

  @Test
  void sampleFindsTibetAndThePacific() throws IOException {
    assertThat(Double.parseDouble(Cli.succeed("sample", earth, "--lon 88 --lat 32").out()))
        .isBetween(4700.0, 5200.0);
    JsonNode ocean = Cli.succeed("sample", earth, "--lon -150 --lat -10 --level 0 --json").json();
    assertThat(ocean.at("/values/0").asDouble()).isBetween(-5500.0, -4000.0);
    assertThat(ocean.get("face").asText()).isEqualTo("nz");
    Cli.run("sample", earth, "--lon 0 --lat 91").assertRefused("--lat");
    Cli.run("sample", earth, "--lon 0 --lat 0 --level 3").assertRefused("--level", "0 to 2");
    Cli.run("sample", scratch, "--lon 0 --lat 0").assertRefused("not a pyramid");
  }

  @Test
  void sampleTellsAnEmptyTileFromALostOrDamagedOne() throws IOException {
    Built built =
        Cli.build(Cli.SAMPLE, scratch, "--tile-size 16 --max-level 0 --bounds=-20,-20,80,20");
    assertThat(Cli.succeed("sample", built.folder, "--lon 180 --lat 0").out())
        .isEqualToIgnoringNewLines("nodata");
    Files.delete(built.folder.resolve("tiles/px/0/0/0.tif"));
    Cli.run("sample", built.folder, "--lon 60 --lat 0")
        .assertRefused("px/0/0/0.tif", "no such file");
    Files.write(built.folder.resolve("tiles/pz/0/0/0.tif"), new byte[2000]);
    Cli.run("sample", built.folder, "--lon 0 --lat 0").assertRefused("pz/0/0/0.tif", "checksum");
  }

  @Test
  void aLaterFormatIsRefusedByName() throws IOException {
    Path later = Files.createDirectory(scratch.resolve("later"));
    Files.writeString(later.resolve("pyramid.json"), "{\"formatVersion\": 4}");
    Cli.run("info", later).assertRefused("formatVersion 4");
  }

  @Test
  void thePreviewIsTheUnfoldedCross() throws IOException {
    BufferedImage cross = ImageIO.read(earth.resolve("preview.png").toFile());
    assertThat(List.of(cross.getWidth(), cross.getHeight())).containsExactly(1024, 768);
    assertThat(cross.getRGB(10, 10) >>> 24).isZero();
    int atlantic = cross.getRGB(300, 330);
    int sahara = cross.getRGB(400, 320);
    assertThat(atlantic & 255).isGreaterThan(atlantic >> 16 & 255);
    assertThat(sahara & 255).isLessThan(sahara >> 16 & 255);
  }

  @Test
  void aDryRunPlansAndWritesNothing() {
    Path output = scratch.resolve("planned");
    assertThat(Cli.succeed("build --dry-run --max-level 10", Cli.SAMPLE, "--output", output).out())
        .contains("6,291,456", "17.6 m", "At most 8,388,606 tiles", "TB");
    assertThat(output).doesNotExist();
  }

  /** The sample's pixels are 19.6 km, and a face is 10,019 km wide. */
  @Test
  void aDryRunSaysWhenOneLevelLessWouldSuitTheSource() {
    String plan = "build --dry-run --output unused --max-level 2 --tile-size";
    assertThat(Cli.succeed(plan, 192, Cli.SAMPLE).out())
        .contains("1.6 times as fine", "--max-level 1", "saves 96 tiles");
    assertThat(Cli.succeed(plan, 128, Cli.SAMPLE).out()).doesNotContain("as fine");
  }

  @Test
  void helpExplainsEachOption() {
    assertThat(Cli.succeed("--help").out()).contains("build", "info", "sample", "Exit codes");
    assertThat(Cli.succeed("build --help").out())
        .contains("--tile-size", "smoothstep", "terrarium", "Examples");
  }

  @Test
  void progressIsABarOnATerminalAndLinesElsewhere() {
    for (boolean terminal : new boolean[] {true, false}) {
      StringWriter err = new StringWriter();
      try (ProgressPrinter progress = new ProgressPrinter(new PrintWriter(err), terminal)) {
        progress.stage("tiles", "tiles", () -> 0.5, () -> 1200);
        progress.print();
      }
      assertThat(err.toString()).contains("50%", "1,200 tiles", "/s", " left");
      assertThat(err.toString().contains("\r\033[Ktiles   [############------------]"))
          .isEqualTo(terminal);
    }
  }
}
