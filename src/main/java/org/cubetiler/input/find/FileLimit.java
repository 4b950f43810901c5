package org.cubetiler.input.find;

import java.util.Locale;
import org.cubetiler.base.failure.BadInputException;

/**
 * Refuses more input files than one job may have, or than the driver's heap holds. It counts while
 * the files are listed, so that the refusal comes before any header is read.
 */
final class FileLimit {
  static final int MAX_FILES = 4_000_000;

  /** The heap that the driver needs for each file, with room for the garbage collector. */
  private static final long BYTES_PER_FILE = 1500;

  private final long heapBytes;
  private long files;

  FileLimit() {
    this(Runtime.getRuntime().maxMemory());
  }

  FileLimit(long heapBytes) {
    this.heapBytes = heapBytes;
  }

  /** How many files this JVM can take. */
  static int most() {
    return (int) Math.min(MAX_FILES, Runtime.getRuntime().maxMemory() / BYTES_PER_FILE);
  }

  /** Counts more files, which {@code input} led to. */
  void add(int more, String input) {
    files += more;
    if (files > MAX_FILES) {
      throw new BadInputException(
              "brings the job above the limit of 4,000,000 files; join small files into larger"
                  + " ones")
          .in(input);
    }
    if (files * BYTES_PER_FILE > heapBytes) {
      throw new BadInputException(
              String.format(
                  Locale.ROOT,
                  "brings the job above the %,d files that a heap of %,d MB holds; give the driver"
                      + " 2 GB for each million files, with --driver-memory or CUBETILER_JAVA_OPTS",
                  heapBytes / BYTES_PER_FILE,
                  heapBytes >> 20))
          .in(input);
    }
  }
}
