package org.cubetiler.base.files;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cubetiler.testing.Sources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * When a write fails and its cleanup fails too, the write's own error is the one that is thrown.
 */
class FailedCleanupTest {
  @Test
  void ofALocalFile(@TempDir Path folder) {
    assertThatThrownBy(
            () ->
                Sources.LOCAL.write(
                    folder.resolve("a").toString(),
                    out -> {
                      // A folder with a file in it takes the place of the partial file, and cannot
                      // be deleted.
                      Path partial = folder.resolve(folder.toFile().list()[0]);
                      Files.delete(partial);
                      Files.createDirectories(partial.resolve("inside"));
                      throw new IOException("the real fault");
                    }))
        .hasMessageContaining("the real fault");
  }

  @Test
  void ofAQueueOfTransfers() {
    assertThatThrownBy(
            () -> {
              try (TransferQueue queue = new TransferQueue()) {
                for (String fault : List.of("the real fault", "its consequence")) {
                  queue.add(
                      "s3a://unused/a",
                      () -> {
                        throw new IOException(fault);
                      });
                }
              }
            })
        .hasMessage("the real fault");
  }
}
