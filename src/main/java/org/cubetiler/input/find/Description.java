package org.cubetiler.input.find;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.KnownFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.ingested.IngestedSource;
import org.cubetiler.input.format.stac.StacCatalog;
import org.cubetiler.input.format.vrt.VrtFile;
import org.cubetiler.input.format.vrt.VrtMember;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * What a file turned out to be: a raster, or a list of other files, as a VRT, a zip or a STAC
 * catalog is.
 *
 * @param raster null for a list
 * @param found the files that were looked for and were there, the named one too
 * @param absent the files that were looked for and were not there
 */
public record Description(
    @Nullable SourceFile raster, List<Candidate> members, List<FileInfo> found, List<String> absent)
    implements Serializable {

  /** Reads and checks a file's header. */
  public static Description of(KnownFiles known, Candidate candidate, ReadOptions given)
      throws IOException {
    VrtMember member = candidate.member();
    ReadOptions options = member == null ? given : member.options(given);
    try {
      Storage storage = known.storage();
      Optional<FileInfo> named =
          candidate.listed() == null
              ? known.file(candidate.location())
              : Optional.of(candidate.listed());
      FileInfo outer = named.isPresent() ? named.get() : storage.file(candidate.location());
      String inside = member == null ? null : candidate.inside();
      FileInfo file = inside == null ? outer : Archives.fileIn(storage, outer, inside);
      List<FileInfo> found =
          new ArrayList<>(List.of(Archives.isPacked(file) ? Archives.archiveOf(file) : file));
      List<String> absent = new ArrayList<>();
      Map<String, FileInfo> packed =
          Archives.isPacked(file) && !Archives.isAlone(file)
              ? Archives.filesBeside(storage, file)
              : Map.of();
      Opening.Finder recording =
          location -> {
            if (!packed.isEmpty()) {
              return Optional.ofNullable(packed.get(location));
            }
            Optional<FileInfo> side =
                Locations.isWeb(location)
                    ? storage.findSideFile(location, file)
                    : known.file(location);
            side.ifPresentOrElse(found::add, () -> absent.add(location));
            return side;
          };
      try (Opening opening = new Opening(storage, file, options, recording)) {
        List<Candidate> members = membersOf(opening, member);
        return members == null
            ? new Description(RasterDescriber.describe(opening, member), List.of(), found, absent)
            : new Description(null, members, found, absent);
      }
    } catch (BadInputException e) {
      BadInputException located = e.in(candidate.location());
      throw member == null ? located : new BadInputException(located.getMessage()).in(member.vrt());
    }
  }

  /** The files that one lists; null if it is a raster. */
  private static @Nullable List<Candidate> membersOf(Opening opening, @Nullable VrtMember member)
      throws IOException {
    String head = opening.headText();
    if (VrtFile.startsLike(head)) {
      return VrtFile.members(opening, member).stream().map(Candidate::of).toList();
    }
    boolean archive = Archives.isArchive(opening.named(), head);
    if (!archive && !IngestedSource.startsLike(head) && !StacCatalog.startsLike(head)) {
      return null;
    }
    BadInputException.require(
        member == null,
        "is an archive, a catalog or an ingested source inside a VRT, which is not read; name a"
            + " file in an archive with /vsizip/");
    if (archive) {
      return Inputs.inArchive(Archives.list(opening.named(), opening.file()));
    }
    return (IngestedSource.startsLike(head)
            ? IngestedSource.members(opening)
            : StacCatalog.filesOf(opening, FileLimit.most()))
        .stream().map(Candidate::named).toList();
  }

  /** Whether the listings show every file that it rests on as it was. */
  boolean stillHolds(KnownFiles known) throws IOException {
    for (FileInfo file : found) {
      if (!known.knows(file.location()) || !known.file(file.location()).equals(Optional.of(file))) {
        return false;
      }
    }
    for (String location : absent) {
      if (!known.knows(location) || known.file(location).isPresent()) {
        return false;
      }
    }
    return true;
  }

  /**
   * This description with another id, by which the cache of chunks tells readings apart, and with
   * another query for its files on the web.
   */
  Description with(UUID id, String query) {
    return new Description(
        raster == null ? null : raster.with(id, query),
        members.stream().map(member -> member.withQuery(query)).toList(),
        found.stream().map(file -> file.withQuery(query)).toList(),
        absent);
  }
}
