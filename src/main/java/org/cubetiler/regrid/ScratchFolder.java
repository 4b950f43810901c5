package org.cubetiler.regrid;

import java.io.Closeable;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Pattern;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.ingested.IngestedSource;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.pyramid.ownership.StoppedExport;
import org.cubetiler.tiling.stage.PartitionStage;

/** The folder beside the output in which a regridding keeps its lease, arrays and tiled copies. */
final class ScratchFolder implements Closeable {
  private static final String COPIES = "copies";

  /** The paths of the arrays and of the inputs' tiled copies, within the folder. */
  private static final String OWN_FILES =
      "([-0-9a-f]{36}|" + COPIES + "/" + IngestedSource.COPIES + ")" + Storage.MAYBE_PARTIAL;

  final String location;
  private final Storage storage;
  private final List<String> outputs;

  ScratchFolder(Storage storage, List<String> outputs) {
    this.storage = storage;
    this.outputs = outputs;
    this.location = Locations.child(outputs.get(0) + Storage.PARTIAL_SUFFIX, StoppedExport.RECORDS);
  }

  String lease() {
    return Locations.child(location, "lease.json");
  }

  /** The stacks, with the files that cannot be read by tile replaced by tiled copies. */
  List<LayerStack> partitioned(List<LayerStack> stacks, Workers workers) throws IOException {
    Map<UUID, PartitionStage.Copy> copies = new LinkedHashMap<>();
    stacks.stream()
        .flatMap(stack -> stack.files().stream())
        .filter(file -> file.header().needsPartition())
        .forEach(
            file ->
                copies.putIfAbsent(
                    file.id(),
                    new PartitionStage.Copy(
                        file,
                        IngestedSource.folderOf(
                            Locations.child(location, COPIES), copies.size()))));
    Map<UUID, SourceFile> made =
        PartitionStage.run(workers, storage, List.copyOf(copies.values()), copy -> false);
    return stacks.stream().map(stack -> stack.withCopies(made)).toList();
  }

  void clearCopies() throws IOException {
    clearBelow(COPIES);
  }

  /** Removes our files and the outputs' unfinished parts, also those of a run that was killed. */
  void clear() throws IOException {
    clearBelow("");
    for (String output : outputs) {
      String name = Locations.name(output);
      storage.deleteMatching(
          new Scope(Locations.parent(output), name + ".", false),
          file -> file.name().matches(Pattern.quote(name) + Storage.MAYBE_PARTIAL));
    }
  }

  private void clearBelow(String prefix) throws IOException {
    SortedSet<String> folders = new TreeSet<>(Comparator.reverseOrder());
    storage.deleteMatching(
        new Scope(location, prefix, true),
        file -> {
          String path = file.location().substring(location.length() + 1);
          if (path.contains("/")) {
            folders.add(Locations.parent(file.location()));
            folders.add(Locations.child(location, COPIES));
          }
          return path.matches(OWN_FILES);
        });
    for (String folder : folders) {
      storage.deleteIfEmpty(folder);
    }
  }

  /** Removes the folder if it is empty. */
  @Override
  public void close() throws IOException {
    storage.deleteIfEmpty(location);
    storage.deleteIfEmpty(Locations.parent(location));
  }
}
