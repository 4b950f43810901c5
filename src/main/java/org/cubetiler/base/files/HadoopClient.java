package org.cubetiler.base.files;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.security.UserGroupInformation;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A loan of a Hadoop file system. The JVM keeps one for each store, settings and user. Hadoop's own
 * cache ignores the settings, and is shared with the caller's program, so it is not used.
 */
final class HadoopClient implements AutoCloseable {
  /** Each has its own threads and connections. Beyond this many, those not in use are closed. */
  private static final int MAX_CLIENTS = 8;

  private static final ClassValue<Boolean> HAS_INTERNALS =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return Arrays.stream(type.getMethods())
              .anyMatch(method -> method.getName().equals("getS3AInternals"));
        }
      };

  private record Key(URI root, Map<String, String> settings, UserGroupInformation user) {}

  private static final class Entry {
    @Nullable FileSystem system;
    int loans;
  }

  private static final Map<Key, Entry> ENTRIES = new LinkedHashMap<>(16, 0.75f, true);

  final FileSystem system;
  final Path path;
  private final Entry entry;

  HadoopClient(HadoopSettings settings, String location) throws IOException {
    path = path(location);
    URI root = path.toUri().resolve("/");
    Key key = new Key(root, settings.changed, UserGroupInformation.getCurrentUser());
    synchronized (ENTRIES) {
      entry = ENTRIES.computeIfAbsent(key, absent -> new Entry());
      entry.loans++;
    }
    boolean lent = false;
    try {
      synchronized (entry) {
        if (entry.system == null) {
          entry.system = connect(settings, location);
        }
        system = entry.system;
      }
      lent = true;
    } finally {
      if (!lent) {
        giveBack(entry);
      }
    }
  }

  static Path path(String location) {
    return new Path(
        location.indexOf('/', location.indexOf("://") + 3) < 0 ? location + "/" : location);
  }

  static boolean isS3a(FileSystem system) {
    return system.getClass().getName().equals("org.apache.hadoop.fs.s3a.S3AFileSystem");
  }

  /** Hadoop 3.3 has another SDK, and the classes that call ours must then not be loaded. */
  static boolean hasOurSdk(FileSystem system) {
    return isS3a(system) && HAS_INTERNALS.get(system.getClass());
  }

  private static FileSystem connect(HadoopSettings settings, String location) throws IOException {
    URI uri = path(location).toUri();
    URI own = FileSystem.getDefaultUri(settings.configuration);
    if (uri.getAuthority() == null
        && uri.getScheme().equals("hdfs")
        && !own.getScheme().equals("hdfs")) {
      throw new BadInputException(
              "names no name node; write hdfs://HOST:PORT/PATH, or give --conf"
                  + " fs.defaultFS=hdfs://HOST:PORT")
          .in(location);
    }
    try {
      return FileSystem.newInstance(uri, new Configuration(settings.configuration));
    } catch (UnsupportedFileSystemException e) {
      throw notInstalled(location);
    } catch (RuntimeException e) {
      if (e.getCause() instanceof ClassNotFoundException) {
        throw notInstalled(location);
      }
      throw e;
    }
  }

  private static BadInputException notInstalled(String location) {
    String hint = location.matches("s3n?:.*") ? "; write s3a:// for S3" : "";
    return new BadInputException("no file system is installed for this scheme" + hint).in(location);
  }

  @Override
  public void close() {
    giveBack(entry);
  }

  private static void giveBack(Entry entry) {
    List<FileSystem> unused = new ArrayList<>();
    synchronized (ENTRIES) {
      entry.loans--;
      for (Iterator<Entry> oldest = ENTRIES.values().iterator();
          ENTRIES.size() > MAX_CLIENTS && oldest.hasNext(); ) {
        Entry next = oldest.next();
        if (next.loans == 0) {
          oldest.remove();
          Optional.ofNullable(next.system).ifPresent(unused::add);
        }
      }
    }
    unused.forEach(IOUtils::closeStream);
  }
}
