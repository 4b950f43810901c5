package org.cubetiler.base.files;

import java.io.Closeable;
import java.io.IOException;

/**
 * Cleans up after some work. Unlike {@code finally}, a cleanup that fails never hides the work's
 * own error.
 */
public final class Cleanup {

  private Cleanup() {}

  public static <T> T always(FileCall<T> work, Closeable cleanup) throws IOException {
    try (cleanup) {
      return work.run();
    }
  }

  public static <T> T onFailure(FileCall<T> work, Closeable cleanup) throws IOException {
    try {
      return work.run();
    } catch (Exception | Error fault) {
      try (cleanup) {
        throw fault;
      }
    }
  }
}
