package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Planet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A power cut can leave any file empty or wrong, whatever was written after it. */
class PowerCutTest {
  @TempDir Path scratch;

  private Planet planet;
  private Path output;
  private String options;
  private Map<String, String> whole;

  private void buildAndStop(String layout) throws IOException {
    planet = new Planet(scratch, 16, DataType.INT16, null);
    options = "--tile-size 16 --max-level 2 --layout " + layout;
    output = Cli.build(planet.folder, scratch, options).folder;
    whole = Built.contents(output);
    Files.delete(output.resolve("pyramid.json"));
    Files.writeString(output.resolve("_state/unfinished"), "");
  }

  private void assertMendedBy(String flag) throws IOException {
    Cli.succeed("build", planet.folder, "--output", output, options, flag);
    assertThat(Built.contents(output)).isEqualTo(whole);
  }

  private Path first(String pattern) throws IOException {
    return output.resolve(
        Bytes.identities(output).keySet().stream()
            .sorted()
            .filter(path -> path.matches(pattern))
            .findFirst()
            .orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({"px/2/1/3,--repair", "ny/0/0/0,--repair", "ny/0/0/0,--overwrite", "px/2/1/3,''"})
  void anEmptyTileOfAnUnfinishedRunIsWrittenAgain(String tile, String flag) throws IOException {
    buildAndStop("files");
    Files.write(output.resolve("tiles/" + tile + ".tif"), new byte[0]);
    assertMendedBy(flag);
  }

  @ParameterizedTest
  @CsvSource({
    "files,tiles/px/2/.*,--repair",
    "files,tiles/px/1/.*,--overwrite",
    "files,tiles/px/2/.*,''",
    "files,index/.*,--repair",
    "files,_state/blocks/px-1.*rows,--repair",
    "packed,archives/px/1/.*,--repair",
    "packed,solid-angles.*,--repair"
  })
  void soIsAFileWithAWrongByte(String layout, String file, String flag) throws IOException {
    buildAndStop(layout);
    Bytes.flip(first(file), 130);
    assertMendedBy(flag);
  }

  @Test
  void onlyTheDamagedBlockIsComputedAgain() throws IOException {
    buildAndStop("files");
    Bytes.flip(first("tiles/px/2/.*"), 300);
    Path report = scratch.resolve("report.json");
    assertMendedBy("--repair --report " + report);
    JsonNode json = new ObjectMapper().readTree(report.toFile());
    assertThat(
            Stream.of("/blocks/computed", "/tiles/written", "/faultsRepaired")
                .map(key -> json.at(key).asInt()))
        .containsExactly(1, 1, 1);
  }

  @Test
  void anEmptyManifestAndAHalfPreviewAreRepaired() throws IOException {
    buildAndStop("files");
    Files.writeString(output.resolve("pyramid.json"), "");
    Cli.run("build", planet.folder, "--output", output, options)
        .assertRefused("pyramid.json", "--repair");
    assertMendedBy("--repair");

    Files.write(output.resolve("preview.png"), new byte[99]);
    assertThat(Cli.run("verify", output).out()).contains("preview.png");
    assertMendedBy("--repair");

    Files.writeString(output.resolve("pyramid.json"), "{\"formatVersion\": 99}");
    Cli.run("build", planet.folder, "--output", output, options, "--repair")
        .assertRefused("upgrade");
  }
}
