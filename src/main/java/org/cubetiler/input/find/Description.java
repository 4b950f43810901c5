package org.cubetiler.input.find;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.KnownFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.file.Exclusions;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.Formats;
import org.cubetiler.input.format.ingested.IngestedSource;
import org.cubetiler.input.format.stac.StacCatalog;
import org.cubetiler.input.format.vrt.VrtFile;
import org.cubetiler.input.format.vrt.VrtMember;
import org.cubetiler.input.reader.BandMap;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Locating;
import org.cubetiler.input.reader.NoData;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.ReadOptions;
import org.cubetiler.input.reader.SideFiles;
import org.cubetiler.input.reader.Systems;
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
            ? new Description(describe(opening, member), List.of(), found, absent)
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

  private static SourceFile describe(Opening opening, @Nullable VrtMember member)
      throws IOException {
    RasterReader whole = Formats.openWhole(opening);
    RasterReader reader = Formats.picked(whole, opening);
    Header header = reader.header();
    ReadOptions options = opening.options();
    PixelBox stored = reader.check();
    SideFiles sideFiles = new SideFiles(opening, header.format().matches("PNG|JPEG|Radiance.*"));
    Bands bands = sideFiles.apply(whole.header().bands());
    BandMap picks = options.bands();
    boolean asStored = picks == null || picks.changesNothingOf(whole.header().bands());
    if (picks != null && !asStored) {
      bands =
          member == null
              ? picks.apply(bands)
              : picks
                  .apply(bands)
                  .withType(header.bands().type())
                  .withNodata(header.bands().nodata());
    }
    if (!options.select().isEmpty() && !header.format().startsWith("netCDF")) {
      opening.note("has no further dimensions, so --select is not used for it");
    }
    PixelBox window = reader.window();
    Georeference where;
    if (member == null) {
      where =
          Locating.locate(
              opening,
              () -> sideFiles.georeference(reader),
              (int) window.width(),
              (int) window.height());
    } else {
      VrtMember fitted = member.fittedTo(reader);
      fitted.notes().forEach(opening::note);
      if (bands.isScaled() && !fitted.bands().isScaled()) {
        opening.note("has a scale or offset that its VRT leaves out, so it is not applied");
      }
      bands = fitted.apply(bands, asStored);
      window = fitted.window();
      where = fitted.georeference();
      opening.declareUnit(Objects.requireNonNullElse(fitted.vertical().unit(), ""));
      opening.declare(fitted.vertical());
      // gdalbuildvrt drops its files' vertical systems. They hold unless the VRT changes the
      // values.
      if (fitted.picks().picks().stream()
          .allMatch(pick -> pick.ratio() == 1 && pick.offset() == 0)) {
        opening.declareHeightsOf(
            () ->
                Locations.isWeb(opening.location())
                    ? reader.georeference()
                    : sideFiles.georeference(reader));
      }
    }
    if (options.nodata() != null) {
      bands = bands.withNodata(NoData.fromOption(options.nodata(), bands.type()));
    }
    if (options.body() != null) {
      where = where.on(options.body(), where.latitude());
    }
    if (!Objects.equals(bands.nodata(), header.bands().nodata())) {
      stored = header.box();
    }
    bands =
        Locating.asHeights(bands, where.body(), verticalOf(opening).length().orElse(null), opening);
    Placement placement = Placement.of(where, window, opening::note);
    PixelBox data =
        stored == null ? null : placement.toGrid(stored).intersection(placement.grid().box());
    Exclusions exclusions = Exclusions.of(options.validRange(), bands, placement.grid());
    Vertical vertical = verticalOf(opening);
    List<String> notes = new ArrayList<>(opening.notes());
    if (vertical.unit() != null || !vertical.mayBeHeights(bands)) {
      notes.remove(Systems.PLANE_IN_FEET);
    }
    return new SourceFile(
        UUID.randomUUID(),
        opening.files(),
        options,
        exclusions == null ? header : header.with(header.bands(), true),
        bands,
        vertical,
        where,
        placement,
        data,
        exclusions,
        List.copyOf(notes));
  }

  /** What the file says of its values, with the user's options over it. */
  private static Vertical verticalOf(Opening opening) {
    ReadOptions options = opening.options();
    Vertical own =
        options.units() == null ? opening.vertical() : opening.vertical().stated(options.units());
    if (own.unit() != null && own.length().isEmpty()) {
      BadInputException.require(
          options.positive() != Positive.DOWN,
          "--positive down needs lengths, but its unit is '"
              + own.unit()
              + "'; if that is wrong, give --units");
      own = own.counted(Positive.UP);
    } else if (options.positive() == Positive.DOWN) {
      own = own.stated(own.length().orElse(LengthUnit.M));
    }
    own = own.counted(options.positive());
    return options.heights() == null ? own : own.above(options.heights(), own.geoid());
  }
}
