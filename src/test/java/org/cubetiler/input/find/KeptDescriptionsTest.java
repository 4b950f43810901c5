package org.cubetiler.input.find;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.Traffic;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.input.reader.ReadOptions;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Planet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeptDescriptionsTest {
  @TempDir Path scratch;

  /** Finds the files as a build does, and returns how many reads that took. */
  private long find(Path parts, Path pages) throws IOException {
    Storage storage = new Storage(Map.of());
    KeptDescriptions kept = new KeptDescriptions(storage, pages.toString(), true);
    new SourceFinder(storage, kept, Workers.onThreads())
        .find(List.of(parts.toString()), ReadOptions.NONE);
    kept.store(file -> file.name().endsWith(".json.gz"));
    return storage.traffic().get(Traffic.Measure.READS);
  }

  /** No page holds 8,200 files, so there are several. */
  @Test
  void aChangedFileCostsItsHeaderAndOnePage() throws IOException {
    Path parts = Planet.mosaic(scratch.resolve("parts"), 180, 8200, 2, 16);
    Path pages = scratch.resolve("pages");
    assertThat(find(parts, pages)).isGreaterThanOrEqualTo(8200);
    Map<String, String> before = Bytes.identities(pages);
    assertThat(before).hasSizeGreaterThan(1);

    Planet.part(180, 4000, 3, 0).write(parts.resolve(Planet.nameOf(4000)));
    assertThat(find(parts, pages)).isLessThan(100);
    assertThat(Bytes.identities(pages).values())
        .filteredOn(page -> !before.containsValue(page))
        .hasSize(1);
  }

  @Test
  void aDamagedPageIsMadeAgainAndOnlyOurStaleOnesGo() throws IOException {
    Path parts = Planet.mosaic(scratch.resolve("parts"), 90, 2100, 2, 16);
    Path pages = scratch.resolve("pages");
    find(parts, pages);
    Set<String> names = Bytes.identities(pages).keySet();
    for (String name : names) {
      Files.writeString(pages.resolve(name), "damaged");
    }
    Path stale = Files.writeString(pages.resolve("0123456789abcdef.json.gz"), "old");
    Path notes = Files.writeString(pages.resolve("notes.txt"), "mine");

    assertThat(find(parts, pages)).isGreaterThanOrEqualTo(2100);
    assertThat(find(parts, pages)).isLessThan(10);
    assertThat(stale).doesNotExist();
    assertThat(notes).hasContent("mine");
  }
}
