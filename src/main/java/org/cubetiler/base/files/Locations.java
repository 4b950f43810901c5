package org.cubetiler.base.files;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;

/**
 * A location is an absolute local path, a Hadoop URI such as {@code s3a://bucket/key}, or a web
 * address.
 */
public final class Locations {
  private static final Pattern REMOTE =
      Pattern.compile("([a-zA-Z][a-zA-Z0-9+.-]+):(?://([^/]*)|(?=/))(.*)", Pattern.DOTALL);

  private static final Pattern FILE_SCHEME = Pattern.compile("^file:(//(localhost)?)?(?=/)");

  private Locations() {}

  /** The location that a user's text names. A relative path starts at the working folder. */
  public static String of(String text) {
    if (text.isBlank()) {
      throw new BadInputException("a path is empty");
    }
    if (WebAddresses.isAddress(text)) {
      return WebAddresses.of(text);
    }
    String path = FILE_SCHEME.matcher(text).replaceFirst("");
    Matcher remote = REMOTE.matcher(path);
    if (!remote.matches()) {
      try {
        return Path.of(path).toAbsolutePath().normalize().toString();
      } catch (InvalidPathException e) {
        throw new BadInputException("is not a usable path: " + e.getReason()).in(text);
      }
    }
    // Hadoop takes hdfs:/x as hdfs:///x, on the cluster's own file system.
    String authority = Objects.requireNonNullElse(remote.group(2), "");
    if (isObjectStore(remote.group(1)) && authority.isEmpty()) {
      throw new BadInputException("names no bucket; write " + remote.group(1) + "://BUCKET/KEY")
          .in(text);
    }
    if (isS3(path) && authority.contains("@")) {
      throw new BadInputException(
          "an S3 path holds credentials; give them in the environment or with --conf");
    }
    return remote.group(1)
        + "://"
        + authority
        + remote.group(3).replaceAll("/+", "/").replaceFirst("/$", "");
  }

  /** The location of an output. */
  public static String ofOutput(String text) {
    String location = of(text);
    if (isWeb(location)) {
      throw new BadInputException("is a web address, but --output must be on a disk or in a bucket")
          .in(location);
    }
    return location;
  }

  public static boolean isLocal(String location) {
    return location.startsWith("/") || !REMOTE.matcher(location).matches();
  }

  public static boolean isWeb(String location) {
    return location.startsWith("http://") || location.startsWith("https://");
  }

  /** Refuses what a document from the web names, unless that is on the web or on S3. */
  public static void requireNamableFromWeb(String named, String document) {
    if (!isWeb(named) && !isS3(named)) {
      throw new BadInputException("came from the web, and so may not name the local file " + named)
          .in(document);
    }
  }

  /** Whether a location is on S3, under any of its schemes: s3a, or s3 as on EMR. */
  public static boolean isS3(String location) {
    return location.startsWith("s3");
  }

  public static String child(String folder, String relative) {
    return folder.endsWith("/") ? folder + relative : folder + "/" + relative;
  }

  public static String name(String location) {
    return location.substring(location.lastIndexOf('/') + 1);
  }

  /** The location that a text names when it is written in a file: relative to that file. */
  public static String beside(String file, String text) {
    boolean absolute = text.startsWith("/") || text.startsWith("file:/") || !isLocal(text);
    if (!isWeb(file)) {
      return of(absolute ? text : file.substring(0, file.lastIndexOf('/') + 1) + text);
    }
    String named = absolute ? of(text) : WebAddresses.resolve(file, text);
    requireNamableFromWeb(named, file);
    return named;
  }

  /** The folder that holds a file. */
  public static String parent(String location) {
    return location.substring(0, Math.max(1, location.lastIndexOf('/')));
  }

  /** Whether a scheme's files are objects, which appear whole when they are closed. */
  static boolean isObjectStore(String scheme) {
    return scheme.matches("s3[an]?|gs");
  }
}
