package org.cubetiler.build.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cubetiler.base.files.KnownFiles;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.find.Candidate;
import org.cubetiler.input.find.Description;
import org.cubetiler.input.format.ingested.IngestedSource;
import org.cubetiler.input.ingest.PartWriter;
import org.cubetiler.input.reader.ReadOptions;

/** Cuts input files into tiles, once, so that each block can then read only its own area. */
public final class PartitionStage {

  private record Work(int file, int piece) implements Serializable {}

  private PartitionStage() {}

  /** Returns the copy of each wanted file, by the file's id. They lie under {@code folder}. */
  public static Map<UUID, SourceFile> run(
      Workers.Runner cluster,
      Storage storage,
      List<SourceFile> files,
      Predicate<SourceFile> wanted,
      String folder,
      Progress progress)
      throws IOException {

    List<Integer> chosen =
        IntStream.range(0, files.size())
            .filter(file -> wanted.test(files.get(file)))
            .boxed()
            .toList();
    if (chosen.isEmpty()) {
      return Map.of();
    }
    List<Work> work =
        chosen.stream()
            .flatMap(
                file ->
                    IntStream.range(0, PartWriter.pieces(files.get(file)))
                        .mapToObj(piece -> new Work(file, piece)))
            .toList();
    double pixels =
        chosen.stream().mapToDouble(file -> files.get(file).header().box().area()).sum();
    Workers workers = Workers.inStage("ingest", "parts", cluster, progress);
    workers.collect(
        new Load(work.size(), 2 * pixels / work.size() + Load.REQUEST),
        () ->
            piece -> {
              Work each = work.get(piece);
              PartWriter.write(
                  storage,
                  files.get(each.file),
                  IngestedSource.folderOf(folder, each.file),
                  each.piece);
              return true;
            });
    List<SourceFile> copies =
        workers.collect(
            Load.ofRequests(chosen.size(), 4),
            () ->
                piece -> {
                  int file = chosen.get(piece);
                  String copy =
                      PartWriter.describe(
                          storage, files.get(file), IngestedSource.folderOf(folder, file));
                  return Objects.requireNonNull(
                      Description.of(
                              new KnownFiles(storage), Candidate.named(copy), ReadOptions.NONE)
                          .raster());
                });
    return IntStream.range(0, chosen.size())
        .boxed()
        .collect(Collectors.toMap(i -> files.get(chosen.get(i)).id(), copies::get));
  }
}
