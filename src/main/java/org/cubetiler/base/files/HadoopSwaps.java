package org.cubetiler.base.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FutureDataInputStreamBuilder;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;
import org.jspecify.annotations.Nullable;

/**
 * Compare and swap through Hadoop: by conditional writes, or else by looking just before writing.
 *
 * <p>Some stores cannot replace a file in one step: ABFS sends every rename with If-None-Match, and
 * empties a file that it creates anew. There the new content first takes a standby name, under
 * which readers find it while the old file is gone.
 */
final class HadoopSwaps {
  private static final int MAX_READS = 5;

  private final ConditionalWrites conditions = new ConditionalWrites();

  private static boolean needsStandby(FileSystem system, Path path) {
    return !HadoopWrites.appearsOnClose(path) && !HadoopWrites.renamesOver(system);
  }

  private static Path standby(Path path) {
    return path.suffix(Storage.STANDBY_SUFFIX);
  }

  static Optional<Snapshot> snapshot(FileSystem system, Path path) throws IOException {
    // The standby may have moved into place between the first two looks.
    for (Path name :
        needsStandby(system, path) ? List.of(path, standby(path), path) : List.of(path)) {
      Optional<Snapshot> found = read(system, name);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /** A store may read only the version that was looked up, and fail if that has been replaced. */
  static Optional<Snapshot> read(FileSystem system, Path path) throws IOException {
    for (int attempt = 1; ; attempt++) {
      FileStatus status = null;
      try {
        status = system.getFileStatus(path);
        if (status.isDirectory()) {
          return Optional.empty();
        }
        try (InputStream in = openWhole(system.openFile(status.getPath()).withFileStatus(status))) {
          String etag = status instanceof EtagSource source ? source.getEtag() : null;
          return Optional.of(
              Snapshot.read(path.toString(), in, Objects.requireNonNullElse(etag, "")));
        }
      } catch (IOException e) {
        if (status == null && e instanceof FileNotFoundException) {
          return Optional.empty();
        }
        if (status == null || attempt == MAX_READS) {
          throw e;
        }
      }
    }
  }

  /** Opens a file for one request, where our default of random reads makes one for each buffer. */
  static InputStream openWhole(FutureDataInputStreamBuilder file) throws IOException {
    file.opt("fs.option.openfile.read.policy", "whole-file, sequential")
        .opt("fs.s3a.experimental.input.fadvise", "sequential");
    return FutureIO.awaitFuture(file.build());
  }

  /**
   * Given a length, S3A sends no HEAD. Its classic stream ends with the object if that is shorter.
   */
  static InputStream openUnseen(FileSystem system, Path path) throws IOException {
    FutureDataInputStreamBuilder file = system.openFile(path);
    if ("s3a".equals(path.toUri().getScheme())
        && "classic".equals(system.getConf().get("fs.s3a.input.stream.type"))) {
      file.opt("fs.option.openfile.length", Long.toString(Snapshot.MAX_BYTES + 1L));
    }
    return openWhole(file);
  }

  boolean swap(FileSystem system, Path path, @Nullable Snapshot expected, byte[] content)
      throws IOException {
    if (!HadoopWrites.appearsOnClose(path)) {
      return swapByRename(system, path, expected, content);
    }
    ConditionalWrites.Outcome outcome = conditions.swap(system, path, expected, content);
    if (outcome != ConditionalWrites.Outcome.REFUSED) {
      return outcome == ConditionalWrites.Outcome.WRITTEN;
    }
    if (!isStill(system, path, expected)) {
      return false;
    }
    try {
      // Google's connector makes each write depend on the generation that it found at its start.
      HadoopWrites.fill(system.create(path, expected != null), out -> out.write(content));
      return true;
    } catch (IOException e) {
      if (!(e instanceof FileAlreadyExistsException) && isStill(system, path, expected)) {
        throw e;
      }
      return holds(system, path, content);
    }
  }

  private static boolean swapByRename(
      FileSystem system, Path path, @Nullable Snapshot expected, byte[] content)
      throws IOException {
    Path partial = HadoopWrites.writeBeside(system, path, out -> out.write(content));
    return Cleanup.always(
        () -> moveIntoPlace(system, partial, path, expected, content),
        () -> system.delete(partial, false));
  }

  private static boolean moveIntoPlace(
      FileSystem system, Path partial, Path path, @Nullable Snapshot expected, byte[] content)
      throws IOException {
    try {
      if (!isStill(system, path, expected)) {
        return false;
      }
      if (expected == null) {
        return system.rename(partial, path) || holds(system, path, content);
      }
      if (!needsStandby(system, path)) {
        HadoopWrites.replace(system, partial, path);
        return true;
      }
      // A writer that died may have left the only copy under the standby name.
      if (!system.exists(path) && !system.rename(standby(path), path)) {
        return false;
      }
      HadoopWrites.replace(system, partial, standby(path));
      system.delete(path, false);
      return system.rename(standby(path), path) || holds(system, path, content);
    } catch (IOException e) {
      // A sweep may have taken the new file for litter. Nothing has changed then.
      if (system.exists(partial) || !isStill(system, path, expected)) {
        throw e;
      }
      return false;
    }
  }

  private static boolean isStill(FileSystem system, Path path, @Nullable Snapshot expected)
      throws IOException {
    return Snapshot.same(snapshot(system, path).orElse(null), expected);
  }

  private static boolean holds(FileSystem system, Path path, byte[] content) throws IOException {
    return read(system, path).filter(now -> now.holds(content)).isPresent();
  }

  static void deleteStandby(FileSystem system, Path path) throws IOException {
    if (needsStandby(system, path)) {
      system.delete(standby(path), false);
    }
  }

  /** On HDFS and ABFS a plain rename fails if its name is taken, and on Google's store a create. */
  FileStore.Atomicity atomicity(FileSystem system, Path existing, byte[] content)
      throws IOException {
    return HadoopWrites.renamesOver(system) || existing.toUri().getScheme().matches("abfss?|gs")
        ? FileStore.Atomicity.ON_CREATE
        : conditions.atomicity(system, existing, content);
  }
}
