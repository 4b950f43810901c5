package org.cubetiler.base.files;

import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.UserGroupInformation;
import org.cubetiler.base.cache.Lender;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.failure.BadInputException;

/**
 * A loan of a Hadoop file system. The JVM keeps one for each store, settings and user. Hadoop's own
 * cache ignores the settings, and is shared with the caller's program, so it is not used.
 */
final class HadoopClient implements AutoCloseable {
  /** Each client has its own threads and connections, so only this many stay open unused. */
  private static final int MAX_IDLE = 8;

  private static final ClassValue<Boolean> HAS_INTERNALS =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return Arrays.stream(type.getMethods())
              .anyMatch(method -> method.getName().equals("getS3AInternals"));
        }
      };

  private record Key(URI root, Map<String, String> settings, UserGroupInformation user) {}

  private static final Lender<Key, FileSystem> CLIENTS =
      new Lender<>(new RecentlyUsed<>(client -> 1.0 / MAX_IDLE, FileSystem::close));

  final FileSystem system;
  final Path path;
  private final Lender<Key, FileSystem>.Loan loan;

  HadoopClient(HadoopSettings settings, String location) throws IOException {
    path = path(location);
    URI root = path.toUri().resolve("/");
    Key key = new Key(root, settings.changed, UserGroupInformation.getCurrentUser());
    loan = CLIENTS.borrow(key, () -> connect(settings, location));
    system = loan.value();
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
    loan.close();
  }
}
