package org.cubetiler.cli;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Storage;
import picocli.CommandLine.Option;

/** Spark and Hadoop settings: the launcher's defaults, then spark-submit's, then {@code --conf}. */
final class ConfOptions {
  private static final String HADOOP_PREFIX = "spark.hadoop.";

  /** Executors do not have the driver's environment, so these travel as settings. */
  private static final Map<String, String> FROM_ENVIRONMENT =
      Map.of(
          "AWS_ACCESS_KEY_ID", "fs.s3a.access.key",
          "AWS_SECRET_ACCESS_KEY", "fs.s3a.secret.key",
          "AWS_SESSION_TOKEN", "fs.s3a.session.token",
          "AWS_ENDPOINT_URL", "fs.s3a.endpoint",
          "AWS_REGION", "fs.s3a.endpoint.region");

  @Option(
      names = "--conf",
      paramLabel = "KEY=VALUE",
      description =
          "A Spark setting, or a Hadoop one as spark.hadoop.KEY or fs.KEY. May be repeated.")
  List<String> conf = new ArrayList<>();

  Map<String, String> settings() throws IOException {
    Properties properties = new Properties();
    String defaults = System.getProperty("cubetiler.defaults");
    if (defaults != null) {
      try (Reader file = Files.newBufferedReader(Path.of(defaults))) {
        properties.load(file);
      }
    }
    properties.putAll(System.getProperties());
    Map<String, String> settings = new TreeMap<>();
    properties.stringPropertyNames().stream()
        .filter(key -> key.startsWith("spark."))
        .forEach(key -> settings.put(key, properties.getProperty(key).strip()));
    for (String setting : conf) {
      String[] parts = setting.split("=", 2);
      if (parts.length < 2 || !parts[0].matches("(spark|fs|dfs)\\.\\S+")) {
        // The rest may be a secret.
        throw new BadInputException(
            "--conf takes KEY=VALUE with a key that starts with spark. or fs., not "
                + parts[0].split("[\\s:]", 2)[0]);
      }
      settings.put(parts[0].startsWith("spark.") ? parts[0] : HADOOP_PREFIX + parts[0], parts[1]);
    }
    return settings;
  }

  Storage storage() throws IOException {
    Map<String, String> hadoop = new HashMap<>();
    settings()
        .forEach(
            (key, value) -> {
              if (key.startsWith(HADOOP_PREFIX)) {
                hadoop.put(key.substring(HADOOP_PREFIX.length()), value);
              }
            });
    boolean hasKeys = hadoop.containsKey("fs.s3a.access.key");
    FROM_ENVIRONMENT.forEach(
        (variable, key) -> {
          String value = System.getenv(variable);
          if (value != null && !(hasKeys && key.endsWith("token"))) {
            hadoop.putIfAbsent(key, value);
          }
        });
    return new Storage(hadoop);
  }
}
