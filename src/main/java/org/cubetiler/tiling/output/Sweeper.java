package org.cubetiler.tiling.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.codec.ByteSourceStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.TransferQueue;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.jspecify.annotations.Nullable;

/**
 * Removes a pyramid's own files that its manifest does not name. What a packed pyramid has replaced
 * is first kept for a retention, so that readers of an older manifest can finish.
 */
public final class Sweeper {
  private final OutputLister lister;
  private final PyramidFolder folder;
  private final Duration retention;
  private final Instant now = Instant.now();

  /** When each retired file was first found unused. All tile files share one entry. */
  private final Map<String, Instant> retiredBefore = new HashMap<>();

  public Sweeper(OutputLister lister, Duration retention) throws IOException {
    this.lister = lister;
    this.folder = lister.folder();
    this.retention = retention;
    Optional<FileInfo> ledger = folder.find(PyramidPaths.RETIRED);
    if (ledger.isPresent()) {
      readLedger(ledger.get());
    }
  }

  /** The ledger is read and written as a stream, as it grows with the planet. */
  private void readLedger(FileInfo ledger) {
    try (OpenFile file = folder.storage().open(ledger);
        JsonParser json =
            new JsonFactory().createParser(new ByteSourceStream(file, 0, file.length()))) {
      json.nextToken();
      for (String path = json.nextFieldName(); path != null; path = json.nextFieldName()) {
        retiredBefore.put(path, Instant.parse(String.valueOf(json.nextTextValue())));
      }
    } catch (IOException
        | UncheckedIOException
        | BadInputException
        | DateTimeParseException damagedOrReplaced) {
      // Without their times, files are only kept for longer.
      retiredBefore.clear();
    }
  }

  /** Whether the retention of some file has ended. */
  public boolean isDue() {
    return retiredBefore.values().stream().anyMatch(this::hasExpired);
  }

  private boolean hasExpired(Instant since) {
    return !now.isBefore(since.plus(retention));
  }

  /**
   * Returns the number of tile files that it removed.
   *
   * @param tiles those of the committed pyramid; null if they are all that are there
   * @param files about how many files the folder has
   */
  public long sweep(Manifest manifest, @Nullable TileSet tiles, long files, Lease lease)
      throws IOException {
    Set<String> expired =
        retiredBefore.keySet().stream()
            .filter(key -> hasExpired(retiredBefore.getOrDefault(key, now)))
            .collect(Collectors.toSet());
    SweepRule sweep =
        new SweepRule(
            folder,
            manifest.settings(),
            new Pyramid(folder, manifest).filesBesideTiles(),
            tiles,
            hasExpired(now) ? null : expired,
            lease.proof());
    lease.renew();
    List<SweepRule.Result> results =
        files > lister.maxHere()
            ? lister.onExecutors("sweep", sweep, false)
            : lister.tryHere(sweep, Long.MAX_VALUE).stream().toList();
    SortedMap<String, Instant> retired = new TreeMap<>();
    results.stream()
        .flatMap(result -> result.retired().stream())
        .forEach(key -> retired.put(key, retiredBefore.getOrDefault(key, now)));
    saveLedger(retired);
    deleteEmptied(results.stream().flatMap(result -> result.folders().stream()));
    return results.stream().mapToLong(SweepRule.Result::removedTiles).sum();
  }

  /** Removes the folders of ours that are now empty, from the deepest up. */
  private void deleteEmptied(Stream<String> folders) throws IOException {
    SortedMap<Integer, Set<String>> byDepth = new TreeMap<>(Comparator.reverseOrder());
    folders
        .flatMap(
            path ->
                Stream.iterate(
                    path, PyramidPaths::isOwnFolder, each -> each.replaceFirst("/?[^/]*$", "")))
        .forEach(
            path ->
                byDepth
                    .computeIfAbsent(path.split("/", -1).length, depth -> new HashSet<>())
                    .add(folder.locate(path)));
    for (Set<String> level : byDepth.values()) {
      try (TransferQueue deletes = new TransferQueue()) {
        for (String location : level) {
          deletes.add(location, () -> folder.storage().deleteIfEmpty(location));
        }
      }
    }
  }

  private void saveLedger(SortedMap<String, Instant> retired) throws IOException {
    if (retired.isEmpty()) {
      folder.delete(PyramidPaths.RETIRED);
    } else {
      folder
          .storage()
          .write(
              folder.locate(PyramidPaths.RETIRED),
              out -> {
                try (JsonGenerator json =
                    new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
                  json.writeStartObject();
                  for (Map.Entry<String, Instant> entry : retired.entrySet()) {
                    json.writeStringField(entry.getKey(), entry.getValue().toString());
                  }
                  json.writeEndObject();
                }
              });
    }
  }
}
