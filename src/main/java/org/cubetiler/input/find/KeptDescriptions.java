package org.cubetiler.input.find;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RunnableFuture;
import java.util.function.Predicate;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipFile;
import org.cubetiler.base.codec.Deflate;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.failure.Queries;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.KnownFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.TransferQueue;
import org.cubetiler.base.files.Transfers;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.reader.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * The descriptions that an earlier run kept, so that an unchanged file's header is not read again.
 * They are only a short cut: damaged ones, and those of another jar, are ignored.
 *
 * <p>They lie in pages of about 2,000 files. A file's name alone says whether it begins a page, so
 * a file that is added, changed or removed rewrites only its own.
 */
public final class KeptDescriptions {
  private static final UUID NO_ID = new UUID(0, 0);

  /** A file begins a page if so many bits of its name's hash are zero. */
  private static final int PAGE_BITS = 11;

  static final int USUAL_PAGE = 1 << PAGE_BITS;
  private static final int MAX_IN_PAGE = 4 * USUAL_PAGE;
  private static final int MAX_PAGE_BYTES = 64 << 20;

  private record Content(String program, SortedMap<String, Description> descriptions) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
  @JsonSubTypes({
    @JsonSubTypes.Type(value = Grid.class, name = "degrees"),
    @JsonSubTypes.Type(value = ProjectedGrid.class, name = "projected")
  })
  private interface KindsOfGrid {}

  /** The JSON library starts only in a job with many files. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        new ObjectMapper()
            .addMixIn(PixelGrid.class, KindsOfGrid.class)
            .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE);
  }

  private final Storage storage;
  private final String folder;
  private final boolean recalling;
  private RunnableFuture<?> keeping = Transfers.task(() -> {});
  private int searches;
  private @Nullable String program;

  /** The pages that the folder had before this run, by location. */
  private final Map<String, FileInfo> stored = new HashMap<>();

  /** The locations of this run's pages, and the bytes of those that are yet to be written. */
  private final Set<String> current = ConcurrentHashMap.newKeySet();

  private final Map<String, byte[]> changed = new ConcurrentHashMap<>();

  /** Without {@code recalling}, the pages in the folder are only replaced. */
  public KeptDescriptions(Storage storage, String folder, boolean recalling) {
    this.storage = storage;
    this.folder = folder;
    this.recalling = recalling;
  }

  /** Some files that follow each other in a search. One thread at a time may use a page. */
  final class Page {
    final List<Candidate> candidates;
    private final String options;
    private final String location;
    private Map<String, Description> earlier = Map.of();

    private Page(List<Candidate> candidates, String options, String name) {
      this.candidates = candidates;
      this.options = options;
      this.location = Locations.child(folder, new Digest().add(name).shortHex() + ".json.gz");
    }

    private String keyOf(Candidate candidate) {
      return new Digest()
          .add(
              candidate.location()
                  + "\n"
                  + Queries.hide(String.valueOf(candidate.member()))
                  + options)
          .hex()
          .substring(0, 32);
    }

    /** For each file, its description if that still holds. */
    List<Optional<Description>> recall(KnownFiles known) throws IOException {
      earlier = read(stored.get(location));
      List<Optional<Description>> recalled = new ArrayList<>();
      for (Candidate candidate : candidates) {
        Description kept = earlier.isEmpty() ? null : earlier.get(keyOf(candidate));
        Description current =
            kept == null ? null : kept.with(UUID.randomUUID(), queryOf(candidate, known));
        recalled.add(
            current != null && current.stillHolds(known) ? Optional.of(current) : Optional.empty());
      }
      return recalled;
    }

    /**
     * Takes each file's description. Of the lists of files only an archive's is kept, as the
     * entries of others may depend on the working folder.
     */
    private void keep(List<Description> descriptions) throws IOException {
      SortedMap<String, Description> kept = new TreeMap<>();
      for (int i = 0; i < candidates.size(); i++) {
        Description description = descriptions.get(i);
        if (description.raster() != null
            || description.members().stream().anyMatch(member -> member.listed() != null)) {
          kept.put(keyOf(candidates.get(i)), description.with(NO_ID, ""));
        }
      }
      current.add(location);
      if (!kept.equals(earlier)) {
        changed.put(
            location, Deflate.gzip(Json.MAPPER.writeValueAsBytes(new Content(program(), kept))));
      }
      earlier = Map.of();
    }
  }

