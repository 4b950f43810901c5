package org.cubetiler.input.find;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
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
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.vrt.VrtMember;
import org.cubetiler.input.layer.Source;
import org.cubetiler.input.reader.ReadOptions;

/**
 * The first step of a build: turns a layer's inputs into a {@link Source}, by finding the files and
 * reading their headers. A few are read on the driver, and many on the executors. No pixel is read.
 */
public record SourceFinder(KnownFiles known, KeptDescriptions kept, Workers workers) {
  private static final int MAX_HERE = 64;
  private static final int MAX_REMOTE_HERE = 8;

  /** So many remote headers are read side by side, as each is mostly waited for. */
  private static final int BATCH = 16;

  private static final int MAX_NESTED = 100_000;

  private record Found(Candidate candidate, SourceFile file) {}

  /** A finder that neither recalls descriptions nor keeps them. */
  public SourceFinder(Storage storage, Workers workers) {
    this(new KnownFiles(storage), new KeptDescriptions(storage, null), workers);
  }

  public Source find(List<String> inputs, ReadOptions options) throws IOException {
    List<Candidate> candidates = Inputs.expand(known, inputs, workers.progress()::note);
    requireOnePlaced(candidates.size(), options);
    List<Found> found = rastersOf(candidates, options).stream().flatMap(List::stream).toList();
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
    Products.requireOne(
        distinct.stream()
            .filter(each -> each.candidate.listed() != null)
            .map(Found::file)
            .toList());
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
  private List<List<Found>> rastersOf(List<Candidate> candidates, ReadOptions options)
      throws IOException {
    Optional<VrtMember> nested =
        candidates.stream()
            .flatMap(each -> Stream.ofNullable(each.member()))
            .filter(member -> member.vrts().size() > 1)
            .skip(MAX_NESTED)
            .findFirst();
    if (nested.isPresent()) {
      throw new BadInputException(
              "has more than the limit of 100,000 sources in the VRTs inside it")
          .in(nested.get().vrts().get(0));
    }
    List<Description> descriptions = describeAll(candidates, options);
    List<Candidate> members =
        descriptions.stream().flatMap(description -> description.members().stream()).toList();
    Iterator<List<Found>> inside =
        members.isEmpty() ? Collections.emptyIterator() : rastersOf(members, options).iterator();
    List<List<Found>> rasters = new ArrayList<>();
    for (int i = 0; i < candidates.size(); i++) {
      SourceFile raster = descriptions.get(i).raster();
      List<Found> own =
          new ArrayList<>(
              raster == null ? List.of() : List.of(new Found(candidates.get(i), raster)));
      descriptions.get(i).members().forEach(member -> own.addAll(inside.next()));
      rasters.add(own);
    }
    return rasters;
  }

  private List<Description> describeAll(List<Candidate> candidates, ReadOptions options)
      throws IOException {
    known.learn(
        candidates.stream()
            .filter(each -> each.listed() == null || !Archives.isPacked(each.listed()))
            .map(Candidate::location)
            .toList());
    boolean local = candidates.stream().map(Candidate::location).allMatch(Locations::isLocal);
    if (local && candidates.size() <= MAX_HERE) {
      return read(candidates, options, false);
    }
    List<Optional<Description>> recalled = new ArrayList<>();
    List<Candidate> unread = new ArrayList<>();
    for (Candidate candidate : candidates) {
      Optional<Description> description = kept.recall(known, candidate, options);
      recalled.add(description);
      if (description.isEmpty()) {
        unread.add(candidate);
      }
    }
    Iterator<Description> read =
        read(unread, options, unread.size() > (local ? MAX_HERE : MAX_REMOTE_HERE)).iterator();
    List<Description> descriptions =
        recalled.stream().map(each -> each.orElseGet(read::next)).toList();
    for (int i = 0; i < candidates.size(); i++) {
      kept.keep(candidates.get(i), options, descriptions.get(i));
    }
    return descriptions;
  }

  private List<Description> read(List<Candidate> candidates, ReadOptions options, boolean many)
      throws IOException {
    if (!many) {
      return describeTogether(known, candidates, options);
    }
    boolean local = candidates.stream().map(Candidate::location).allMatch(Locations::isLocal);
    // The job is sent to the executors, and so must not refer to this finder.
    KnownFiles files = known;
    return workers
        .stage("headers", "batches")
        .collect(
            Load.ofRequests((candidates.size() + BATCH - 1) / BATCH, local ? BATCH / 4.0 : BATCH),
            () ->
                batch ->
                    describeTogether(
                        files,
                        candidates.subList(
                            batch * BATCH, Math.min(candidates.size(), (batch + 1) * BATCH)),
                        options))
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
