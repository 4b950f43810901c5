package org.cubetiler.input.find;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.KnownFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.TransferQueue;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.file.SharedParts;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.vrt.VrtMember;
import org.cubetiler.input.layer.Source;
import org.cubetiler.input.reader.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * The first step of a build: turns a layer's inputs into a {@link Source}, by finding the files and
 * reading their headers. A few are read on the driver, and many on the executors. No pixel is read.
 */
public final class SourceFinder {
  private static final int MAX_HERE = 64;
  private static final int MAX_REMOTE_HERE = 8;

  /** Up to so many local TIFF headers are read about as soon as the JSON library starts. */
  private static final int MAX_UNKEPT_TIFFS = 2000;

  /** So many remote headers are read side by side, as each is mostly waited for. */
  private static final int BATCH = 16;

  /** About so many files are described at once, as a whole description takes several kB. */
  private static final int GROUP = 20_000;

  private static final int MAX_NESTED = 100_000;

  /** Above the depth of VRTs, which have a limit of their own. */
  private static final int MAX_DEPTH = 12;

  private record Found(Candidate candidate, SourceFile file) {}

  /** What a search needs of a {@link Description}. */
  private record Content(@Nullable SourceFile raster, List<Candidate> members) {}

  /** The work of one task, with all that the listings have shown around its files. */
  private record Batch(List<Candidate> candidates, KnownFiles.Excerpt known)
      implements Serializable {}

  private final KnownFiles known;
  private final @Nullable KeptDescriptions kept;
  private final Workers workers;
  private final FileLimit limit = new FileLimit();
  private final SharedParts parts = new SharedParts();

  /**
   * The files on S3 that a document from the web led to, and that are trusted no more than it is.
   */
  private final Set<String> fromWeb = new HashSet<>();

  /** Without {@code kept} the finder neither recalls descriptions nor keeps them. */
  public SourceFinder(Storage storage, @Nullable KeptDescriptions kept, Workers workers) {
    this.known = new KnownFiles(storage);
    this.kept = kept;
    this.workers = workers;
  }

  public Source find(List<String> inputs, ReadOptions options) throws IOException {
    List<List<Candidate>> searches =
        Inputs.expand(known, inputs, limit, fromWeb, workers.progress()::note);
    List<Candidate> candidates = searches.stream().flatMap(List::stream).toList();
    requireOnePlaced(candidates.size(), options);
    Iterator<List<Found>> rasters = rastersOf(candidates, options, 0).iterator();
    List<Found> found = new ArrayList<>();
    for (List<Candidate> search : searches) {
      int first = found.size();
      search.forEach(candidate -> found.addAll(rasters.next()));
      String glob = search.get(0).inside();
      if (found.size() == first && glob != null) {
        throw new BadInputException("holds no raster that matches " + glob)
            .in(search.get(0).location());
      }
      if (found.size() > first + 1) {
        Products.requireOne(
            found.subList(first, found.size()).stream()
                .filter(each -> each.candidate.listed() != null)
                .map(Found::file)
                .toList());
      }
    }
    if (found.isEmpty()) {
      throw new BadInputException("has no source inside its extent").in(inputs.get(0));
    }
    // A listing finds a label and its data, which are one raster.
    Set<FileInfo> labelled =
        found.stream()
            .filter(each -> each.candidate.listed() != null)
            .flatMap(each -> each.file.files().stream().skip(1))
            .collect(Collectors.toSet());
    Set<Set<FileInfo>> seen = new HashSet<>();
    List<Found> distinct =
        found.stream()
            .filter(
                each ->
                    each.candidate.listed() == null
                        || (each.file.files().size() == 1
                            ? !labelled.contains(each.file.files().get(0))
                            : seen.add(Set.copyOf(each.file.files()))))
            .toList();
    requireOnePlaced(
        distinct.stream().filter(each -> each.candidate.member() == null).count(), options);
    return new Source(distinct.stream().map(Found::file).toList());
  }

