package org.cubetiler.base.files;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Predicate;
import org.cubetiler.base.failure.BadInputException;

/** Keeps a command from replacing a file that it cannot show to be cubetiler's own. */
public final class ForeignFiles {
  private static final int HEAD_BYTES = 4096;

  private ForeignFiles() {}

  /** The error for a file that is in the way of what {@code option} names. */
  public static BadInputException refusal(String location, String option) {
    return new BadInputException(
            "would be replaced, but is not known to be cubetiler's;"
                + " move it away, or choose another "
                + option)
        .in(location);
  }

  /** Refuses a file unless it is absent, empty, or has first bytes that {@code isOurs} accepts. */
  public static void requireReplaceable(
      Storage storage, String location, String option, Predicate<byte[]> isOurs)
      throws IOException {
    Optional<FileInfo> existing = storage.find(location);
    if (existing.isPresent() && existing.get().folder()) {
      throw refusal(location, option);
    }
    if (existing.isPresent() && existing.get().length() > 0) {
      try (OpenFile file = storage.open(existing.get())) {
        if (!isOurs.test(file.head(HEAD_BYTES))) {
          throw refusal(location, option);
        }
      }
    }
  }
}
