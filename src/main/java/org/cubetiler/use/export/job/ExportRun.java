package org.cubetiler.use.export.job;

import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.cubetiler.base.files.Cleanup;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.tiling.output.Lease;
import org.cubetiler.use.export.record.ExportState;
import org.cubetiler.use.export.record.Journal;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * One run of an export, which holds its output's lease. It marks the {@link ExportState} as
 * unfinished, and the export then calls {@link #finish}.
 */
public final class ExportRun {
  public final ExportRequest request;
  public final Workers workers;

  /** What the output held. With --overwrite, or if a file of it is lost, none of it is trusted. */
  public final ExportState earlier;

  private final String version;
  private final Lease lease;

  private ExportRun(ExportOutput found, Workers workers, Lease lease) throws IOException {
    this.request = found.request();
    this.version = found.version();
    this.lease = lease;
    this.earlier =
        request.options().overwrite || !found.hasItsFiles()
            ? found.state().distrusted()
            : found.state();
    this.workers =
        workers.checking(
            () -> {
              request.requireUnmixed();
              lease.requireHeld();
            });
  }

  /**
   * Writes an export. Its request may have been {@link ExportRequest#narrowed} since the output was
   * found.
   */
  public static Export.Outcome write(
      ExportRequest request, ExportOutput before, Export export, Workers workers, int leaseSeconds)
      throws IOException {
    Storage storage = request.storage();
    String records = request.records();
    return Cleanup.onFailure(
        () -> {
          try (Lease lease =
              Lease.take(
                  storage,
                  request.output(),
                  Locations.child(records, "lease.json"),
                  leaseSeconds,
                  workers.progress()::note)) {
            // Another run may have finished while this one waited.
            ExportOutput found =
                new ExportOutput(request, ExportState.read(request), before.version());
            ExportRun run = new ExportRun(found, workers, lease);
            run.begin(found);
            return Cleanup.onFailure(() -> export.write(run), run::abandon);
          }
        },
        () -> storage.deleteIfEmpty(records));
  }

  private void begin(ExportOutput found) throws IOException {
    if (found.state().isThere()) {
      found.requireUsable();
    } else if (request.kind().isPresent()
        && (found.holdsExport() || found.wasBegunByEarlierRelease())) {
      journal().adoptTiles(request.kind().get());
    }
    save(earlier, "");
  }

  /** A single file that was never written leaves no claim to its name. */
  private void abandon() throws IOException {
    if (!request.isFolder()
        && Checkpoints.stoppedIn(request).isEmpty()
        && request.storage().find(request.output()).isEmpty()) {
      request.storage().delete(ExportState.locationOf(request));
    }
  }

  Journal journal() {
    return new Journal(request, version);
  }

  public Checkpoints beginCheckpoints() throws IOException {
    return Checkpoints.begin(request, version, workers.progress());
  }

  /** Reads the pyramids' indexes, and compares them with those that the output was made of. */
  public Survey survey(Quadtree.Source<?> source) throws IOException {
    return Survey.of(request, source, earlier, workers);
  }

  /** Stores a state, from which a run that is stopped goes on. */
  public void saveUnfinished(ExportState state) throws IOException {
    save(state, "");
  }

  /** Stores the last state, which makes the output up to date. */
  public void finish(ExportState state) throws IOException {
    save(state, version);
  }

  private void save(ExportState state, String stamp) throws IOException {
    lease.requireHeld();
    state.stamped(request.options().identity(), stamp).write(request);
  }

  public SortedMap<String, Long> lengthsOf(List<String> paths) throws IOException {
    SortedMap<String, Long> lengths = new TreeMap<>();
    for (String path : paths) {
      lengths.put(path, request.storage().file(request.locate(path)).length());
    }
    return lengths;
  }
}
