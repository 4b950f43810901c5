package org.cubetiler.base.files;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Compare and swap by S3's If-None-Match and If-Match, in the dialect that the store takes. */
final class ConditionalWrites {
  /** Spelled out, as Hadoop before 3.4.2 has no constants for them. */
  private static final String IF_ABSENT = "fs.option.create.conditional.overwrite";

  private static final String IF_ETAG = IF_ABSENT + ".etag";
  private static final int MAX_CONFLICTS = 7;
  private static final long FIRST_PAUSE_MILLIS = 50;

  enum Outcome {
    WRITTEN,
    /** The object was not as expected. */
    LOST,
    /** The object was as expected, but the store would not take the condition. */
    REFUSED
  }

  private volatile boolean createRefused;
  private volatile boolean matchRefused;

  /** Ceph RGW and DigitalOcean Spaces are reported to match only an ETag without its quotes. */
  private volatile boolean unquoted;

  Outcome swap(FileSystem system, Path path, @Nullable Snapshot expected, byte[] content)
      throws IOException {
    if (!isOffered(system, path)
        || (expected != null && (matchRefused || expected.etag.isEmpty()))) {
      return Outcome.REFUSED;
    }
    if (expected == null) {
      Outcome outcome = attempt(system, path, null, "", content);
      createRefused = outcome == Outcome.REFUSED;
      return outcome;
    }
    for (boolean bare : List.of(unquoted, !unquoted)) {
      String etag = expected.etag.replace("\"", "");
      Outcome outcome = attempt(system, path, expected, bare ? etag : '"' + etag + '"', content);
      if (outcome != Outcome.REFUSED) {
        unquoted = bare;
        return outcome;
      }
    }
    matchRefused = true;
    return Outcome.REFUSED;
  }

  private Outcome attempt(
      FileSystem system, Path path, @Nullable Snapshot expected, String etag, byte[] content)
      throws IOException {
    try {
      writeIf(system, path, etag, content);
      return Outcome.WRITTEN;
    } catch (IOException e) {
      // A retried request can lose to itself, so the object says what happened.
      Snapshot now = HadoopSwaps.read(system, path).orElse(null);
      if (now != null && now.holds(content)) {
        return Outcome.WRITTEN;
      }
      if (!Snapshot.same(now, expected) || (expected == null && isUnmet(e))) {
        return Outcome.LOST;
      }
      if (isUnmet(e) || hasStatus(e, 501) || (expected != null && hasStatus(e, 400))) {
        return Outcome.REFUSED;
      }
      throw e;
    }
  }

  /** Some stores take the condition and ignore it, so it is tried on a file that exists. */
  FileStore.Atomicity atomicity(FileSystem system, Path existing, byte[] content)
      throws IOException {
    try {
      if (isOffered(system, existing)) {
        writeIf(system, existing, "", content);
      }
      return FileStore.Atomicity.NOWHERE;
    } catch (IOException e) {
      if (isUnmet(e)) {
        return matchRefused ? FileStore.Atomicity.ON_CREATE : FileStore.Atomicity.EVERYWHERE;
      }
      if (hasStatus(e, 501)) {
        return FileStore.Atomicity.NOWHERE;
      }
      throw e;
    }
  }

  private boolean isOffered(FileSystem system, Path path) throws IOException {
    return !createRefused && system.hasPathCapability(path, IF_ABSENT);
  }

  /** An empty ETag asks that the object be absent. A 409 says only that requests overlapped. */
  private static void writeIf(FileSystem system, Path path, String etag, byte[] content)
      throws IOException {
    for (int conflicts = 0; ; conflicts++) {
      FSDataOutputStreamBuilder<?, ?> builder = HadoopWrites.creating(system, path);
      if (etag.isEmpty()) {
        builder.must(IF_ABSENT, true);
      } else {
        builder.must(IF_ETAG, etag);
      }
      try {
        HadoopWrites.fill(builder.build(), out -> out.write(content));
        return;
      } catch (IOException e) {
        if (!hasStatus(e, 409) || conflicts == MAX_CONFLICTS) {
          throw e;
        }
        Transfers.pause(FIRST_PAUSE_MILLIS << conflicts);
      }
    }
  }

  /** The exception is known by its name, so that this class loads without Hadoop AWS. */
  private static boolean isUnmet(IOException e) {
    return e.getClass().getSimpleName().equals("RemoteFileChangedException") || hasStatus(e, 412);
  }

  private static boolean hasStatus(IOException e, int status) {
    return String.valueOf(e.getMessage()).contains("Status Code: " + status);
  }
}
