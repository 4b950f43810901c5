package org.cubetiler.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.S3Server;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;

/**
 * What a job with exports costs after a small change and after none, and how its exports spread
 * over tasks.
 */
final class Updates {
  private static final int FILES_A_SIDE = 32;
  private static final int SIDE = 256;

  private final Bench bench;
  private final Planets planets;
  private final Path scratch;

  Updates(Bench bench, Planets planets) {
    this.bench = bench;
    this.planets = planets;
    this.scratch = bench.folder.resolve("output/updates");
  }

  private Path jobFor(String sources, String outputs) throws IOException {
    return Files.writeString(
        Files.createDirectories(scratch).resolve("job.yaml"),
        """
        inputs: [%s]
        output: %2$s/pyramid
        exports:
          - {as: quantized-mesh, output: '%2$s/terrain'}
          - {as: xyz, output: '%2$s/map'}
        """
            .formatted(sources, outputs));
  }

  private void write(double[] heights, int file, double lift) throws IOException {
    Planets.writePart(heights, file, lift, Files.createDirectories(scratch.resolve("in")));
  }

  /** Each round changes another, seeded file. */
  void oneChangedFile() throws Exception {
    double[] heights = Sources.pixels(Sources.open(planets.dem(FILES_A_SIDE * SIDE)))[0];
    for (int file = 0; file < FILES_A_SIDE * FILES_A_SIDE; file++) {
      write(heights, file, 0);
    }
    Random random = new Random(23);
    Bench.Contender job =
        unused ->
            Bench.launch(
                bench.home.resolve("cubetiler"),
                "build --job",
                jobFor("in", bench.outputOf("the first run").toString()));
    Map<String, Bench.Contender> contenders = new LinkedHashMap<>();
    contenders.put("the first run", job);
    contenders.put(
        "one changed file",
        unused -> {
          write(heights, random.nextInt(FILES_A_SIDE * FILES_A_SIDE), 0.5);
          job.run(unused);
        });
    contenders.put("no change", job);
    Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
    Target.UPDATE.report(
        results.get("one changed file").seconds() / results.get("the first run").seconds());
  }

  /**
   * The sources, the pyramid and the exports are all on the S3 server. The files are small, as a
   * rerun reads no pixel.
   */
  void requestsOfARerun() throws Exception {
    Path small = Files.createDirectories(scratch.resolve("small"));
    for (int file = 0; file < FILES_A_SIDE * FILES_A_SIDE; file++) {
      new TestTiff(32, 32, DataType.FLOAT32, 1, (x, y, band) -> Sites.heightAt(x, y))
          .projected(
              32613,
              440_000 + 320.0 * (file % FILES_A_SIDE),
              4_170_960 - 320.0 * Math.floorDiv(file, FILES_A_SIDE),
              10)
          .write(small.resolve(file + ".tif"));
    }
    try (S3Server server = new S3Server(Files.createDirectories(scratch.resolve("s3")), null);
        LoopbackProxy proxy = new LoopbackProxy(server.port, 0)) {
      Path bucket = server.newBucket();
      Path job =
          jobFor(server.uploadAll(small, bucket.resolve("in")), server.uri(bucket.resolve("out")));
      Bench.launch(bench.home.resolve("cubetiler"), "build --job", job, server.options());
      Bench.launch(
          bench.home.resolve("cubetiler"), "build --job", job, server.options(proxy.port()));
      Target.RERUN_REQUESTS.report(proxy.requests(".*").size());
    }
  }

  /** The five sites are one layer, whose box holds most of the planet. */
  void largestTask() throws Exception {
    Path sites = Files.createDirectories(scratch.resolve("sites"));
    for (int site = 0; site < 5; site++) {
      Sites.survey(new LonLat(70.0 * site - 150, 25.0 * site - 50), 200, 10 * Sites.METRE)
          .write(sites.resolve(site + ".tif"));
    }
    Files.copy(planets.dem(4096), sites.resolve("survey.tif"));
    Path pyramid = scratch.resolve("scattered");
    bench.build(Cli.SAMPLE, "--layer " + sites).run(pyramid);
    for (String form : List.of("quantized-mesh", "xyz", "3d-tiles --max-error auto")) {
      TaskLog log = TaskLog.of(bench, form, logging -> bench.export(pyramid, form + logging));
      Target.LARGEST_TASK.report(form, log.longest() / log.total());
    }
  }
}
