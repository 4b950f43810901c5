package org.cubetiler.api;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.StallWatch;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.tiling.plan.Tunables;
import org.cubetiler.tiling.spark.RunningTasks;
import org.cubetiler.tiling.spark.SessionStorage;
import org.cubetiler.tiling.spark.SparkEngine;
import org.cubetiler.tiling.spark.SparkVersion;
import org.cubetiler.use.export.Exports;
import org.cubetiler.use.export.record.Journal;
import org.cubetiler.use.export.request.ExportOptions;

/** What a call of the API works with on the caller's Spark session. */
record SessionRun(Storage storage, Tunables tunables, Engine.Choice engines, StallWatch progress)
    implements AutoCloseable {
  static SessionRun on(SparkSession session) throws IOException {
    SparkVersion.requireSupported();
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    Tunables tunables = Tunables.of(SessionStorage.settingsOf(session));
    return new SessionRun(
        SessionStorage.of(session, Map.of()),
        tunables,
        texels -> new SparkEngine(spark),
        new StallWatch(
            new LoggedProgress(), tunables.stallSeconds(), () -> RunningTasks.describe(spark)));
  }

  ExportResult export(ExportOptions options, Pyramid pyramid) throws IOException {
    Journal.Changes changes =
        Exports.update(
                options.of(pyramid),
                new Workers(engines, pyramid.folder().storage(), progress),
                tunables.leaseSeconds())
            .outcome()
            .changes();
    return new ExportResult(
        List.copyOf(changes.written()), List.copyOf(changes.removed()), changes.complete());
  }

  @Override
  public void close() {
    progress.close();
  }
}
