package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import org.cubetiler.base.files.Storage;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the commands that run a Spark job. */
final class SparkOptions {
  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master. Default: spark-submit's, or else this machine's cores.")
  @Nullable String master;

  @Mixin ConfOptions conf = new ConfOptions();

  CommandRun begin(Storage storage, PrintWriter err) throws IOException {
    return new CommandRun(conf, master, storage, err);
  }
}
