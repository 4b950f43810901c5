package org.cubetiler.base.files;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;

/** Makes a file appear whole, in the way that its store allows. */
final class HadoopWrites {
  private HadoopWrites() {}

  /** An object appears when it is closed; elsewhere a file is visible while it is being written. */
  static boolean appearsOnClose(Path path) {
    return Locations.isObjectStore(path.toUri().getScheme());
  }

  static void write(FileSystem system, Path path, FileStore.Content content) throws IOException {
    if (appearsOnClose(path)) {
      fill(creating(system, path).build(), content);
    } else {
      replace(system, writeBeside(system, path, content), path);
    }
  }

  static FSDataOutputStreamBuilder<?, ?> creating(FileSystem system, Path path) {
    FSDataOutputStreamBuilder<?, ?> builder = system.createFile(path);
    builder.overwrite(true).recursive().opt("fs.s3a.create.performance", true);
    return builder;
  }

  /** Closing an object publishes it, so after a failure it is aborted, or else left open. */
  static void fill(FSDataOutputStream object, FileStore.Content content) throws IOException {
    Cleanup.onFailure(
            () -> {
              content.writeTo(object);
              return object;
            },
            () -> {
              if (object.hasCapability(StreamCapabilities.ABORTABLE_STREAM)) {
                object.abort();
              }
            })
        .close();
  }

  /** Returns a new file beside {@code path} that holds all of the content. */
  static Path writeBeside(FileSystem system, Path path, FileStore.Content content)
      throws IOException {
    Path partial = path.suffix(Storage.partialOf(""));
    return Cleanup.onFailure(
        () -> {
          try (OutputStream out = creating(system, partial).build()) {
            content.writeTo(out);
            return partial;
          }
        },
        () -> system.delete(partial, false));
  }

  /** Whether a rename can take the place of a file in one step, as on HDFS. */
  static boolean renamesOver(FileSystem system) {
    return renameWithOptions(system).isPresent();
  }

  /** FileSystem's own is protected, and deletes first. Those that do better make it public. */
  private static Optional<Method> renameWithOptions(FileSystem system) {
    try {
      return Optional.of(
          system.getClass().getMethod("rename", Path.class, Path.class, Options.Rename[].class));
    } catch (NoSuchMethodException e) {
      return Optional.empty();
    }
  }

  /** Without {@link #renamesOver}, a file that is replaced is absent for a moment. */
  static void replace(FileSystem system, Path from, Path to) throws IOException {
    Optional<Method> rename = renameWithOptions(system);
    if (rename.isPresent()) {
      Reflection.call(
          rename.get(), system, from, to, new Options.Rename[] {Options.Rename.OVERWRITE});
    } else if (!system.rename(from, to)) {
      // A rename may also have failed because its file is gone, and then the old one must stay.
      if (system.exists(from)) {
        system.delete(to, false);
      }
      if (!system.rename(from, to)) {
        throw new IOException(to + ": could not be replaced");
      }
    }
  }
}
