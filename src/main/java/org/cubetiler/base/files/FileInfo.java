package org.cubetiler.base.files;

import java.io.Serializable;

/**
 * A file or folder as it was when it was looked up.
 *
 * @param version the object's ETag, or else the time of its last change
 * @param query what follows a web address, from its "?" on; empty if nothing does. It may hold a
 *     signature, so it is no part of the location, and is never shown or stored.
 */
public record FileInfo(String location, boolean folder, long length, String version, String query)
    implements Serializable {
  public FileInfo(String location, boolean folder, long length, String version) {
    this(location, folder, length, version, "");
  }

  public String name() {
    return Locations.name(location);
  }

  public FileInfo withQuery(String other) {
    return other.equals(query) ? this : new FileInfo(location, folder, length, version, other);
  }

  /** The fingerprints of earlier releases rest on exactly this text. */
  @Override
  public String toString() {
    return "FileInfo[location="
        + location
        + ", folder="
        + folder
        + ", length="
        + length
        + ", version="
        + version
        + "]";
  }
}
