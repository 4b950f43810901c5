package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.input.format.ingested.IngestedSource;
import org.cubetiler.input.layer.Source;
import org.cubetiler.tiling.option.InputOptions;
import org.cubetiler.tiling.stage.PartitionStage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "ingest",
    description =
        "Cuts inputs into tiles once, as a folder that 'build' takes as an input. 'build' does this"
            + " itself when it must, but does not keep the result.")
final class IngestCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description = "Files, folders, globs or @list.txt.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder to write.")
  String output = "";

  @Mixin InputOptions reading = new InputOptions();

  @Option(
      names = "--overwrite",
      description = "Replace an ingested source, or write beside other files.")
  boolean overwrite;

  @Mixin SparkOptions sparkOptions = new SparkOptions();

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Storage storage = sparkOptions.conf.storage();
    String folder = Locations.ofOutput(output);
    try (CommandRun run = sparkOptions.begin(storage, err)) {
      Source source = run.find(inputs, reading);
      SourceReport.printNotes(source, err);
      IngestedSource ingested = new IngestedSource(storage, folder, overwrite);
      List<PartitionStage.Copy> copies =
          IntStream.range(0, source.files().size())
              .mapToObj(
                  i ->
                      new PartitionStage.Copy(
                          source.files().get(i), IngestedSource.folderOf(ingested.copies(), i)))
              .toList();
      PartitionStage.run(run.workers(), storage, copies, file -> false);
      ingested.commit(source.files().size());
      run.printer.finishStage();
      spec.commandLine()
          .getOut()
          .println(Text.printable("Ingested " + source.name() + " into " + folder + "."));
    }
    return 0;
  }
}