  private static void requireOnePlaced(long inputs, ReadOptions options) {
    if (options.bounds() != null && inputs > 1) {
      throw new BadInputException(
          "--bounds places one input, but there are "
              + inputs
              + "; give each a world file, or join them in a VRT");
    }
  }

  /** For each candidate, the raster that it is or those that it lists, at any depth. */
  private List<List<Found>> rastersOf(List<Candidate> named, ReadOptions options, int depth)
      throws IOException {
    if (depth > MAX_DEPTH) {
      throw new BadInputException("is a catalog that loops: its assets are catalogs again")
          .in(named.get(0).location());
    }
    Optional<VrtMember> nested =
        named.stream()
            .flatMap(each -> Stream.ofNullable(each.member()))
            .filter(member -> member.vrts().size() > 1)
            .skip(MAX_NESTED)
            .findFirst();
    if (nested.isPresent()) {
      throw new BadInputException(
              "has more than the limit of 100,000 sources in the VRTs inside it")
          .in(nested.get().vrts().get(0));
    }
    List<Candidate> candidates = lookedUp(named);
    List<Content> descriptions = describeAll(candidates, options);
    List<Candidate> members =
        descriptions.stream().flatMap(description -> description.members().stream()).toList();
    Iterator<List<Found>> inside =
        members.isEmpty()
            ? Collections.emptyIterator()
            : rastersOf(members, options, depth + 1).iterator();
    List<List<Found>> rasters = new ArrayList<>();
    for (int i = 0; i < candidates.size(); i++) {
      SourceFile raster = descriptions.get(i).raster();
      List<Found> own =
          new ArrayList<>(
              raster == null ? List.of() : List.of(new Found(candidates.get(i), raster)));
      descriptions.get(i).members().forEach(member -> own.addAll(inside.next()));
      rasters.add(List.copyOf(own));
    }
    return rasters;
  }

  /** Looks up the candidates that are on the web, and returns all with the queries taken off. */
  private List<Candidate> lookedUp(List<Candidate> named) throws IOException {
    Predicate<Candidate> isAddress =
        each -> each.listed() == null && Locations.isWeb(each.location());
    Iterator<String> locations =
        known
            .learnAddresses(named.stream().filter(isAddress).map(Candidate::location).toList())
            .iterator();
    return locations.hasNext()
        ? named.stream()
            .map(each -> isAddress.test(each) ? each.at(locations.next()) : each)
            .toList()
        : named;
  }

  private List<Content> describeAll(List<Candidate> candidates, ReadOptions options)
      throws IOException {
    known.learn(
        candidates.stream()
            .filter(each -> each.listed() == null || !Archives.isPacked(each.listed()))
            .map(Candidate::location)
            .toList());
    boolean local = candidates.stream().map(Candidate::location).allMatch(Locations::isLocal);
    List<Content> contents = new ArrayList<>();
    Consumer<Description> add =
        description -> contents.add(contentOf(candidates.get(contents.size()), description));
    boolean inGroups = candidates.size() > GROUP;
    boolean quick = local && areQuickToRead(candidates);
    Workers chosen = quick ? workers.here() : local ? workers.onThreadsIfEmbedded() : workers;
    Workers readers = inGroups ? chosen.silent() : chosen;
    if (inGroups) {
      workers
          .progress()
          .stage(
              "headers",
              "files",
              () -> (double) contents.size() / candidates.size(),
              contents::size);
    }
    if (kept == null || quick) {
      for (List<Candidate> group : Lists.partition(candidates, GROUP)) {
        read(group, options, readers).forEach(add);
      }
      return contents;
    }
    for (List<KeptDescriptions.Page> group :
        Lists.partition(kept.pagesOf(candidates, options), GROUP / KeptDescriptions.USUAL_PAGE)) {
      List<List<Description>> described = recallOrRead(group, options, readers);
      kept.startKeeping(group, described);
      described.forEach(page -> page.forEach(add));
      if (inGroups) {
        // Two groups at once would take twice the memory.
        kept.awaitKeeping();
      }
    }
    return contents;
  }

