package org.cubetiler.use.export.job;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.cubetiler.base.files.FileCall;
import org.cubetiler.base.files.ForeignFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.pyramid.ownership.StoppedExport;
import org.cubetiler.use.export.request.ExportRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The records of a tiled export's finished pieces, from which a run that was stopped goes on. They
 * lie in the output, or beside an archive, until the export is whole, and count only for a run with
 * the same pyramids and options.
 *
 * @param records their folder, of which only the files that are named as ours are ever removed
 * @param resumed whether an earlier run of this very export left them
 * @param afterStop whether an earlier run of any export was stopped here
 */
public record Checkpoints(
    ExportRequest request, String records, String identity, boolean resumed, boolean afterStop)
    implements Serializable {
  private static final Logger LOG = LoggerFactory.getLogger("org.cubetiler");
  private static final String NAMES = "([-a-z0-9]+\\.json|run-\\d+(\\.ids)?|leaf-\\d+)";

  private static final String RECORD = ".json";

  private static String outputOf(ExportRequest request) {
    return request.output() + (request.isFolder() ? "" : Storage.PARTIAL_SUFFIX);
  }

  static Optional<StoppedExport> stoppedIn(ExportRequest request) throws IOException {
    return StoppedExport.in(request.storage(), outputOf(request));
  }

  /** Marks the output as unfinished, and drops the records of any other export. */
  static Checkpoints begin(ExportRequest request, String identity, Progress progress)
      throws IOException {
    Storage storage = request.storage();
    Optional<StoppedExport> stopped = stoppedIn(request);
    if (stopped.isPresent()) {
      Checkpoints earlier =
          new Checkpoints(request, stopped.get().records(), stopped.get().identity(), true, true);
      if (earlier.identity.equals(identity)) {
        progress.note("note: resuming the export that was stopped");
        return earlier;
      }
      earlier.remove();
    }
    String records = Locations.child(outputOf(request), StoppedExport.RECORDS);
    String mark = Locations.child(records, StoppedExport.MARK);
    ForeignFiles.requireReplaceable(storage, mark, "--output", head -> false);
    storage.write(mark, identity.getBytes(StandardCharsets.UTF_8));
    return new Checkpoints(request, records, identity, false, stopped.isPresent());
  }

  /** Where this export keeps a file of its own. */
  public String locate(String name) {
    return Locations.child(records, identity + "/" + name.replace('/', '-'));
  }

  /** What an earlier run recorded of a piece; empty also if a power cut has damaged that. */
  public Optional<JsonNode> recall(String piece) throws IOException {
    try {
      Optional<Snapshot> file =
          resumed ? request.storage().fetch(locate(piece + RECORD)) : Optional.empty();
      return file.isEmpty()
          ? Optional.empty()
          : Optional.of(new ObjectMapper().readTree(file.get().text()))
              .filter(JsonNode::isContainerNode);
    } catch (JsonProcessingException damaged) {
      return Optional.empty();
    }
  }

  /**
   * Makes a piece and records its result. A piece that an update may have mixed is not recorded, so
   * a later run makes it again.
   */
  public JsonNode make(String piece, FileCall<JsonNode> work) throws IOException {
    long start = System.nanoTime();
    JsonNode result = work.run();
    request.requireUnmixed();
    request
        .storage()
        .write(locate(piece + RECORD), result.toString().getBytes(StandardCharsets.UTF_8));
    LOG.info(
        "piece {} took {} ms", piece, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
    return result;
  }

  /** Removes the files that a killed run was writing, and then the records. */
  public void finish() throws IOException {
    // An object store shows no file until it is whole.
    if (afterStop && !Locations.isS3(request.output())) {
      String name = Locations.name(request.output());
      request
          .storage()
          .deleteMatching(
              request.isFolder()
                  ? Scope.under(request.output())
                  : new Scope(Locations.parent(request.output()), name + ".", false),
              file ->
                  Storage.isPartial(file.name())
                      && (request.isFolder()
                          ? request.kind().orElseThrow().names(request.output(), file.location())
                              || file.location().startsWith(Locations.child(request.records(), ""))
                          : file.name().matches(Pattern.quote(name) + Storage.MAYBE_PARTIAL)));
    }
    remove();
  }

  /** The mark goes last, so that a run that is killed here is still resumed. */
  private void remove() throws IOException {
    Storage storage = request.storage();
    String mark = Locations.child(records, StoppedExport.MARK);
    Pattern own =
        Pattern.compile(
            "("
                + Pattern.quote(locate(""))
                + NAMES
                + "|"
                + Pattern.quote(mark)
                + ")"
                + Storage.MAYBE_PARTIAL);
    storage.deleteMatching(
        Scope.under(records),
        file -> !file.location().equals(mark) && own.matcher(file.location()).matches());
    storage.deleteIfEmpty(Locations.child(records, identity));
    storage.delete(mark);
    storage.deleteIfEmpty(records);
    if (!request.isFolder()) {
      storage.deleteIfEmpty(outputOf(request));
    }
  }
}
