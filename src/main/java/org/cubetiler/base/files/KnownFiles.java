package org.cubetiler.base.files;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What listings have shown of remote stores, so that no file in them need be asked for again. */
public final class KnownFiles {
  /** Up to this many files are each listed by themselves. */
  private static final int FEW = 8;

  /** A page of a listing has 1000 entries, so this is a twentieth of a request for each file. */
  private static final long ENTRIES_PER_WANTED_FILE = 50;

  private static final long PAGE = 1000;

  /**
   * The little of the listings that a task needs.
   *
   * @param listed the starts of names, of which {@code files} has every file
   */
  public record Excerpt(Set<FileInfo> files, Set<String> listed) implements Serializable {
    public KnownFiles on(Storage storage) {
      KnownFiles known = new KnownFiles(storage);
      files.forEach(file -> known.files.put(file.location(), file));
      listed.forEach(start -> known.listed.put(start, false));
      return known;
    }
  }

  private final Storage storage;
  private final SortedMap<String, FileInfo> files = new ConcurrentSkipListMap<>();

  /** The start of each scope that was listed to its end, and whether that was deep. */
  private final ConcurrentHashMap<String, Boolean> listed = new ConcurrentHashMap<>();

  private final Map<String, String> locationsOfAddresses = new HashMap<>();
  private final Map<String, Integer> addressesOfLocation = new HashMap<>();

  public KnownFiles(Storage storage) {
    this.storage = storage;
  }

  public Storage storage() {
    return storage;
  }

  /**
   * Lists a scope, and keeps what it shows. Returns false if it stopped at {@code limit} entries.
   */
  public boolean list(Scope scope, long limit, FileStore.Visitor visitor) throws IOException {
    boolean remote = !Locations.isLocal(scope.folder());
    boolean whole =
        storage.listUpTo(
            scope,
            limit,
            new FileStore.Visitor() {
              @Override
              public void visit(FileInfo file) throws IOException {
                if (remote) {
                  files.put(file.location(), file);
                }
                visitor.visit(file);
              }

              @Override
              public void visitFolder(String location) throws IOException {
                visitor.visitFolder(location);
              }
            });
    if (remote && whole) {
      listed.merge(scope.start(), scope.deep(), Boolean::logicalOr);
    }
    return whole;
  }

  /** Whether {@link #file} answers without a request to a remote store. */
  public boolean knows(String location) {
    return Locations.isLocal(location) || files.containsKey(location) || wasListed(location);
  }

  private boolean wasListed(String location) {
    int name = location.lastIndexOf('/') + 1;
    for (int end = location.length(); end > 0; end--) {
      Boolean deep = listed.get(location.substring(0, end));
      if (deep != null && (deep || end >= name)) {
        return true;
      }
    }
    return false;
  }

  /** The file at a location; empty if there is nothing, or a folder. */
  public Optional<FileInfo> file(String location) throws IOException {
    return !Locations.isLocal(location) && knows(location)
        ? Optional.ofNullable(files.get(location))
        : storage.find(location).filter(found -> !found.folder());
  }

  /** What is known of some files and of their side files, whose names differ in the extension. */
  public Excerpt excerptAround(List<String> locations) {
    Excerpt excerpt = new Excerpt(new HashSet<>(), new HashSet<>());
    for (String location : files.isEmpty() ? List.<String>of() : locations) {
      Optional.ofNullable(files.get(location)).ifPresent(excerpt.files::add);
      String name = Locations.name(location).replaceFirst("(?i)(\\.[^.]*)?(\\.gz)?$", "");
      // Side files are also looked for in lower and in upper case.
      for (String stem :
          List.of(name, name.toLowerCase(Locale.ROOT), name.toUpperCase(Locale.ROOT))) {
        String start = Locations.child(Locations.parent(location), stem + ".");
        excerpt.files.addAll(files.subMap(start, start + Character.MAX_VALUE).values());
        if (wasListed(start)) {
          excerpt.listed.add(start);
        }
      }
    }
    return excerpt;
  }

  /**
   * Looks up web addresses side by side, and returns the location of each. That is the address
   * without its query, and with a number, as in "#2", where several differ only in their queries.
   */
  public List<String> learnAddresses(List<String> addresses) throws IOException {
    List<String> locations = new ArrayList<>();
    try (TransferQueue lookups = TransferQueue.wide()) {
      for (String address : addresses) {
        String query = WebAddresses.queryOf(address);
        String bare = WebAddresses.withoutQuery(address);
        String location = locationsOfAddresses.get(address);
        if (location == null) {
          int number = addressesOfLocation.merge(bare, 1, Integer::sum);
          String numbered = number == 1 ? bare : bare + "#" + number;
          locationsOfAddresses.put(address, numbered);
          lookups.add(bare, () -> files.put(numbered, storage.file(numbered + query)));
          location = numbered;
        }
        locations.add(location);
      }
    }
    return locations;
  }

  /** Lists around some files in as few requests as it can, which shows their side files too. */
  public void learn(Collection<String> locations) throws IOException {
    for (List<String> wanted :
        grouped(locations, location -> location.replaceFirst("(://[^/]*).*", "$1")).values()) {
      String first = wanted.get(0);
      // Only an object store lists all depths in one go.
      if (wanted.size() > FEW && Locations.isS3(first)) {
        String start = wanted.stream().reduce(KnownFiles::commonStart).orElseThrow();
        tryListing(around(start, true), wanted.size());
      }
      boolean byName = storage.listsByPrefix(first);
      try (TransferQueue listings = new TransferQueue()) {
        for (Map.Entry<Scope, List<String>> group :
            grouped(
                    wanted,
                    location ->
                        byName ? around(location, false) : Scope.in(Locations.parent(location)))
                .entrySet()) {
          listings.add(first, () -> tryListing(group.getKey(), group.getValue().size()));
        }
      }
    }
  }

  private <K> Map<K, List<String>> grouped(Collection<String> locations, Function<String, K> key) {
    return locations.stream()
        .filter(
            location ->
                !knows(location) && !Locations.isWeb(location) && !location.matches("[^/]*//[^/]*"))
        .collect(Collectors.groupingBy(key));
  }

  private static String commonStart(String a, String b) {
    int end = Arrays.mismatch(a.toCharArray(), b.toCharArray());
    return end < 0 ? a : a.substring(0, end);
  }

  /** Side files share a name up to its first dot. */
  public static Scope around(String start, boolean deep) {
    return new Scope(Locations.parent(start), Locations.name(start).split("\\.", 2)[0], deep);
  }

  private void tryListing(Scope scope, int wanted) throws IOException {
    try {
      list(scope, PAGE + ENTRIES_PER_WANTED_FILE * wanted, file -> {});
    } catch (AccessDeniedException unlisted) {
      // A file may be readable in a folder that is not, and is then asked for by name.
    }
  }
}
