package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.StallWatch;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.input.find.SourceFinder;
import org.cubetiler.input.layer.Source;
import org.cubetiler.tiling.option.InputOptions;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What a command that may need Spark works with: its files, its Spark, and its progress. */
final class CommandRun implements AutoCloseable {
  final Storage storage;
  final LazySpark spark;
  final ProgressPrinter printer;
  final StallWatch progress;

  CommandRun(ConfOptions conf, @Nullable String master, Storage storage, PrintWriter err)
      throws IOException {
    // SLF4J complains if one thread uses it while another starts it.
    LoggerFactory.getILoggerFactory();
    this.storage = storage;
    this.spark = new LazySpark(conf.settings(), master);
    int stallSeconds = spark.tunables().stallSeconds();
    this.printer = new ProgressPrinter(err);
    this.progress = new StallWatch(printer, stallSeconds, spark::awaited);
  }

  Workers workers() {
    return new Workers(spark, storage, progress);
  }

  Source find(List<String> inputs, InputOptions reading) throws IOException {
    return new SourceFinder(storage, null, workers()).find(inputs, reading.toReadOptions());
  }

  /** Starts a stage of so many texels. */
  Workers workers(String stage, double texels) {
    return workers().forTexels(texels).stage(stage, "pieces");
  }

  @Override
  public void close() {
    progress.close();
    printer.close();
    spark.close();
  }
}
