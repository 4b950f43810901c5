package org.cubetiler.regrid;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Driver;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.OnS3;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Regridding as a real process, to S3. */
@Tag("interop")
class RegridIT extends OnS3 {
  @Test
  void aRunThatIsKilledWhileItJoinsLeavesNoFileAndTheNextLeavesNothingElse() throws Exception {
    Path bucket = server.newBucket();
    // The file has 57 MB, and so is uploaded in parts.
    String regrid =
        "regrid " + Cli.SAMPLE + " --grid C384 --statistics mean,variance,max --output ";
    String remote = regrid + server.uri(bucket.resolve("cube.nc")) + " ";
    CountDownLatch joining = new CountDownLatch(1);
    try (LoopbackProxy proxy =
            new LoopbackProxy(
                server.port,
                request -> {
                  if (request.line().matches("PUT .*/cube\\.nc\\?.*partNumber.*")) {
                    joining.countDown();
                  }
                  return LoopbackProxy.Fate.PASSED;
                });
        Driver driver = new Driver(scratch, remote + server.options(proxy.port()))) {
      assertThat(joining.await(5, TimeUnit.MINUTES)).as(driver.output()).isTrue();
    }
    assertThat(bucket.resolve("cube.nc")).doesNotExist();

    Cli.succeed(remote, server.options());
    Cli.succeed(regrid, scratch.resolve("cube.nc"));

    assertThat(bucket.resolve("cube.nc")).hasSameBinaryContentAs(scratch.resolve("cube.nc"));
    assertThat(bucket.resolve("cube.nc.partial"))
        .satisfiesAnyOf(
            folder -> assertThat(folder).doesNotExist(),
            folder -> assertThat(Exported.bytes(folder)).isZero());
    Cli.run(remote, server.options()).assertRefused("--overwrite");
  }
}
