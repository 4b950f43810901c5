package org.cubetiler.use.export.job;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.BadInputException;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * The records of an export's finished pieces, which lie in the output until it is whole. They count
 * only for a run with the same pyramids and options.
 */
public record Checkpoints(Storage storage, String folder, String identity) implements Serializable {
  private static final String NAME = "_export";

  public Checkpoints(ExportRequest request) {
    this(
        request.storage(),
        Locations.child(
            request.output() + (request.isFolder() ? "" : Storage.PARTIAL_SUFFIX), NAME),
        request.identity());
  }

  private String marker() {
    return Locations.child(folder, "unfinished");
  }

  /** Where this export keeps a file of its own. */
  public String locate(String name) {
    return Locations.child(folder, identity + "/" + name.replace('/', '-'));
  }

  /** Whether a run of this very export was stopped. */
  public boolean isUnfinished() throws IOException {
    return storage.fetch(marker()).filter(found -> found.text().equals(identity)).isPresent();
  }

  /** The same, but refuses an output in which another export was stopped. */
  public boolean mustResume() throws IOException {
    boolean same = isUnfinished();
    if (!same && storage.find(marker()).isPresent()) {
      throw new BadInputException(
              "holds an unfinished export of another pyramid or with other options; run that again,"
                  + " or add --overwrite")
          .in(Locations.parent(folder));
    }
    return same;
  }

  /** Returns whether it resumes. */
  public boolean begin() throws IOException {
    if (isUnfinished()) {
      return true;
    }
    storage.deleteFolder(folder);
    storage.write(marker(), identity.getBytes(StandardCharsets.UTF_8));
    return false;
  }

  /** Empty also for a record that a power cut has damaged. */
  public Optional<JsonNode> recall(String piece) throws IOException {
    try {
      Optional<Snapshot> file = storage.fetch(locate(piece + ".json"));
      return file.isEmpty()
          ? Optional.empty()
          : Optional.of(new ObjectMapper().readTree(file.get().text()))
              .filter(JsonNode::isContainerNode);
    } catch (JsonProcessingException damaged) {
      return Optional.empty();
    }
  }

  public void record(String piece, JsonNode result) throws IOException {
    storage.write(locate(piece + ".json"), result.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** Removes the files that a killed run was writing in a scope. An object store has none. */
  public void sweep(Scope scope) throws IOException {
    if (!scope.folder().startsWith("s3")) {
      storage.list(
          scope,
          file -> {
            if (Storage.isPartial(file.name())) {
              storage.delete(file.location());
            }
          });
    }
  }

  /** The marker goes last, so that a run that is killed here is still resumed. */
  public void finish() throws IOException {
    storage.deleteFolder(Locations.child(folder, identity));
    storage.deleteFolder(folder);
  }
}
