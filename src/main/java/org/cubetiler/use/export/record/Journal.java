package org.cubetiler.use.export.record;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.ownership.OutputKind;
import org.cubetiler.pyramid.ownership.StoppedExport;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * The lists of the files that runs of a tiled export were about to write or to drop. A list is
 * stored before any of its files is touched, and stays until a run has finished. So after any kill
 * the next run knows which files to doubt, to remove and to report.
 *
 * @param run the digest of this run's pyramids and options; the lists of another are <em>stale</em>
 */
public record Journal(ExportRequest request, String run) implements Serializable {
  /** The most paths that a run holds at once, to doubt or to report them. */
  public static final int MAX_PATHS = 100_000;

  private static final int PATHS_PER_LIST = 10_000;
  private static final Pattern LIST =
      Pattern.compile("([0-9a-z]+)-(wrote|drop)-(\\d{1,9})-[-0-9a-f]{36}");

  /** The address that a tile's path ends in, in 3D Tiles and in the maps. */
  private static final Pattern NODE =
      Pattern.compile("((?:[pn][xyz][/-])?\\d{1,2}[/-]\\d{1,10}[/-]\\d{1,10})\\.[a-z]+$");

  /**
   * A file of the export, and its node's name, which is empty for the file that clients begin at.
   */
  public record Line(String node, String path) {}

  /** A stored list, as its name describes it. */
  private record Stored(String location, boolean stale, boolean wrote, int lines)
      implements Serializable {}

  /**
   * The paths that were written and removed. {@code complete} is false if they were too many to
   * name.
   */
  public record Changes(SortedSet<String> written, SortedSet<String> removed, boolean complete)
      implements Serializable {
    public static Changes of(Collection<String> written, Collection<String> removed) {
      return new Changes(new TreeSet<>(written), new TreeSet<>(removed), true);
    }
  }

  private String folder() {
    return Locations.child(request.records(), "journal");
  }

  public void willWrite(List<Line> lines) throws IOException {
    add("wrote", lines);
  }

  public void willDrop(List<Line> lines) throws IOException {
    add("drop", lines);
  }

  private void add(String kind, List<Line> lines) throws IOException {
    if (!lines.isEmpty()) {
      String text =
          lines.stream()
              .map(line -> line.node + " " + line.path + "\n")
              .collect(Collectors.joining());
      request
          .storage()
          .write(
              Locations.child(
                  folder(), run + "-" + kind + "-" + lines.size() + "-" + UUID.randomUUID()),
              text.getBytes(StandardCharsets.UTF_8));
    }
  }

  /**
   * Notes each file with a tile's name as stale. An earlier release's export has no other record.
   */
  public void adoptTiles(OutputKind kind) throws IOException {
    Journal earlier = new Journal(request, "earlier");
    List<Line> lines = new ArrayList<>();
    request
        .storage()
        .list(
            Scope.under(request.output()),
            file -> {
              if (kind.names(request.output(), file.location())
                  && !Storage.isPartial(file.name())) {
                String path = file.location().substring(request.locate("").length());
                Matcher node = NODE.matcher(path);
                if (node.find()) {
                  lines.add(new Line(node.group(1).replace('-', '/'), path));
                }
              }
              if (lines.size() == PATHS_PER_LIST) {
                earlier.willDrop(lines);
                lines.clear();
              }
            });
    earlier.willDrop(lines);
  }

  private List<Stored> lists() throws IOException {
    List<Stored> lists = new ArrayList<>();
    request
        .storage()
        .list(
            Scope.in(folder()),
            file -> {
              Matcher name = LIST.matcher(file.name());
              if (name.matches()) {
                lists.add(
                    new Stored(
                        file.location(),
                        !name.group(1).equals(run),
                        name.group(2).equals("wrote"),
                        Integer.parseInt(name.group(3))));
              }
            });
    return lists;
  }

  private List<Line> read(Stored list) throws IOException {
    return request
        .storage()
        .fetch(list.location)
        .map(Snapshot::text)
        .orElse("")
        .lines()
        .map(line -> line.split(" ", 2))
        .filter(words -> words.length == 2 && PyramidPaths.staysInside(words[1]))
        .map(words -> new Line(words[0], words[1]))
        .toList();
  }

  private static long linesOf(List<Stored> lists) {
    return lists.stream().mapToLong(Stored::lines).sum();
  }

  /**
   * The nodes that stale lists name, with their ancestors; empty if they are too many, so that all
   * are in doubt.
   */
  public Optional<Set<String>> doubtedNodes() throws IOException {
    List<Stored> stale = lists().stream().filter(Stored::stale).toList();
    if (linesOf(stale) > MAX_PATHS) {
      return Optional.empty();
    }
    Set<String> nodes = new HashSet<>();
    for (Stored list : stale) {
      for (Line line : read(list)) {
        Optional<String> node = Optional.of(line.node);
        while (node.isPresent() && nodes.add(node.get())) {
          node = NodeRecord.parentOf(node.get());
        }
      }
    }
    return Optional.of(nodes);
  }

  /**
   * Removes each listed file that the tree under these roots does not have, and says what all the
   * listed runs have changed.
   */
  public Changes sweep(List<NodeRecord> roots, Workers workers) throws IOException {
    List<Stored> all = lists();
    boolean complete = linesOf(all) <= MAX_PATHS;
    // What this run wrote is known to be in the tree, and is read only for the report.
    List<Stored> lists =
        all.stream().filter(list -> complete || list.stale || !list.wrote).toList();
    Changes changes = new Changes(new TreeSet<>(), new TreeSet<>(), complete);
    workers.<Changes>forEach(
        Load.ofRequests(lists.size(), 1),
        1,
        () -> {
          RecordPages pages = new RecordPages(request);
          return i -> {
            Changes own = sweep(lists.get(i), roots, pages);
            return complete ? own : Changes.of(List.of(), List.of());
          };
        },
        own -> {
          changes.written.addAll(own.written);
          changes.removed.addAll(own.removed);
        });
    Stream.of(changes.written, changes.removed)
        .forEach(paths -> paths.removeIf(path -> path.startsWith(StoppedExport.RECORDS)));
    return changes;
  }

  private Changes sweep(Stored list, List<NodeRecord> roots, RecordPages pages) throws IOException {
    List<String> written = new ArrayList<>();
    List<String> unused = new ArrayList<>();
    for (Line line : read(list)) {
      if (!(list.wrote && !list.stale)
          && !line.node.isEmpty()
          && !pages.names(roots, line.node, line.path)) {
        unused.add(line.path);
      } else if (list.wrote) {
        written.add(line.path);
      }
    }
    Storage storage = request.storage();
    storage.deleteAll(unused.stream().map(request::locate).toList());
    // The folders that the removal has emptied go too. S3 has no folders.
    for (String path : Locations.isS3(request.output()) ? List.<String>of() : unused) {
      for (int end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) {
        storage.deleteIfEmpty(request.locate(path.substring(0, end)));
      }
    }
    return Changes.of(written, unused);
  }

  /** Removes the lists, once a run has swept. */
  public void clear() throws IOException {
    request
        .storage()
        .deleteMatching(Scope.in(folder()), file -> LIST.matcher(file.name()).matches());
    request.storage().deleteIfEmpty(folder());
  }
}
