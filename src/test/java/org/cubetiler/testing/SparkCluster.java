package org.cubetiler.testing;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;

/**
 * A standalone master and its workers, as processes on loopback, with a SPARK_HOME of their own.
 */
public final class SparkCluster implements AutoCloseable {
  /**
   * As Spark's own scripts do, which its Maven artifacts lack: the launcher prints a NUL and a
   * newline, and then the command.
   */
  private static final String SPARK_SUBMIT =
      """
      #!/usr/bin/env bash
      words=()
      while IFS= read -r -d '' word; do words+=("$word"); done < <(
        "$JAVA_HOME/bin/java" -cp "$SPARK_HOME/jars/*" org.apache.spark.launcher.Main \\
          org.apache.spark.deploy.SparkSubmit "$@")
      exec "${words[1]:1}" "${words[@]:2}"
      """;

  public final String url;
  public final Path home;
  private final String scala;
  private final List<Process> processes = new CopyOnWriteArrayList<>();

  /** Starts only the master. */
  public SparkCluster(Path scratch, Path jars) throws IOException {
    home = Files.createDirectories(scratch.resolve("spark"));
    scala = jars.endsWith("spark-3.5") ? "2.12" : "2.13";
    Files.createSymbolicLink(home.resolve("jars"), jars.toAbsolutePath());
    Files.createFile(home.resolve("RELEASE"));
    Files.writeString(
            Files.createDirectory(home.resolve("bin")).resolve("spark-submit"), SPARK_SUBMIT)
        .toFile()
        .setExecutable(true);
    Files.createDirectory(home.resolve("conf"));
    // Each of these JVMs lives for seconds.
    configure(
        "spark.ui.enabled false",
        "spark.executor.extraJavaOptions -XX:TieredStopAtLevel=1",
        "spark.driver.extraJavaOptions -XX:TieredStopAtLevel=1");
    int port = Tool.freePort();
    url = "spark://127.0.0.1:" + port;
    start(
        "master",
        "org.apache.spark.deploy.master.Master --host 127.0.0.1 --webui-port 0 --port",
        port);
    Tool.awaitPort(port, processes.get(0), home.resolve("master.log"));
  }

  /** With two workers of one core each, for both of which a job waits. */
  public static SparkCluster ofTwo(Path scratch, Path jars) throws IOException {
    SparkCluster cluster = new SparkCluster(scratch, jars);
    cluster.configure("spark.scheduler.minRegisteredResourcesRatio 1", "spark.cores.max 2");
    cluster.addWorker(1);
    cluster.addWorker(1);
    return cluster;
  }

  /** Adds lines to the cluster's own spark-defaults.conf. */
  public void configure(String... lines) throws IOException {
    Files.write(
        home.resolve("conf/spark-defaults.conf"),
        List.of(lines),
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }

  public void addWorker(int cores) throws IOException {
    String name = "worker-" + processes.size();
    start(
        name,
        "org.apache.spark.deploy.worker.Worker --host 127.0.0.1 --webui-port 0 --memory 3g --cores",
        cores,
        "--work-dir",
        home.resolve(name),
        url);
  }

  public String masterLog() throws IOException {
    return Files.readString(home.resolve("master.log"));
  }

  private ProcessBuilder process(Object... words) {
    ProcessBuilder process = new ProcessBuilder(new ArrayList<>(Cli.arguments(words)));
    process
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                scala,
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "JAVA_HOME",
                System.getProperty("java.home"),
                "EXECUTOR_CORES",
                "1"));
    return process;
  }

  private void start(String name, Object... words) throws IOException {
    ProcessBuilder daemon =
        process(
            Tool.java(),
            "-Xmx1g @conf/jvm.options -XX:TieredStopAtLevel=1 -Dspark.master.rest.enabled=false"
                + " -cp",
            home.resolve("jars/*"));
    daemon.command().addAll(Cli.arguments(words));
    processes.add(
        daemon
            .redirectErrorStream(true)
            .redirectOutput(home.resolve(name + ".log").toFile())
            .start());
  }

  /** Runs deploy/submit.sh. */
  public Cli submit(String arguments) throws IOException, InterruptedException {
    return Tool.capture(process("deploy/submit.sh", url, arguments), "");
  }

  /** Runs a user's own program, with the packaged jar beside it. */
  public Cli submitProgram(Class<?> program, String arguments)
      throws IOException, InterruptedException {
    Path jar = home.resolve("program.jar");
    String entry = program.getName().replace('.', '/') + ".class";
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
        InputStream in = program.getResourceAsStream("/" + entry)) {
      out.putNextEntry(new ZipEntry(entry));
      in.transferTo(out);
    }
    return Tool.capture(
        process(
            home.resolve("bin/spark-submit"),
            "--master",
            url,
            "--jars target/cubetiler.jar --class",
            program.getName(),
            jar,
            arguments),
        "");
  }

  /** Has each executor make a full collection, after which its log shows the live heap. */
  public void collectGarbageOfExecutors() {
    for (ProcessHandle executor : processes.stream().skip(1).flatMap(Process::children).toList()) {
      try {
        Tool.capture(process(Tool.java().resolveSibling("jcmd"), executor.pid(), "GC.run"), "");
      } catch (IOException | InterruptedException stopped) {
        return;
      }
    }
  }

  /** Sends SIGKILL to the first worker's executor, and returns how many it killed. */
  public int killAnExecutor() {
    List<ProcessHandle> executors = processes.get(1).children().toList();
    executors.forEach(ProcessHandle::destroyForcibly);
    return executors.size();
  }

  @Override
  public void close() {
    for (Process process : processes) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }
}
