package org.cubetiler.use.export.raster;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.cubetiler.base.files.Concatenation;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.use.export.job.Joins;

/**
 * Writes a file whose head holds the lengths of its chunks. Tasks leave runs of chunks in a folder
 * beside it, and other tasks join those, so the driver sees only the lengths.
 *
 * @param chunkBytes about the most that a chunk has
 */
record ChunkedFile(Storage storage, String location, Load chunks, long chunkBytes)
    implements Serializable {
  private static final int TASKS_PER_RUN = 8;
  private static final String RUN = "\\d+-[-0-9a-f]{36}" + Storage.MAYBE_PARTIAL;

  /** The lengths of the chunks in a file that waits to be joined. */
  private record Run(FileInfo file, List<Integer> lengths) implements Serializable {}

  void write(Workers workers, Workers.Job<byte[]> maker, Function<int[], byte[]> head)
      throws IOException {
    Closeable cleanup = this::deleteRuns;
    try (cleanup) {
      // A run begins with no tile at hand, so it is many chunks long.
      int runs = (chunks.tasks() + TASKS_PER_RUN - 1) / TASKS_PER_RUN;
      List<Run> written =
          workers.collect(
              new Load(runs, chunks.texelsEach() * chunks.pieces()),
              () -> {
                Workers.Worker<byte[]> worker = maker.start();
                return run ->
                    writeRun(
                        worker,
                        (int) ((long) chunks.pieces() * run / runs),
                        (int) (chunks.pieces() * (run + 1L) / runs));
              });
      Joins.run(
          workers,
          location,
          new Concatenation(
              storage,
              head.apply(
                  written.stream()
                      .flatMap(run -> run.lengths.stream())
                      .mapToInt(length -> length)
                      .toArray()),
              written.stream().map(Run::file).toList()));
    }
  }

  private String scratch() {
    return location + Storage.PARTIAL_SUFFIX;
  }

  /** Each attempt has a name of its own, as a speculative task may outlive its job. */
  private Run writeRun(Workers.Worker<byte[]> worker, int first, int end) throws IOException {
    String file = Locations.child(scratch(), first + "-" + UUID.randomUUID());
    List<Integer> lengths = new ArrayList<>();
    storage.write(
        file,
        2 * chunkBytes * (end - first),
        out -> {
          for (int chunk = first; chunk < end; chunk++) {
            byte[] bytes = worker.run(chunk);
            lengths.add(bytes.length);
            out.write(bytes);
          }
        });
    return new Run(
        new FileInfo(file, false, lengths.stream().mapToLong(length -> length).sum(), ""), lengths);
  }

  /** Also those of an export that was killed. */
  private void deleteRuns() throws IOException {
    storage.deleteMatching(Scope.in(scratch()), file -> file.name().matches(RUN));
    storage.deleteIfEmpty(scratch());
  }
}
