package org.cubetiler.base.files;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/** Every file that a job can name. It carries the driver's Hadoop settings to the executors. */
public final class Storage implements FileStore, Serializable {
  /** Ends the name of a file that is still being written. */
  public static final String PARTIAL_SUFFIX = ".partial";

  /** Ends the name under which a swapped file waits, where a store cannot replace one at once. */
  public static final String STANDBY_SUFFIX = ".next";

  private static final String PARTIAL = "\\.[-0-9a-f]{36}" + Pattern.quote(PARTIAL_SUFFIX);

  /** A pattern for what follows a file's name while it is written, if anything. */
  public static final String MAYBE_PARTIAL = "(" + PARTIAL + ")?";

  private static final FileStore LOCAL = new LocalFiles();
  private static final WebFiles WEB = new WebFiles();

  /** A small file's bytes, and where they came from, which is what its links are relative to. */
  public static final class Document {
    public final String location;
    public final byte[] bytes;

    Document(String location, byte[] bytes) {
      this.location = location;
      this.bytes = bytes;
    }
  }

  private final HashMap<String, String> hadoopSettings;
  private transient @Nullable HadoopFiles hadoop;
  private transient @Nullable Traffic traffic;

  private static final long serialVersionUID = 1;

  public Storage(Map<String, String> hadoopSettings) {
    this.hadoopSettings = new HashMap<>(hadoopSettings);
    Secrets.remember(hadoopSettings);
  }

  /** What has been done through this object. A copy on an executor counts for itself. */
  public synchronized Traffic traffic() {
    if (traffic == null) {
      traffic = new Traffic();
    }
    return traffic;
  }

  private FileStore counting(Traffic.Measure request, String location) {
    traffic().add(request, 1);
    return storeOf(location);
  }

  /** Those of a Hadoop configuration's settings that are not Hadoop's own defaults. */
  public static Map<String, String> changedSettings(
      Iterable<Map.Entry<String, String>> configuration) {
    return HadoopSettings.changedAmong(configuration);
  }

  private FileStore storeOf(String location) {
    return Locations.isLocal(location) ? LOCAL : Locations.isWeb(location) ? WEB : hadoop();
  }

  /** Made on first use, as loading Hadoop's settings takes longer than a local command does. */
  synchronized HadoopFiles hadoop() {
    if (hadoop == null) {
      hadoop = new HadoopFiles(hadoopSettings);
      hadoopSettings.putAll(hadoop.settings.changed);
      Secrets.remember(hadoopSettings);
    }
    return hadoop;
  }

  @Override
  public Optional<FileInfo> find(String location) throws IOException {
    return Requests.call(
        "look up", location, () -> counting(Traffic.Measure.LOOKUPS, location).find(location));
  }

  /**
   * A file beside one on the web, with its query. A server has many ways to say that there is none.
   */
  public Optional<FileInfo> findSideFile(String location, FileInfo main) throws IOException {
    try {
      return find(location + main.query());
    } catch (BadInputException absent) {
      return Optional.empty();
    }
  }

  /**
   * Reads a small file that is not looked up first.
   *
   * @param json a body to post to a web address; null for none
   */
  public Document document(String location, @Nullable String json, int limit) throws IOException {
    return Locations.isWeb(location)
        ? Requests.call(
            "read",
            location,
            () -> {
              traffic().add(Traffic.Measure.READS, 1);
              return WEB.document(location, json, limit);
            })
        : new Document(location, read(file(location), limit));
  }

  /** A file that the user named, and that must be there. */
  public FileInfo file(String location) throws IOException {
    FileInfo file =
        find(location).orElseThrow(() -> new BadInputException("no such file").in(location));
    if (file.folder()) {
      throw new BadInputException("is a folder, not a file").in(location);
    }
    return file;
  }

  @Override
  public void list(Scope scope, Visitor visitor) throws IOException {
    listUpTo(scope, Long.MAX_VALUE, visitor);
  }

  /** Returns false if it stopped, as there are more than {@code limit} entries. */
  public boolean listUpTo(Scope scope, long limit, Visitor visitor) throws IOException {
    try {
      Requests.run(
          "list",
          scope.folder(),
          () ->
              counting(Traffic.Measure.LISTINGS, scope.folder())
                  .list(scope, new BoundedVisitor(visitor, limit)));
      return true;
    } catch (BoundedVisitor.LimitReachedException e) {
      return false;
    }
  }

  @Override
  public boolean listsByPrefix(String folder) throws IOException {
    return storeOf(folder).listsByPrefix(folder);
  }

