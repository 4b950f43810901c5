package org.cubetiler.base.text;

/** Quotes the words of the commands that error messages advise. */
public final class ShellWords {
  private ShellWords() {}

  /** A location as one word of a shell, and on S3 as GDAL names it. */
  public static String quoted(String location) {
    return "'" + location.replaceFirst("^s3a://", "/vsis3/").replace("'", "'\\''") + "'";
  }
}
