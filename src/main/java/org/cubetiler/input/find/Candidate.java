package org.cubetiler.input.find;

import java.io.Serializable;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.format.vrt.VrtMember;
import org.jspecify.annotations.Nullable;

/**
 * A file that is to be read as an input. A web address has its query until the file is looked up.
 *
 * @param listed the file, if it was found by listing a folder; null if it was named
 * @param member what a VRT says about it, if it is part of one
 * @param inside if it is an archive of which only some is wanted: a VRT's path in it, or a user's
 *     glob
 */
public record Candidate(
    String location, @Nullable FileInfo listed, @Nullable VrtMember member, @Nullable String inside)
    implements Serializable {
  public static Candidate named(String location) {
    return new Candidate(location, null, null, null);
  }

  static Candidate listed(FileInfo file) {
    return new Candidate(file.location(), file, null, null);
  }

  static Candidate of(VrtMember member) {
    return new Candidate(member.source().location(), null, member, member.source().inside());
  }

  Candidate at(String other) {
    return new Candidate(other, listed, member, inside);
  }

  Candidate only(String glob) {
    return new Candidate(location, listed, member, glob);
  }

  Candidate withQuery(String query) {
    return listed == null ? this : new Candidate(location, listed.withQuery(query), member, inside);
  }

  /** The location that a store knows: the archive's, for a file that is packed. */
  String onStore() {
    return listed != null && Archives.isPacked(listed)
        ? Archives.archiveOf(listed).location()
        : location;
  }
}
