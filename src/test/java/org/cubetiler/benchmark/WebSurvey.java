package org.cubetiler.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.FileServer;
import org.cubetiler.testing.Lidar;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.S3Server;

/**
 * A survey from a web server through STAC, against the same from S3. Each request takes 30 ms more.
 */
final class WebSurvey {
  private static final int DELAY_MILLIS = 30;
  private static final String OPTIONS = "--depth adaptive --solid-angles fit";

  private WebSurvey() {}

  static void run(Bench bench) throws Exception {
    Path scratch = Files.createDirectories(bench.folder.resolve("output/web"));
    Lidar lidar = new Lidar(scratch.resolve("in"), 256, 2, DataType.FLOAT32).fill(10, 10);
    Path keys = scratch.resolve("keys.p12");
    try (S3Server store = new S3Server(scratch, null);
        LoopbackProxy slowStore = new LoopbackProxy(store.port, DELAY_MILLIS);
        FileServer web = FileServer.withTls(lidar.folder(), keys)) {
      String bucket = store.uploadAll(lidar.folder(), store.newBucket().resolve("in"));
      web.delayMillis = DELAY_MILLIS;
      web.faults = 0.05;
      web.signature = "sig=abc";
      String search = web.search(100);
      Map<String, Bench.Contender> contenders = new LinkedHashMap<>();
      contenders.put(
          "from S3", bench.build(bucket, OPTIONS + " " + store.options(slowStore.port())));
      contenders.put(
          "through STAC",
          output ->
              Bench.launch(
                  "env",
                  new Cli.Word("CUBETILER_JAVA_OPTS=-Xmx2g " + FileServer.trusting(keys)),
                  bench.home.resolve("cubetiler"),
                  "build",
                  search,
                  "--output",
                  output,
                  OPTIONS));
      Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
      Target.FROM_THE_WEB.report(
          results.get("through STAC").seconds() / results.get("from S3").seconds());
    }
  }
}
