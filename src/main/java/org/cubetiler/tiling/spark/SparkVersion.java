package org.cubetiler.tiling.spark;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import org.cubetiler.base.failure.BadInputException;

/** Refuses a Spark that lacks what we call, which would otherwise show only after the work. */
public final class SparkVersion {
  private SparkVersion() {}

  /** Reads the version from Spark's own file, as loading its classes takes longer than a lookup. */
  public static void requireSupported() throws IOException {
    Properties build = new Properties();
    try (InputStream in =
        SparkVersion.class.getResourceAsStream("/spark-version-info.properties")) {
      if (in != null) {
        build.load(in);
      }
    }
    String version = build.getProperty("version", "");
    if (version.matches("([0-2]|3\\.[0-4])\\..*")) {
      throw new BadInputException(
          "this is Spark "
              + version
              + ", but cubetiler needs Spark 3.5 or later, on Java 17 or later");
    }
  }
}
