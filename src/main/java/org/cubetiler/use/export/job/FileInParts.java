package org.cubetiler.use.export.job;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.cubetiler.base.files.Cleanup;
import org.cubetiler.base.files.Concatenation;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Joining;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.ownership.StoppedExport;

/**
 * Writes one large file on many machines. Tasks leave <em>runs</em> of chunks, such as compressed
 * tiles, in files beside it. Other tasks join those behind a head, so the driver sees only lengths.
 */
public record FileInParts(Storage storage, String location) implements Serializable {
  private static final int TASKS_PER_RUN = 8;

  /** Each attempt at a run has a name of its own, as a speculative task may outlive its job. */
  private static final String RUN = "\\d+-[-0-9a-f]{36}" + Storage.MAYBE_PARTIAL;

  /** A file that waits to be joined, and the lengths of the chunks in it. */
  public record Run(FileInfo file, List<Integer> lengths) implements Serializable {}

  /**
   * Writes the whole file, and removes its runs, also those of an export that was killed.
   *
   * @param chunkBytes about the most that a chunk has
   * @param head makes what comes before the chunks, from their lengths
   */
  public void write(
      Workers workers,
      Load chunks,
      long chunkBytes,
      Workers.Job<byte[]> maker,
      Function<int[], byte[]> head)
      throws IOException {
    String scratch = location + Storage.PARTIAL_SUFFIX;
    String folder = Locations.child(scratch, StoppedExport.RECORDS);
    Closeable cleanup =
        () -> {
          storage.deleteMatching(Scope.under(scratch), file -> file.name().matches(RUN));
          storage.deleteIfEmpty(folder);
          storage.deleteIfEmpty(scratch);
        };
    // A run begins with no tile at hand, so it is many chunks long.
    int count = (chunks.tasks() + TASKS_PER_RUN - 1) / TASKS_PER_RUN;
    Workers.Job<Run> job =
        () -> {
          Workers.Worker<byte[]> worker = maker.start();
          return run -> {
            int first = (int) ((long) chunks.pieces() * run / count);
            int end = (int) (chunks.pieces() * (run + 1L) / count);
            return writeRun(
                Locations.child(folder, first + "-" + UUID.randomUUID()),
                end - first,
                chunkBytes,
                i -> worker.run(first + i));
          };
        };
    try (cleanup) {
      List<Run> runs = workers.collect(new Load(count, chunks.texelsEach() * chunks.pieces()), job);
      int[] lengths =
          runs.stream().flatMap(run -> run.lengths.stream()).mapToInt(Integer::intValue).toArray();
      join(workers, head.apply(lengths), runs.stream().map(Run::file).toList());
    }
  }

  /** Writes so many chunks, numbered from 0, to a file. */
  public Run writeRun(String file, int chunks, long chunkBytes, Workers.Worker<byte[]> maker)
      throws IOException {
    List<Integer> lengths = new ArrayList<>();
    storage.write(
        file,
        2 * chunkBytes * chunks,
        out -> {
          for (int chunk = 0; chunk < chunks; chunk++) {
            byte[] bytes = maker.run(chunk);
            lengths.add(bytes.length);
            out.write(bytes);
          }
        });
    return new Run(
        new FileInfo(file, false, lengths.stream().mapToLong(length -> length).sum(), ""), lengths);
  }

  /** Makes the file of a head and some runs, which it may use up. Returns its length. */
  public long join(Workers workers, byte[] head, List<FileInfo> runs) throws IOException {
    return join(
        workers,
        new Concatenation(storage, head, runs.stream().map(Concatenation.Range::new).toList()));
  }

  /** Makes the file of some bytes, whose whole files it may use up. Returns its length. */
  public long join(Workers workers, Concatenation bytes) throws IOException {
    Joining joining = Joining.begin(location, bytes);
    return Cleanup.onFailure(
        () -> {
          joining.finish(
              workers.collect(
                  new Load(joining.parts(), (double) bytes.length()), () -> joining::writePart));
          return bytes.length();
        },
        joining::abandon);
  }
}
