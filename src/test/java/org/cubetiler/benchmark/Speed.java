package org.cubetiler.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.SmallRasters;

/** The main cases beside GDAL, and reading back beside building. */
final class Speed {
  static final String QSC = "--method qsc --solid-angles tiles";

  private static final int WIDTH = 32_768;

  private final Bench bench;
  private final Planets planets;

  Speed(Bench bench, Planets planets) {
    this.bench = bench;
    this.planets = planets;
  }

  private Map<String, Bench.Contender> contenders(Path input, String options, String compression) {
    Map<String, Bench.Contender> contenders = new LinkedHashMap<>();
    contenders.put("cubetiler", bench.build(input, QSC + options));
    contenders.put("GDAL", Peers.gdal(input, WIDTH / 4, compression));
    contenders.put("on Spark", bench.build(input, QSC + options + " --master local[2]"));
    return contenders;
  }

  /**
   * GDAL's warp blurs, which compresses better, so its encoder gets the texels of a lossless
   * pyramid.
   */
  private void report(
      Target speed, Map<String, Bench.Result> results, Path lossless, String compression)
      throws Exception {
    Bench.Result ours = results.get("cubetiler");
    double gdal = results.get("GDAL").seconds();
    long bytes = Exported.bytes(ours.output().resolve("tiles"));
    speed.report(gdal / ours.seconds());
    Bench.report(
        "  %.2f on Spark; %.0f MB of tiles", gdal / results.get("on Spark").seconds(), bytes / 1e6);
    Target.SIZE.report((double) bytes / Peers.encoded(bench, lossless, compression));
  }

  void integers() throws Exception {
    Path input = planets.relief(WIDTH);
    Path pyramid = bench.outputOf("cubetiler");
    Path tiny = SmallRasters.write(bench.folder, "grid.hdr", SmallRasters.ENVI);
    Path patch =
        planets.square("utm", WIDTH / 2, tiff -> tiff.projected(32633, 200_000, 5_600_000, 40));
    Map<String, Bench.Contender> contenders = contenders(input, "", Peers.DEFLATE);
    contenders.put("equirect", bench.export(pyramid, "equirect"));
    contenders.put(
        "verify", unused -> Bench.launch(bench.home.resolve("cubetiler"), "verify", pyramid));
    contenders.put("default build", bench.build(input, ""));
    contenders.put("six tiny tiles", bench.build(tiny, QSC + " --tile-size 16"));
    contenders.put("tiny on Spark", bench.build(tiny, QSC + " --tile-size 16 --master local[2]"));
    contenders.put("with a layer", bench.build(input, QSC + " --layer " + patch));
    Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
    report(Target.INT16_SPEED, results, pyramid, Peers.DEFLATE);
    ToDoubleFunction<String> share =
        name -> results.get(name).seconds() / results.get("cubetiler").seconds();
    Target.EQUIRECT.report(share.applyAsDouble("equirect"));
    Target.VERIFY.report(share.applyAsDouble("verify"));
    Target.DEFAULT_BUILD.report(share.applyAsDouble("default build"));
    Target.START.report(share.applyAsDouble("six tiny tiles") / share.applyAsDouble("GDAL"));
    Target.START.report(
        "on Spark,", share.applyAsDouble("tiny on Spark") / share.applyAsDouble("GDAL"));
    double tiles =
        (double) new Built(results.get("with a layer").output()).rows().size()
            / new Built(pyramid).rows().size();
    Target.UTM_LAYER.report(share.applyAsDouble("with a layer") / tiles);
  }

  /** The plain cube map, which a script can make with OpenCV. */
  void openCv() throws Exception {
    Path input = planets.relief(24_576);
    Map<String, Bench.Contender> contenders = new LinkedHashMap<>();
    contenders.put(
        "cubetiler", bench.build(input, "--method standard --solid-angles tiles --tile-size 384"));
    contenders.put("OpenCV", Peers.script("cube-faces.py", input, "6144 384"));
    Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
    Target.OPENCV.report(results.get("OpenCV").seconds() / results.get("cubetiler").seconds());
  }

  /** Four times the main run, beside which the start of Spark matters less. */
  void onSpark() throws Exception {
    Path input = planets.relief(2 * WIDTH);
    Map<String, Bench.Contender> contenders = new LinkedHashMap<>();
    contenders.put("on Spark", bench.build(input, QSC + " --master local[2]"));
    contenders.put("GDAL", Peers.gdal(input, WIDTH / 2, Peers.DEFLATE));
    Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
    Target.SPARK.report(results.get("GDAL").seconds() / results.get("on Spark").seconds());
  }

  /** From a DEM to what is published. */
  void publishing() throws Exception {
    Path dem = planets.dem(4096);
    Path pyramid = bench.outputOf("build");
    Map<String, Bench.Contender> contenders = new LinkedHashMap<>();
    contenders.put("build", bench.build(dem, ""));
    contenders.put("xyz", bench.export(pyramid, "xyz"));
    contenders.put("the script", Peers.script("web-map.py", dem, "13"));
    contenders.put("3d-tiles", bench.export(pyramid, "3d-tiles --max-error auto"));
    contenders.put("quantized-mesh", bench.export(pyramid, "quantized-mesh"));
    Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
    ToDoubleFunction<String> seconds = name -> results.get(name).seconds();
    double build = seconds.applyAsDouble("build");
    double script = seconds.applyAsDouble("the script");
    Target.XYZ.report(script / seconds.applyAsDouble("xyz"));
    Target.TILES_3D.report(seconds.applyAsDouble("3d-tiles") / build);
    Target.QUANTIZED_MESH.report(seconds.applyAsDouble("quantized-mesh") / build);
    Bench.report(
        "  xyz against the build: %.2f, aim 1; the speed of both against the script: %.2f",
        seconds.applyAsDouble("xyz") / build, script / (build + seconds.applyAsDouble("xyz")));
  }

  void floats() throws Exception {
    Map<String, Bench.Result> results =
        bench.measure(contenders(planets.floats(WIDTH), "", Peers.FLOATS), bench.runs);
    report(Target.SPEED, results, results.get("cubetiler").output(), Peers.FLOATS);
  }

  void colour() throws Exception {
    Path input = planets.image(WIDTH);
    Path png = bench.outputOf("lossless");
    Bench.report("  to PNG, and GDAL to Deflate");
    report(
        Target.SPEED,
        bench.measure(contenders(input, "", Peers.DEFLATE), bench.runs),
        bench.outputOf("cubetiler"),
        Peers.DEFLATE);
    Files.move(bench.outputOf("cubetiler"), png);
    Bench.report("  to JPEG");
    report(
        Target.SPEED,
        bench.measure(contenders(input, " --format jpeg", Peers.JPEG), bench.runs),
        png,
        Peers.JPEG);
  }

  /** A file as large as GEBCO's, and laid out like it. */
  void gebco() throws Exception {
    Path input = planets.rows(86_400);
    Bench.Result result =
        bench.measure(
            "86400 × 43200 in rows",
            output -> {
              Path report = output.resolveSibling("report.json");
              bench
                  .build(input, "--bounds=-180,-90,180,90 --body earth --report " + report)
                  .run(output);
              JsonNode json = new ObjectMapper().readTree(report.toFile());
              Bench.report("  %s", json.get("stages"));
            },
            bench.runs);
    Bench.report(
        "  %d tiles of %.2f GB; %.2f GB in all",
        new Built(result.output()).rows().size(),
        Exported.bytes(result.output().resolve("tiles")) / 1e9,
        result.bytes() / 1e9);
  }
}