  /** Whether the folder that is to be written to is there already. */
  public boolean hasOutput(String folder) throws IOException {
    Optional<FileInfo> existing = find(folder);
    if (existing.isPresent() && !existing.get().folder()) {
      throw new BadInputException("is a file, but --output must be a folder").in(folder);
    }
    return existing.isPresent();
  }

  @Override
  public OpenFile open(FileInfo file) throws IOException {
    try {
      return new HeadCachingFile(
          new CountedFile(storeOf(file.location()).open(file), file.location(), traffic()),
          Locations.isLocal(file.location()));
    } catch (AccessDeniedException e) {
      throw new BadInputException("may not be read: permission denied").in(file.location());
    }
  }

  /** A whole file, which is refused if it is longer than {@code limit} bytes. */
  public byte[] read(FileInfo file, int limit) throws IOException {
    if (file.length() > limit) {
      throw new BadInputException(
              "has " + file.length() + " bytes, above the limit of " + limit + " for such a file")
          .in(file.location());
    }
    try (OpenFile open = open(file)) {
      return open.head(limit);
    }
  }

  @Override
  public void write(String location, long maxBytes, Content content) throws IOException {
    Content counting =
        out -> {
          CountedOutput counted = new CountedOutput(out);
          content.writeTo(counted);
          traffic().add(Traffic.Measure.BYTES_WRITTEN, counted.bytes());
        };
    Requests.run(
        "write",
        location,
        () -> counting(Traffic.Measure.WRITES, location).write(location, maxBytes, counting));
  }

  /** Writes a file that is sure to stay below a few gigabytes. */
  public void write(String location, Content content) throws IOException {
    write(location, 0, content);
  }

  @Override
  public void write(String location, byte[] bytes) throws IOException {
    put(location, bytes, () -> storeOf(location).write(location, bytes));
  }

  @Override
  public void publish(String location, byte[] bytes, WebType type) throws IOException {
    put(location, bytes, () -> storeOf(location).publish(location, bytes, type));
  }

  private void put(String location, byte[] bytes, Transfers.Transfer request) throws IOException {
    traffic().add(Traffic.Measure.WRITES, 1);
    Requests.run("write", location, request);
    traffic().add(Traffic.Measure.BYTES_WRITTEN, bytes.length);
  }

  @Override
  public boolean copy(String from, String to) throws IOException {
    return Requests.call("write", to, () -> counting(Traffic.Measure.WRITES, to).copy(from, to));
  }

  /** A new name for a file while it is being written. */
  public static String partialOf(String location) {
    return location + "." + UUID.randomUUID() + PARTIAL_SUFFIX;
  }

  /** Whether a name is one that {@link #partialOf} gives. */
  public static boolean isPartial(String name) {
    return name.matches("(?s).+" + PARTIAL);
  }

  public void delete(String file) throws IOException {
    deleteAll(List.of(file));
  }

  @Override
  public void deleteAll(List<String> files) throws IOException {
    if (!files.isEmpty()) {
      traffic().add(Traffic.Measure.DELETES, files.size());
      Requests.run("delete", files.get(0), () -> storeOf(files.get(0)).deleteAll(files));
    }
  }

  /**
   * Removes the files of a scope that are provably ours. There is no way to remove a folder whole,
   * as anyone may have put a file into it.
   */
  public void deleteMatching(Scope scope, Predicate<FileInfo> isOurs) throws IOException {
    List<String> files = new ArrayList<>();
    list(
        scope,
        file -> {
          if (!file.folder() && isOurs.test(file)) {
            files.add(file.location());
          }
        });
    deleteAll(files);
  }

  @Override
  public void deleteIfEmpty(String folder) throws IOException {
    Requests.run("delete", folder, () -> storeOf(folder).deleteIfEmpty(folder));
  }

  @Override
  public void deleteSwapped(String location) throws IOException {
    Requests.run(
        "delete",
        location,
        () -> counting(Traffic.Measure.DELETES, location).deleteSwapped(location));
  }

  @Override
  public Optional<Snapshot> snapshot(String location) throws IOException {
    return Requests.callInBackground(
        "read", location, () -> counting(Traffic.Measure.READS, location).snapshot(location));
  }

  @Override
  public Optional<Snapshot> fetch(String location) throws IOException {
    return Requests.call(
        "read", location, () -> counting(Traffic.Measure.READS, location).fetch(location));
  }

  @Override
  public boolean swap(String location, @Nullable Snapshot expected, byte[] content)
      throws IOException {
    return Requests.callInBackground(
        "write",
        location,
        () -> counting(Traffic.Measure.WRITES, location).swap(location, expected, content));
  }

  @Override
  public Atomicity atomicity(String existing, byte[] content) throws IOException {
    return Requests.call("write", existing, () -> storeOf(existing).atomicity(existing, content));
  }
}
