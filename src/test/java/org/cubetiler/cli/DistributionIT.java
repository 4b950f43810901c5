package org.cubetiler.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.S3Server;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The archive, unpacked far from the checkout and run as users run it. */
@Tag("interop")
class DistributionIT {
  @TempDir static Path scratch;
  static Path home;

  @BeforeAll
  static void unpack() throws Exception {
    home = unpackInto(Files.createDirectory(scratch.resolve("my tools")));
  }

  private static Path unpackInto(Path folder) throws Exception {
    Tool.run(
        "tar -xzf", Path.of(System.getProperty("distribution")), "--strip-components=1 -C", folder);
    return folder;
  }

  private static Cli launch(Map<String, String> environment, Object... words) throws Exception {
    ProcessBuilder command = new ProcessBuilder(Cli.arguments(words)).directory(scratch.toFile());
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("CUBETILER_CLASS_ARCHIVE", "off");
    command.environment().putAll(environment);
    return Tool.capture(command, "");
  }

  /** This JDK, and every later one that is installed beside it. */
  static Stream<Path> jdks() throws IOException {
    Path own = Path.of(System.getProperty("java.home")).toRealPath();
    List<Path> jdks = new ArrayList<>(List.of(own));
    try (DirectoryStream<Path> beside = Files.newDirectoryStream(own.getParent())) {
      for (Path jdk : beside) {
        Path release = jdk.resolve("release");
        Matcher version =
            Pattern.compile("JAVA_VERSION=\"(\\d+)")
                .matcher(Files.exists(release) ? Files.readString(release) : "");
        if (version.find() && Integer.parseInt(version.group(1)) > Runtime.version().feature()) {
          jdks.add(jdk.toRealPath());
        }
      }
    }
    return jdks.stream().distinct();
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void startsSilentlyFromItsClassArchive(Path jdk) throws Exception {
    // Java 17 archives no class of a jar whose path has a space.
    Path launcher = unpackInto(Files.createTempDirectory(scratch, "plain")).resolve("cubetiler");
    Cli run =
        launch(
            Map.of(
                "JAVA_HOME",
                jdk.toString(),
                "CUBETILER_CLASS_ARCHIVE",
                "wait",
                "CUBETILER_JAVA_OPTS",
                "-Xlog:class+load"),
            launcher,
            "--version");
    assertThat(run.err()).isEmpty();
    assertThat(run.out().lines().filter(line -> !line.contains("[class,load]")))
        .singleElement()
        .asString()
        .startsWith("cubetiler 0");
    assertThat(run.out()).contains("org.cubetiler.cli.Main source: shared objects file");
  }

  /** Root may write anywhere, so it runs the launcher as the user nobody. */
  @Test
  void aReadOnlyInstallGetsItsArchiveAfterTheFirstBuild(@TempDir Path folder) throws Exception {
    Path install = unpackInto(Files.createDirectory(folder.resolve("install")));
    Path cache = Files.createDirectory(folder.resolve("cache"));
    Tool.run("chmod -R a+rwX", folder);
    Tool.run("chmod -R a-w", install);
    String user =
        System.getProperty("user.name").equals("root")
            ? "setpriv --reuid=65534 --regid=65534 --clear-groups"
            : "";
    Map<String, String> environment =
        Map.of(
            "CUBETILER_CLASS_ARCHIVE",
            "on",
            "XDG_CACHE_HOME",
            cache.toString(),
            "CUBETILER_JAVA_OPTS",
            "-Xlog:class+load");
    Object[] build = {
      user,
      install.resolve("cubetiler"),
      "build --dry-run",
      install.resolve("jobs/data/earth-relief.tif"),
      "--output",
      cache.resolve("unused")
    };
    String fromArchive = "org.cubetiler.cli.Main source: shared objects file";

    Cli first = launch(environment, build);
    assertThat(first.code()).as(first.err()).isZero();
    assertThat(first.out()).doesNotContain(fromArchive);
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(10);
    while (!Stream.ofNullable(cache.resolve("cubetiler").toFile().list())
        .anyMatch(names -> names.length == 1 && names[0].endsWith(".jsa"))) {
      assertThat(System.nanoTime()).as("the recording ends").isLessThan(deadline);
      Thread.sleep(500);
    }
    assertThat(launch(environment, build).out()).contains(fromArchive);
  }

  @Test
  void runsTheReadmesCommandFromAnyFolder() throws Exception {
    Cli run =
        launch(
            Map.of("LC_ALL", "C"),
            home.resolve("cubetiler"),
            "build --job",
            home.resolve("jobs/earth.yaml"));
    assertThat(run.code()).as(run.err()).isZero();
    assertThat(run.err().lines()).allMatch(line -> line.matches("(tiles|tables) .*"));
    assertThat(new Built(scratch.resolve("out/earth")).settings.maxLevel()).isEqualTo(2);
  }

  @Test
  void namesAndNumbersSurviveAnyLocale() throws Exception {
    // Through a script, so that this JVM's own locale plays no part.
    String script =
        """
        cp "$2" 'Höhe 地球.tif'
        echo 'Höhe 地球.tif' > list.txt
        printf 'inputs: "@list.txt"\\noutput: "würfel"\\nmethod: TANGENT:1.1823\\nformat: TIFF\\nmax-level: 0\\ntile-size: 16\\n' > job.yaml
        "$1" build --job job.yaml && "$1" sample würfel --lon 88.5 --lat 32.5 --json
        rm -r 'Höhe 地球.tif' würfel
        """;
    Map<String, String> turkish =
        Map.of("LC_ALL", "C", "CUBETILER_JAVA_OPTS", "-Duser.language=tr -Duser.country=TR");
    Cli run =
        launch(
            turkish,
            "bash",
            Files.writeString(scratch.resolve("script.sh"), script),
            home.resolve("cubetiler"),
            Cli.SAMPLE);
    assertThat(run.out())
        .as(run.err())
        .contains("würfel", "tangent:1.1823", "\"lon\" : 88.5", "Built 6 tiles");
  }

  @Test
  void anExecutorsFindingIsOneLine() throws Exception {
    Cli run =
        launch(
            Map.of(),
            home.resolve("cubetiler"),
            "build",
            BadInputTest.damagedCopy(scratch),
            "--output damaged");
    run.assertRefused("damaged.tif");
    assertThat(run.err().lines().filter(line -> !line.startsWith("tiles "))).hasSize(1);
  }

  @Test
  void theJarRunsThroughSparkSubmitAndHoldsNoSpark() throws Exception {
    Path jar = home.resolve("cubetiler.jar");
    Cli run =
        launch(
            Map.of(),
            Tool.java(),
            Path.of("@" + home.resolve("conf/jvm.options")),
            "-cp",
            home.resolve("lib/*"),
            "org.apache.spark.deploy.SparkSubmit --master local[2] --properties-file",
            home.resolve("conf/spark-defaults.conf"),
            jar,
            "build",
            Cli.SAMPLE,
            "--output submitted --tile-size 256");
    assertThat(run.code()).as(run.err()).isZero();
    assertThat(run.err()).doesNotContain("DAGScheduler", "BlockManager");
    assertThat(Built.contents(scratch.resolve("submitted/tiles")))
        .isEqualTo(
            Built.contents(
                Cli.build(Cli.SAMPLE, scratch, "--tile-size 256").folder.resolve("tiles")));
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      assertThat(zip.stream())
          .noneMatch(entry -> entry.getName().matches("org/apache/(spark|hadoop)/.*"));
    }
  }

