package org.cubetiler.tiling.spark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.cubetiler.base.files.Storage;
import scala.Tuple2;

/** The settings of a caller's Spark session, and the files that it can reach. */
public final class SessionStorage {
  private SessionStorage() {}

  /**
   * Takes the context's Hadoop settings, then the session's {@code fs.} ones, then {@code options}.
   */
  public static Storage of(SparkSession session, Map<String, String> options) {
    Map<String, String> settings =
        Storage.changedSettings(session.sparkContext().hadoopConfiguration());
    for (Map<String, String> later : List.of(settingsOf(session), options)) {
      later.forEach(
          (key, value) -> {
            if (key.startsWith("fs.")) {
              settings.put(key, value);
            }
          });
    }
    return new Storage(settings);
  }

  /** Through an iterator, as Scala 2.12 and 2.13 have no converter in common. */
  public static Map<String, String> settingsOf(SparkSession session) {
    Map<String, String> settings = new HashMap<>();
    for (scala.collection.Iterator<Tuple2<String, String>> all = session.conf().getAll().iterator();
        all.hasNext(); ) {
      Tuple2<String, String> setting = all.next();
      settings.put(setting._1(), setting._2());
    }
    return settings;
  }
}