  /** Whether the driver reads these local headers sooner than it would keep or send them. */
  private static boolean areQuickToRead(List<Candidate> candidates) {
    return candidates.size() <= MAX_HERE
        || (candidates.size() <= MAX_UNKEPT_TIFFS
            && candidates.stream().allMatch(candidate -> candidate.location().endsWith(".tif")));
  }

  private Content contentOf(Candidate candidate, Description description) {
    SourceFile raster = description.raster();
    List<Candidate> members = description.members();
    if (!members.isEmpty() && members.get(0).listed() != null) {
      members = Inputs.wantedIn(candidate, members);
    }
    if (Locations.isWeb(candidate.location()) || fromWeb.contains(candidate.location())) {
      members.forEach(
          member -> Locations.requireNamableFromWeb(member.location(), candidate.location()));
      members.stream().map(Candidate::location).filter(Locations::isS3).forEach(fromWeb::add);
      description
          .found()
          .forEach(file -> Locations.requireNamableFromWeb(file.location(), candidate.location()));
    }
    // A list stands for its members, and was counted as one file.
    limit.add(Math.max(0, members.size() - 1), candidate.location());
    return new Content(
        raster == null ? null : parts.of(raster, candidate.listed()), List.copyOf(members));
  }

  /** The descriptions of each page's files. Only those that no earlier run kept are read. */
  private List<List<Description>> recallOrRead(
      List<KeptDescriptions.Page> pages, ReadOptions options, Workers readers) throws IOException {
    Load load = new Load(pages.size(), Load.REQUEST);
    List<List<Optional<Description>>> recalled =
        Workers.onThreads().collect(load, () -> page -> pages.get(page).recall(known));
    List<Candidate> unread = new ArrayList<>();
    for (int page = 0; page < pages.size(); page++) {
      for (int i = 0; i < recalled.get(page).size(); i++) {
        if (recalled.get(page).get(i).isEmpty()) {
          unread.add(pages.get(page).candidates.get(i));
        }
      }
    }
    Iterator<Description> read = read(unread, options, readers).iterator();
    return recalled.stream()
        .map(page -> page.stream().map(each -> each.orElseGet(read::next)).toList())
        .toList();
  }

  private List<Description> read(List<Candidate> candidates, ReadOptions options, Workers readers)
      throws IOException {
    boolean local = candidates.stream().map(Candidate::location).allMatch(Locations::isLocal);
    if (candidates.size() <= (local ? MAX_HERE : MAX_REMOTE_HERE)) {
      return describeTogether(known, candidates, options);
    }
    List<Batch> batches =
        Lists.partition(candidates, BATCH).stream()
            .map(
                batch ->
                    new Batch(
                        List.copyOf(batch),
                        known.excerptAround(batch.stream().map(Candidate::onStore).toList())))
            .toList();
    // The work is sent to the executors, and so must not refer to this finder.
    Storage storage = known.storage();
    return readers
        .stage("headers", "batches")
        .map(
            batches,
            Load.REQUEST * (local ? BATCH / 4.0 : BATCH),
            batch -> describeTogether(batch.known.on(storage), batch.candidates, options))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static List<Description> describeTogether(
      KnownFiles known, List<Candidate> batch, ReadOptions options) throws IOException {
    Map<Integer, Description> described = new ConcurrentSkipListMap<>();
    try (TransferQueue reads = new TransferQueue()) {
      for (int i = 0; i < batch.size(); i++) {
        int position = i;
        reads.add(
            batch.get(i).location(),
            () -> described.put(position, Description.of(known, batch.get(position), options)));
      }
    }
    return List.copyOf(described.values());
  }
}