  @Test
  void everyLibraryHasItsNoticeAndNonePassesForOurs() throws Exception {
    try (ZipFile jar = new ZipFile(home.resolve("cubetiler.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains(
              "META-INF/notices/README.txt",
              "META-INF/notices/libraries.txt",
              "META-INF/notices/jhdf/LICENSE",
              "META-INF/notices/pngj/NOTICE.txt")
          .noneMatch(name -> name.matches("(META-INF/)?(LICENSE|NOTICE).*"));
    }
    assertThat(home.resolve("notices/libraries.txt"))
        .content()
        .contains("info.picocli:picocli", "org.lwjgl:lwjgl-meshoptimizer", "BSD-3-Clause")
        .doesNotContain("junit", "spark");
    assertThat(home.resolve("notices/README.txt")).content().contains("EPSG's terms of use");
    String libraries = Files.readString(home.resolve("lib/libraries.txt"));
    assertThat(home.resolve("lib").toFile().list((folder, name) -> name.endsWith(".jar")))
        .isNotEmpty()
        .allMatch(
            name ->
                libraries
                    .replace(':', '.')
                    .contains(
                        name.replaceFirst("(-(linux|osx|windows|shaded|nohive).*)?\\.jar$", "")));
  }

  @Test
  void writesToS3OverTls() throws Exception {
    Path keys = scratch.resolve("keys.p12");
    Tool.run(
        Tool.java().resolveSibling("keytool"),
        "-genkeypair -keyalg RSA -dname CN=127.0.0.1 -ext san=ip:127.0.0.1 -storepass password"
            + " -keystore",
        keys);
    try (S3Server server = new S3Server(Files.createDirectory(scratch.resolve("s3")), keys)) {
      Path output = server.newBucket().resolve("earth");
      Map<String, String> trust =
          Map.of(
              "CUBETILER_JAVA_OPTS",
              "-Djavax.net.ssl.trustStore="
                  + keys
                  + " -Djavax.net.ssl.trustStorePassword=password");
      Cli run =
          launch(
              trust,
              home.resolve("cubetiler"),
              "build",
              Cli.SAMPLE,
              "--output",
              server.uri(output),
              server.options());
      assertThat(run.code()).as(run.err()).isZero();
      assertThat(new Built(output).tiles(0)).hasSize(6);
    }
  }
}
