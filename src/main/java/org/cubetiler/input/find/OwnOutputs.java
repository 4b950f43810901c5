package org.cubetiler.input.find;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Storage;
import org.cubetiler.pyramid.ownership.OutputKind;
import org.cubetiler.pyramid.ownership.StoppedExport;

/**
 * Finds cubetiler's own outputs among the files of a search, so that they are not taken as inputs.
 */
final class OwnOutputs {
  private record Output(OutputKind kind, String folder) {}

  private final Storage storage;
  private final Consumer<String> notes;
  private final Map<Output, Boolean> isThere = new HashMap<>();

  OwnOutputs(Storage storage, Consumer<String> notes) {
    this.storage = storage;
    this.notes = notes;
  }

  /** A search that begins inside an output is meant to find its files, so those do not count. */
  boolean hold(FileInfo file, String searched) throws IOException {
    for (OutputKind kind : OutputKind.values()) {
      Optional<String> folder =
          kind.folderOf(file.location()).filter(found -> found.length() >= searched.length());
      if (folder.isPresent() && exists(new Output(kind, folder.get()))) {
        return true;
      }
    }
    return file.location().indexOf("/" + StoppedExport.RECORDS + "/", searched.length()) >= 0;
  }

  private boolean exists(Output output) throws IOException {
    Boolean there = isThere.get(output);
    if (there == null) {
      there = output.kind.isIn(storage, output.folder);
      isThere.put(output, there);
      if (there) {
        notes.accept(
            "note: " + output.folder + " is an output of cubetiler, so the search passes over it");
      }
    }
    return there;
  }
}