  /** Cuts the files of one search into pages. */
  List<Page> pagesOf(List<Candidate> candidates, ReadOptions options) throws IOException {
    if (searches++ == 0) {
      listStored();
    }
    List<Page> pages = new ArrayList<>();
    for (int first = 0, end = 1; end <= candidates.size(); end++) {
      if (end == candidates.size() || end - first == MAX_IN_PAGE || begins(candidates.get(end))) {
        // The first page has its search's number, as its first file may be any.
        String name = first == 0 ? "" + searches : candidates.get(first).location();
        pages.add(new Page(candidates.subList(first, end), options.toString(), name + options));
        first = end;
      }
    }
    return pages;
  }

  /** Encodes the descriptions of each page's files, on other threads while the job is planned. */
  void startKeeping(List<Page> pages, List<List<Description>> described) throws IOException {
    awaitKeeping();
    Workers.Worker<Boolean> encoder =
        page -> {
          pages.get(page).keep(described.get(page));
          return true;
        };
    keeping =
        Transfers.start(
            () -> Workers.onThreads().collect(new Load(pages.size(), Load.REQUEST), () -> encoder));
  }

  void awaitKeeping() throws IOException {
    Transfers.await(keeping);
  }

  private static String queryOf(Candidate candidate, KnownFiles known) throws IOException {
    return Locations.isWeb(candidate.location())
        ? known.file(candidate.onStore()).map(FileInfo::query).orElse("")
        : "";
  }

  private static boolean begins(Candidate candidate) {
    return (candidate.location().hashCode() * 0x9E3779B9) >>> (Integer.SIZE - PAGE_BITS) == 0;
  }

  private void listStored() {
    try {
      storage.list(Scope.in(folder), file -> stored.put(file.location(), file));
    } catch (IOException | BadInputException unusable) {
      // The headers are read again. If the store is at fault, the build says so.
    }
  }

  private Map<String, Description> read(@Nullable FileInfo page) {
    if (page == null || !recalling) {
      return Map.of();
    }
    try (InputStream json =
        new GZIPInputStream(
            new ByteArrayInputStream(storage.read(page, MAX_PAGE_BYTES)), 1 << 16)) {
      Content content = Json.MAPPER.readValue(json, Content.class);
      return program().equals(content.program) ? content.descriptions : Map.of();
    } catch (IOException | BadInputException damaged) {
      return Map.of();
    }
  }

  /** Writes the pages that have changed, and removes those of ours that this run did not use. */
  public void store(Predicate<FileInfo> isOurs) throws IOException {
    awaitKeeping();
    try (TransferQueue writes = new TransferQueue()) {
      for (Map.Entry<String, byte[]> page : changed.entrySet()) {
        writes.add(folder, () -> storage.write(page.getKey(), page.getValue()));
      }
    }
    changed.clear();
    storage.deleteAll(
        stored.values().stream()
            .filter(file -> isOurs.test(file) && !current.contains(file.location()))
            .map(FileInfo::location)
            .toList());
    stored.clear();
  }

  /** Changes with any of our classes, so that a mended reader never meets its old mistakes. */
  private synchronized String program() throws IOException {
    if (program != null) {
      return program;
    }
    Digest digest = new Digest();
    URL own = KeptDescriptions.class.getResource("KeptDescriptions.class");
    if (own != null && own.openConnection() instanceof JarURLConnection connection) {
      connection.setUseCaches(false);
      try (ZipFile jar = connection.getJarFile()) {
        jar.stream()
            .filter(entry -> entry.getName().startsWith("org/cubetiler/"))
            .forEach(entry -> digest.add(entry.getName() + entry.getCrc()));
      }
    }
    program = digest.shortHex();
    return program;
  }
}
