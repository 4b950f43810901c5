package org.cubetiler.benchmark;

import static org.cubetiler.benchmark.Bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.S3Server;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.SmallRasters;
import org.cubetiler.testing.Tool;
import org.cubetiler.tiling.plan.PlanningProbe;

/** The figures of docs/performance.md: {@code mvn verify -Pbenchmark}. */
public final class Benchmarks {
  private static final String QSC = Speed.QSC;

  private interface Section {
    void run() throws Exception;
  }

  private final Bench bench;
  private final Planets planets;

  private Benchmarks(Bench bench) throws IOException {
    this.bench = bench;
    this.planets = new Planets(bench.folder);
  }

  /** Takes the distribution archive, the sections or "all", and the number of runs. */
  public static void main(String[] arguments) throws Exception {
    Benchmarks all =
        new Benchmarks(new Bench(Path.of(arguments[0]), Integer.parseInt(arguments[2])));
    Map<String, Section> sections = new LinkedHashMap<>();
    Speed speed = new Speed(all.bench, all.planets);
    sections.put("gdal", speed::integers);
    sections.put("opencv", speed::openCv);
    sections.put("spark", speed::onSpark);
    sections.put("publishing", speed::publishing);
    Updates updates = new Updates(all.bench, all.planets);
    sections.put(
        "updates",
        () -> {
          updates.oneChangedFile();
          updates.requestsOfARerun();
        });
    sections.put("tasks", updates::largestTask);
    Surveys surveys = new Surveys(all.bench, all.planets);
    sections.put("million", surveys::aMillionFiles);
    sections.put("executor", surveys::heapOfAnExecutor);
    sections.put("sites", surveys::oneMoreSite);
    sections.put("files", surveys::inManyFiles);
    sections.put("floats", speed::floats);
    sections.put("colour", speed::colour);
    sections.put("gebco", speed::gebco);
    CubeMaps cubeMaps = new CubeMaps(all.bench, all.planets);
    sections.put("specular", cubeMaps::specular);
    sections.put("textures", cubeMaps::largest);
    Regridding regridding = new Regridding(all.bench, all.planets);
    sections.put("cdo", regridding::againstCdo);
    sections.put("ne3000", regridding::gebco);
    sections.put(
        "shuffle",
        () ->
            Target.SHUFFLE.report(
                all.reportTasks("with an event log", all.planets.relief(32768), QSC)));
    sections.put("kernels", Benchmarks::kernels);
    sections.put("methods", all::methods);
    sections.put("cores", all::cores);
    sections.put("size", all::size);
    sections.put("s3", all::objectStore);
    sections.put("web", () -> WebSurvey.run(all.bench));
    sections.put("requests", () -> ManyFiles.run(all.bench));
    sections.put("layers", all::layers);
    sections.put("projected", () -> Seams.time(all.bench, all.planets));
    sections.put("voids", () -> Seams.voids(all.bench));
    sections.put("exports", () -> ExportSizes.run(all.bench));

    sections.put("poles", all::poles);
    sections.put("inputs", all::awkwardInputs);
    for (String name :
        arguments[1].equals("all") ? sections.keySet() : List.of(arguments[1].split(","))) {
      report("%s", name);
      Objects.requireNonNull(sections.get(name), "choose from " + sections.keySet()).run();
      Bench.remove(all.bench.folder.resolve("output"));
    }
  }

  private Bench.Contender mainRun() throws Exception {
    return bench.build(planets.relief(32768), QSC);
  }

  private Map<String, Bench.Result> compare(
      String name, Bench.Contender first, String otherName, Bench.Contender other)
      throws Exception {
    return bench.measure(new TreeMap<>(Map.of(name, first, otherName, other)), bench.runs);
  }

  /** With JMH: at full speed, and over the first ten million samples of a fresh JVM. */
  private static void kernels() throws Exception {
    for (String mode : List.of("-bm avgt -wi 2 -w 1 -i 3 -r 1", "-bm ss -wi 0 -i 1 -bs 20000")) {
      Bench.launch(
              Tool.java(),
              "--add-modules jdk.incubator.vector -cp",
              new Cli.Word("target/kernels:" + System.getProperty("java.class.path")),
              "org.openjdk.jmh.Main -f 1",
              mode)
          .lines()
          .filter(line -> line.startsWith("Kernels."))
          .forEach(line -> report("  %s", line));
    }
  }

  private void methods() throws Exception {
    Map<String, Bench.Contender> contenders = new LinkedHashMap<>(Map.of("main run", mainRun()));
    for (String method : Method.names()) {
      contenders.put(method, bench.build(planets.relief(32768), "--method " + method));
    }
    contenders.put("average", bench.build(planets.relief(32768), QSC + " --resampling average"));
    Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
    results.forEach(
        (name, result) ->
            (name.equals("average") ? Target.AVERAGE : Target.METHOD)
                .report(name, result.seconds() / results.get("main run").seconds()));
  }

