package org.cubetiler.input.find;

import java.io.Serializable;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.format.vrt.VrtMember;
import org.jspecify.annotations.Nullable;

/**
 * A file that is to be read as an input.
 *
 * @param listed the file, if it was found by listing a folder; null if it was named
 * @param member what a VRT says about it, if it is part of one
 */
public record Candidate(String location, @Nullable FileInfo listed, @Nullable VrtMember member)
    implements Serializable {
  public static Candidate named(String location) {
    return new Candidate(location, null, null);
  }

  /** The location that a store knows: the archive's, for a file that is packed. */
  String onStore() {
    return listed != null && Archives.isPacked(listed)
        ? Archives.archiveOf(listed).location()
        : location;
  }
}
