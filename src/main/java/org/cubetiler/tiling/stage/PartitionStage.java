package org.cubetiler.tiling.stage;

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
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.find.Candidate;
import org.cubetiler.input.find.Description;
import org.cubetiler.input.ingest.PartWriter;
import org.cubetiler.input.reader.ReadOptions;

/** Cuts input files into tiled copies, once, so that each block can then read only its own area. */
public final class PartitionStage {
  /**
   * A file, and the folder for its copy.
   *
   * @param wanted the pixels of its grid that will be read
   */
  public record Copy(SourceFile file, String folder, List<PixelBox> wanted)
      implements Serializable {
    public Copy(SourceFile file, String folder) {
      this(file, folder, List.of(file.grid().box()));
    }
  }

  private record Piece(Copy copy, int number) implements Serializable {}

  private PartitionStage() {}

  /**
   * Returns each file's copy, by the file's id.
   *
   * @param isWritten says by its location whether an earlier run has left a file of a copy
   */
  public static Map<UUID, SourceFile> run(
      Workers workers, Storage storage, List<Copy> copies, Predicate<String> isWritten)
      throws IOException {
    if (copies.isEmpty()) {
      return Map.of();
    }
    List<Piece> all =
        copies.stream()
            .flatMap(
                copy ->
                    PartWriter.piecesUnder(copy.file, copy.wanted)
                        .mapToObj(number -> new Piece(copy, number)))
            .toList();
    List<Piece> missing =
        all.stream()
            .filter(
                piece ->
                    !PartWriter.filesOf(piece.copy.file, piece.copy.folder, piece.number)
                        .allMatch(isWritten))
            .toList();
    double pixelsEach =
        all.stream()
            .map(piece -> piece.copy.file)
            .mapToDouble(file -> file.header().box().area() / PartWriter.pieces(file))
            .average()
            .orElse(0);
    workers.stage("ingest", "parts");
    workers.collect(
        new Load(missing.size(), 2 * pixelsEach + Load.REQUEST),
        () ->
            i -> {
              Piece piece = missing.get(i);
              PartWriter.write(storage, piece.copy.file, piece.copy.folder, piece.number);
              return true;
            });
    List<SourceFile> described =
        workers.collect(
            Load.ofRequests(copies.size(), 4),
            () ->
                i -> {
                  String location =
                      PartWriter.describe(storage, copies.get(i).file, copies.get(i).folder);
                  return Objects.requireNonNull(
                      Description.of(
                              new KnownFiles(storage), Candidate.named(location), ReadOptions.NONE)
                          .raster());
                });
    return IntStream.range(0, copies.size())
        .boxed()
        .collect(Collectors.toMap(i -> copies.get(i).file.id(), described::get));
  }
}
