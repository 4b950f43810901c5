package org.cubetiler.pyramid.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.OnS3;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("interop")
class TableCopiesIT extends OnS3 {
  @Test
  void theStoreCopiesTheSolidAnglesThatANewSiteLeavesAlone() throws Exception {
    Path sites = Files.createDirectory(scratch.resolve("sites"));
    Path globe =
        TestTiff.globe(128, DataType.INT16, (lon, lat) -> lat).write(scratch.resolve("globe.tif"));
    Path output = server.newBucket().resolve("out");
    Path report = scratch.resolve("report.json");
    String options = "--layer " + sites + " --tile-size 64 --layout packed --retention 0";
    List<Long> written = new ArrayList<>();
    for (int site = 0; site < 8; site++) {
      Sites.survey(new LonLat(41.0 * site - 170, 13.0 * site - 50), 32, 100 * Sites.METRE)
          .write(sites.resolve(site + ".tif"));
      if (site >= 6) {
        Cli.succeed(
            "build",
            globe,
            options,
            "--report",
            report,
            "--output",
            server.uri(output),
            server.options());
        written.add(new ObjectMapper().readTree(report.toFile()).at("/bytes/written").asLong());
      }
    }
    assertThat(written.get(1)).isLessThan(written.get(0) / 3);
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(globe, scratch, options).folder));
  }
}
