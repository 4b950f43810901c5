package org.cubetiler.input.find;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.cubetiler.base.files.KnownFiles;
import org.cubetiler.testing.Sources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileLimitTest {
  @TempDir Path scratch;

  @Test
  void fourMillionFilesAreTheMostInAnyHeap() {
    FileLimit limit = new FileLimit(Long.MAX_VALUE);
    limit.add(FileLimit.MAX_FILES, "first");
    assertThatThrownBy(() -> limit.add(1, "second"))
        .hasMessageContainingAll("second: ", "4,000,000");
  }

  @Test
  void aListingStopsAtTheFilesThatTheHeapHolds() throws IOException {
    for (int file = 0; file < 3; file++) {
      Files.createFile(scratch.resolve(file + ".tif"));
    }
    assertThatThrownBy(() -> expand(scratch.toString(), new FileLimit(3000)))
        .hasMessageContainingAll(scratch + ": ", "the 2 files", "--driver-memory");
  }

  @Test
  void aListMayBeLongerThan64MiB() throws IOException {
    Path raster = Files.createFile(scratch.resolve("a.tif"));
    Path list =
        Files.writeString(
            scratch.resolve("list.txt"), ("#" + "-".repeat(59_999) + "\r\n").repeat(1200) + raster);
    assertThat(expand("@" + list, new FileLimit()))
        .containsExactly(Candidate.named(raster.toString()));
  }

  @Test
  void butNotItsLines() throws IOException {
    Path list = Files.writeString(scratch.resolve("list.txt"), "x".repeat(70_000));
    assertThatThrownBy(() -> expand("@" + list, new FileLimit()))
        .hasMessageContainingAll(list + ": ", "65,536 characters");
  }

  private static List<Candidate> expand(String input, FileLimit limit) throws IOException {
    return Inputs.expand(new KnownFiles(Sources.LOCAL), List.of(input), limit, Set.of(), note -> {})
        .stream()
        .flatMap(List::stream)
        .toList();
  }
}
