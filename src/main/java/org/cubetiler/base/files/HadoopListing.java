package org.cubetiler.base.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.jspecify.annotations.Nullable;

/** Lists a Hadoop file system. */
final class HadoopListing {
  private HadoopListing() {}

  static FileInfo info(String location, FileStatus status) {
    return new FileInfo(
        location,
        status.isDirectory(),
        status.getLen(),
        version(
            status instanceof EtagSource source ? source.getEtag() : null,
            status.getModificationTime()));
  }

  static String version(@Nullable String etag, long modified) {
    return etag == null ? Long.toString(modified) : etag.replace("\"", "");
  }

  static boolean listsByPrefix(FileSystem system) {
    return HadoopClient.hasOurSdk(system) && S3Listing.suits(system);
  }

  static void list(FileSystem system, Scope scope, FileStore.Visitor visitor) throws IOException {
    if (!scope.prefix().isEmpty() && listsByPrefix(system)) {
      S3Listing.list(system, scope, visitor);
      return;
    }
    Path folder = HadoopClient.path(scope.folder());
    int start = Locations.child(folder.toUri().getPath(), "").length();
    // S3 lists all depths at once. Elsewhere that call also fetches the place of each file's
    // blocks.
    boolean flat = scope.deep() && scope.prefix().isEmpty() && Locations.isS3(scope.folder());
    RemoteIterator<? extends FileStatus> entries;
    try {
      entries = flat ? system.listFiles(folder, true) : system.listStatusIterator(folder);
    } catch (FileNotFoundException absent) {
      return;
    }
    while (hasNext(entries)) {
      FileStatus entry = entries.next();
      String path = entry.getPath().toUri().getPath();
      if (path.length() <= start || !path.startsWith(scope.prefix(), start)) {
        continue;
      }
      String location = Locations.child(scope.folder(), path.substring(start));
      if (!entry.isDirectory()) {
        visitor.visit(info(location, entry));
      } else if (scope.deep()) {
        list(system, Scope.under(location), visitor);
      } else {
        visitor.visitFolder(location);
      }
    }
  }

  /** Another run may remove a folder while it is listed. */
  private static boolean hasNext(RemoteIterator<?> entries) throws IOException {
    try {
      return entries.hasNext();
    } catch (FileNotFoundException removed) {
      return false;
    }
  }
}