  private void cores() throws Exception {
    Map<String, Bench.Contender> contenders = new LinkedHashMap<>();
    for (String cores : List.of("0", "0,1")) {
      contenders.put(
          "cores " + cores, bench.build("taskset -c " + cores, planets.relief(32768), QSC));
      contenders.put(
          "start-up on " + cores,
          bench.build(
              "taskset -c " + cores,
              SmallRasters.write(bench.folder, "grid.hdr", SmallRasters.ENVI),
              QSC + " --tile-size 16"));
    }
    Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
    ToDoubleFunction<String> work =
        cores ->
            results.get("cores " + cores).seconds() - results.get("start-up on " + cores).seconds();
    Target.CORES.report(work.applyAsDouble("0") / work.applyAsDouble("0,1"));
  }

  /** Tiles of 406 keep the texels at 10.06 times the main run's, as the pixels are. */
  private void size() throws Exception {
    // The large one would start Spark in any case.
    String options = QSC + " --master local[2]";
    Bench.Contender large = bench.build(planets.relief(4 * 64 * 406), options + " --tile-size 406");
    double once =
        bench
            .measure("main run", bench.build(planets.relief(32768), options), bench.runs)
            .seconds();
    Target.TEN_TIMES.report(
        bench.measure("ten times the pixels", large, bench.runs).seconds() / once);
  }

  private void objectStore() throws Exception {
    Path input = planets.relief(32768);
    Path scratch = Files.createDirectories(bench.folder.resolve("output/s3"));
    try (S3Server server = new S3Server(scratch, null)) {
      Path bucket = server.newBucket();
      String source = server.upload(input, bucket.resolve("relief.tif"));
      IntFunction<Bench.Contender> delayed =
          millis ->
              unused -> {
                try (LoopbackProxy proxy = new LoopbackProxy(server.port, millis)) {
                  Bench.launch(
                      bench.home.resolve("cubetiler"),
                      "build",
                      source,
                      "--output",
                      server.uri(bucket.resolve(UUID.randomUUID().toString())),
                      QSC,
                      server.options(proxy.port()));
                  List<LoopbackProxy.Request> reads = proxy.requests("GET .*/relief.tif .*");
                  double fetched =
                      reads.stream().mapToLong(LoopbackProxy.Request::rangeBytes).sum();
                  Target.FETCHED.report(fetched / Files.size(input));
                  report(
                      "  %d GETs of the source; %d PUTs; %d requests in all",
                      reads.size(), proxy.requests("PUT .*").size(), proxy.requests(".*").size());
                }
              };
      Map<String, Bench.Result> results =
          compare("0 ms", delayed.apply(0), "30 ms", delayed.apply(30));
      Target.DELAY.report(results.get("30 ms").seconds() / results.get("0 ms").seconds());
    }
  }

  private void layers() throws Exception {
    Bench.Contender sites = bench.build(Sites.write(bench.folder), "");
    Map<String, Bench.Result> deep =
        compare("the sample", bench.build(Cli.SAMPLE, "--tile-size 256"), "with two sites", sites);
    Target.SITES.report(deep.get("with two sites").seconds() / deep.get("the sample").seconds());
    Target.SITE_TILES.report(new Built(deep.get("with two sites").output()).rows().size());
    for (int metres : new int[] {1000, 1}) {
      Path patch =
          Sites.survey(new LonLat(10, 47), 200, metres * Sites.METRE)
              .write(bench.folder.resolve("patch.tif"));
      String name = "with a patch at " + metres + " m";
      Map<String, Bench.Result> flat =
          compare(
              "level 0",
              bench.build(Cli.SAMPLE, "--max-level 0"),
              name,
              bench.build(Cli.SAMPLE, patch + " --max-level 0"));
      Target.PATCH.report(flat.get(name).seconds() / flat.get("level 0").seconds());
    }
  }

  private void poles() throws Exception {
    reportTasks("polar cap", planets.polarCap(), "--solid-angles tiles");
    String classPath = System.getProperty("java.class.path");
    report(
        "  %s",
        Bench.launch(
                Tool.java(),
                "-Xmx128m -cp",
                new Cli.Word(classPath),
                PlanningProbe.class.getName(),
                planets.polarCap())
            .strip());
  }

  private void awkwardInputs() throws Exception {
    String options = "--solid-angles tiles --master local[2]";
    bench.measure(
        "21600² JPEG",
        bench.build(planets.blueMarbleSizedJpeg(), "--bounds 0,0,90,90 --tile-size 338 " + options),
        1);
    bench.measure("30,000 files", bench.build(planets.mosaic(), options), 1);
  }

  /**
   * Builds once with Spark's event log. Returns the share of the written bytes that was shuffled.
   */
  private double reportTasks(String name, Path input, String options) throws Exception {
    TaskLog log = TaskLog.of(bench, name, logging -> bench.build(input, options + logging));
    return (double) log.shuffled() / log.result().bytes();
  }
}
