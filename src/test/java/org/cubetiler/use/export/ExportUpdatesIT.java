package org.cubetiler.use.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Driver;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.OnS3;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A job whose exports lie on an S3 server. */
@Tag("interop")
class ExportUpdatesIT extends OnS3 {
  @Test
  void itsExportsFollowTheLayersAndARerunMakesFewRequests() throws IOException {
    ChangingPlanet planet = new ChangingPlanet(scratch.resolve("followed"), 2);
    Path www = server.newBucket().resolve("www");
    Cli.succeed("build --job", planet.job(server.uri(www)), server.options());
    for (int step = 0; step < 4; step++) {
      planet.change(step);
      planet.assertUpdates(
          www,
          server.uri(www),
          server.options() + (step == 2 ? " --master local[2]" : ""),
          Set.of());
    }
    try (LoopbackProxy proxy = new LoopbackProxy(server.port, 0)) {
      // No Spark could start with this master.
      Cli.succeed(
          "build --master none --job", planet.job(server.uri(www)), server.options(proxy.port()));
      assertThat(proxy.requests(".*")).hasSizeLessThan(150);
      assertThat(proxy.requests("(PUT|POST|DELETE) .*")).isEmpty();
    }
  }

  /**
   * Each run is killed at a step of another export, and every second one is followed by another
   * change.
   */
  @Test
  void aJobThatIsKilledAgainAndAgainEndsWithFreshExports() throws Exception {
    ChangingPlanet planet = new ChangingPlanet(scratch.resolve("killed"), 6);
    Path www = server.newBucket().resolve("www");
    Cli.succeed("build --job", planet.job(server.uri(www)), server.options());
    List<String> fatal =
        List.of(
            "PUT .*/map/\\d.*",
            "PUT .*/map.pmtiles[ ?].*",
            "PUT .*/terrain/layer.json.*",
            "POST .*delete.*",
            "PUT .*\\.glb.*");
    for (int kill = 0; kill < fatal.size(); kill++) {
      if (kill % 2 == 0) {
        planet.change(2);
      }
      String line = fatal.get(kill);
      CountDownLatch reached = new CountDownLatch(1);
      try (LoopbackProxy proxy =
              new LoopbackProxy(
                  server.port,
                  request -> {
                    if (reached.getCount() == 0) {
                      return LoopbackProxy.Fate.DROPPED;
                    }
                    if (request.line().matches(line)) {
                      reached.countDown();
                    }
                    return LoopbackProxy.Fate.PASSED;
                  });
          Driver driver =
              new Driver(
                  scratch,
                  "build --job",
                  planet.job(server.uri(www)),
                  server.options(proxy.port()))) {
        assertThat(reached.await(2, TimeUnit.MINUTES)).as(line + driver.output()).isTrue();
      }
    }
    Cli.succeed("build --job", planet.job(server.uri(www)), server.options());
    assertThat(Exported.contents(www)).isEqualTo(planet.freshExports());
  }
}
