package org.cubetiler.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cubetiler.base.files.WebType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobExportsTest {
  @TempDir Path scratch;

  private String job(String exports) throws IOException {
    Path input = scratch.resolve("site.tif");
    if (!Files.exists(input)) {
      Sites.survey(new LonLat(20, 20), 32, 0.5).write(input);
    }
    return "build --job "
        + Files.writeString(
            scratch.resolve("job.yaml"),
            "inputs: site.tif\ntile-size: 16\nbody: earth\noutput: OUT/pyramid\nexports: EXPORTS\n"
                .replace("EXPORTS", exports)
                .replace("OUT", scratch.resolve("out").toString()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          [{as: xyz, output: OUT/a, colour: red}] | export 1: unknown key 'colour'
          [{as: xyz, output: OUT/a}, {as: zyx, output: OUT/b}] | line 5: export 2:
          [{as: xyz, output: OUT/a, output: OUT/b}] | given twice
          [{output: OUT/a}] | --as is missing
          [{as: xyz}] | --output is missing
          [xyz] | each export needs keys
          {as: xyz} | takes a list
          [{as: xyz, output: OUT/a, no-gzip: true}] | takes no --no-gzip
          [{as: faces, output: OUT/a, bounds: [0, 0, 30, 30]}] | takes no --bounds
          [{as: xyz, output: OUT/a, bounds: [100, 0, 110, 10]}] | hold no data
          [{as: xyz, output: OUT/a, level: 9}] | --level must be
          [{as: xyz, output: OUT/a, url: tiles.example.org/a}] | whole address
          [{as: xyz, output: OUT/a, url: 'https://example.org/{z}'}] | whole address
          [{as: xyz, output: OUT/a, url: 'javascript://example.org/a'}] | whole address
          [{as: xyz, output: OUT/a}, {as: cross, output: OUT/a/b.tif}] | overlaps
          [{as: xyz, output: OUT/pyramid/map}] | overlaps
          [{as: xyz, output: OUT}] | overlaps
          [{as: equirect, output: OUT/../site.tif}] | already there
          """)
  void aBadExportIsRefusedBeforeAnyWork(String exports, String hint) throws IOException {
    Cli.run(job(exports)).assertRefused(hint);
    assertThat(scratch.resolve("out")).doesNotExist();
  }

  @Test
  void ifAnExportFailsThePyramidStaysAndTheSameCommandGoesOn() throws IOException {
    String build =
        job(
                "[{as: quantized-mesh, no-gzip: yes, output: OUT/terrain}, {as: xyz, output:"
                    + " OUT/map, report: OUT/map.json}]")
            + " --report "
            + scratch.resolve("job.json");
    assertThat(Cli.succeed(build, "--dry-run").out()).contains("Then it would export as xyz");
    Path obstacle = Files.createDirectories(scratch.resolve("out/map/0/0/0.png"));

    assertThat(Cli.run(build).code()).isOne();
    JsonNode failed = new ObjectMapper().readTree(scratch.resolve("job.json").toFile());
    assertThat(failed.get("status").asText()).isEqualTo("failed");
    assertThat(failed.at("/exports/0/written").toString()).contains("layer.json");
    Cli.succeed("verify", scratch.resolve("out/pyramid"));
    Files.delete(obstacle);

    assertThat(Cli.succeed(build).out())
        .contains("pyramid is up to date", "terrain is up to date", "must answer 404");
    assertThat(scratch.resolve("out/map.json")).content().contains("\"exported\"", "0/0/0.png");
    assertThat(
            WebType.of(
                    "0.terrain", Files.readAllBytes(scratch.resolve("out/terrain/0/0/0.terrain")))
                .orElseThrow()
                .contentEncoding())
        .isNull();
  }
}
