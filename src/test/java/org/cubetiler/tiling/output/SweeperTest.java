package org.cubetiler.tiling.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Sources;
import org.cubetiler.tiling.plan.Plans;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes from a folder of made-up files, and when. */
class SweeperTest {
  private static final String OLD_ARCHIVE = "archives/px/0/0/0-0123456789abcdef.pmtiles";

  @TempDir Path output;

  private PyramidFolder folder() {
    return new PyramidFolder(Sources.LOCAL, output.toString());
  }

  private void write(String... paths) throws IOException {
    for (String path : paths) {
      folder().write(path, "x");
    }
  }

  /** With a limit of 0 the folder is listed in shards, as on a cluster. */
  private Sweeper sweeper(Duration retention, long maxHere) throws IOException {
    return new Sweeper(new OutputLister(folder(), maxHere, Workers.onThreads()), retention);
  }

  private long sweep(Sweeper sweeper, String layout, TileSet tiles) throws IOException {
    Manifest manifest =
        Manifest.ofTiles(
            Plans.of("layout=" + layout, List.of(Plans.earth())).settings(), Vertical.UNKNOWN);
    try (Lease lease = Lease.take(folder(), 30, note -> {})) {
      return sweeper.sweep(manifest, tiles, 9, lease);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1000})
  void onlyOurOwnUnusedFilesGo(long maxHere) throws IOException {
    TileAddress kept = new TileAddress(Face.PX, 0, 0, 0);
    BitSet rootAlone = BitSet.valueOf(new long[] {2});
    TileSet tiles =
        new TileSet(
            new BlockMap(Map.of(kept, 3)), Map.of(kept, new BlockTiles(kept, rootAlone, Set.of())));
    String[] staying = {
      "pyramid.json",
      "index/part-00000.parquet",
      "tiles/px/0/0/0.tif",
      "_state/sources.sha256",
      "notes.txt",
      "tiles/px/1/0/mine.tif",
      "_state/copies/mine.txt"
    };
    write(staying);
    write(
        "tiles/px/0/0/0.png",
        "tiles/px/1/0/0.tif",
        "tiles/nz/2/1/1.tif",
        "index/part-00001.parquet",
        Storage.partialOf("preview.png"),
        "_state/copies/000001/part-000000.tif");
    assertThat(sweep(sweeper(Duration.ofDays(1), maxHere), "files", tiles)).isEqualTo(3);
    assertThat(Bytes.identities(output)).containsOnlyKeys(staying);
    assertThat(output.resolve("tiles/nz")).doesNotExist();
  }

  @Test
  void aReplacedArchiveStaysForItsRetentionFromWhenItWasFirstFoundUnused() throws IOException {
    write(OLD_ARCHIVE);
    sweep(sweeper(Duration.ofDays(1), 1000), "packed", null);
    Path ledger = output.resolve(PyramidPaths.RETIRED);
    String since = Files.readString(ledger);
    assertThat(sweeper(Duration.ofDays(1), 1000).isDue()).isFalse();
    sweep(sweeper(Duration.ofDays(1), 1000), "packed", null);
    assertThat(ledger).hasContent(since);
    assertThat(output.resolve(OLD_ARCHIVE)).exists();

    Files.writeString(ledger, since.replaceAll("\"\\d{4}-", "\"2001-"));
    assertThat(sweeper(Duration.ofDays(1), 1000).isDue()).isTrue();
    sweep(sweeper(Duration.ofDays(1), 1000), "packed", null);
    assertThat(Bytes.identities(output)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[1]",
        "{\"" + OLD_ARCHIVE + "\": 5}",
        "{\"" + OLD_ARCHIVE + "\": \"2001-01-01T00:00:00Z\", \"cut"
      })
  void aDamagedLedgerOnlyKeepsFilesForLonger(String ledger) throws IOException {
    write(OLD_ARCHIVE);
    folder().write(PyramidPaths.RETIRED, ledger);
    sweep(sweeper(Duration.ofDays(1), 1000), "packed", null);
    assertThat(output.resolve(OLD_ARCHIVE)).exists();
    assertThat(
            new ObjectMapper()
                .readTree(output.resolve(PyramidPaths.RETIRED).toFile())
                .has(OLD_ARCHIVE))
        .isTrue();
  }
}
