package org.cubetiler.cli;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.LocalEngine;
import org.cubetiler.tiling.plan.Tunables;
import org.cubetiler.tiling.spark.RunningTasks;
import org.cubetiler.tiling.spark.SparkEngine;
import org.jspecify.annotations.Nullable;

/** Chooses between threads and Spark, which starts when it is first needed. */
final class LazySpark implements Engine.Choice, AutoCloseable {
  private static final String DEFAULT_MASTER = "local[*]";

  /**
   * About a minute of one core, beside which Spark's start begins not to matter. Its results take
   * up to 1/16 as many bytes.
   */
  private static final double MAX_TEXELS_WITHOUT_SPARK =
      Math.min(0x1p32, 4.0 * Runtime.getRuntime().maxMemory());

  /** Settings that do not ask for Spark: ours, the stores', and the launcher's defaults. */
  private static final String NEUTRAL = "spark\\.(cubetiler|hadoop|locality|shuffle|rdd)\\..*";

  private final Engine threads = new LocalEngine();
  private final boolean asked;
  private final Map<String, String> settings;
  private volatile @Nullable JavaSparkContext context;

  LazySpark(Map<String, String> settings, @Nullable String master) {
    this.settings = new HashMap<>(settings);
    if (master != null) {
      this.settings.put("spark.master", master);
    }
    this.asked = !this.settings.keySet().stream().allMatch(key -> key.matches(NEUTRAL));
    this.settings.putIfAbsent("spark.master", DEFAULT_MASTER);
  }

  /** Whether so much work would start Spark. */
  boolean wouldStartFor(double texels) {
    return context == null && (asked || texels > MAX_TEXELS_WITHOUT_SPARK);
  }

  @Override
  public boolean isEmbedded() {
    return settings.getOrDefault("spark.master", "").matches("local(\\[.*])?");
  }

  private JavaSparkContext context() {
    if (context == null) {

      SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "cubetiler");
      settings.forEach(conf::set);
      conf.set("spark.ui.showConsoleProgress", "false");
      // Kryo would only wrap what Java serialises.
      conf.set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
      if (!hasLoggingSettings()) {
        // Each failure is reported once, by the command, and without Spark's stack traces.
        conf.setIfMissing("spark.log.level", "OFF");
      }
      String master = conf.get("spark.master");
      if (isEmbedded()) {
        conf.setIfMissing("spark.ui.enabled", "false")
            .setIfMissing("spark.driver.host", "127.0.0.1");
      } else if (!conf.contains("spark.submit.deployMode")) {
        conf.setJars(JavaSparkContext.jarOfClass(LazySpark.class));
      }
      context = start(conf, master);
    }
    return context;
  }

  /** Spark, if a master or another setting of it is given, or the work is large. */
  @Override
  public Engine forTexels(double texels) {
    return context != null || wouldStartFor(texels) ? new SparkEngine(context()) : threads;
  }

  /** Rules out a cluster. To be called before any work. */
  void keepToThisMachine() {
    settings.put("spark.master", DEFAULT_MASTER);
  }

  Tunables tunables() {
    return Tunables.of(settings);
  }

  /** What Spark's jobs are waiting for, if it has been started. */
  Optional<String> awaited() {
    return Optional.ofNullable(context).flatMap(RunningTasks::describe);
  }

  private static boolean hasLoggingSettings() {
    return Stream.of("log4j2.configurationFile", "log4j.configurationFile")
            .anyMatch(key -> System.getProperty(key) != null)
        || LazySpark.class.getResource("/log4j2.properties") != null;
  }

  private static JavaSparkContext start(SparkConf conf, String master) {
    try {
      return new JavaSparkContext(conf);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("Spark refuses a --conf setting: " + e.getMessage());
    } catch (Exception e) {
      // Scala throws SparkException without declaring it.
      if (String.valueOf(e.getMessage()).matches("(?s).*(Master URL|master URL|threads).*")) {
        throw new BadInputException(
            "--master " + master + " is not usable; try local[*] or spark://HOST:7077");
      }
      throw e;
    }
  }

  @Override
  public void close() {
    if (context != null) {
      RunningTasks.await(context);
      context.close();
    }
  }
}
