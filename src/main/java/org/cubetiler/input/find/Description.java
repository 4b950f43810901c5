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
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.Formats;
import org.cubetiler.input.format.ingested.IngestedSource;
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
import org.jspecify.annotations.Nullable;

/**
 * What a file turned out to be: a raster, or a list of other files, as a VRT or a zip is.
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
      FileInfo file = named.isPresent() ? named.get() : storage.file(candidate.location());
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
            Optional<FileInfo> side = known.file(location);
            side.ifPresentOrElse(found::add, () -> absent.add(location));
            return side;
          };
      try (Opening opening = new Opening(storage, file, options, recording)) {
        String head = opening.headText();
        if (VrtFile.startsLike(head)) {
          return new Description(
              null,
              VrtFile.members(opening, member).stream()
                  .map(each -> new Candidate(each.location(), null, each))
                  .toList(),
              found,
              absent);
        }
        if (IngestedSource.startsLike(head) || Archives.isArchive(file, head)) {
          if (member != null) {
            throw new BadInputException(
                "is an archive or an ingested source inside a VRT, which is not read");
          }
          return new Description(
              null,
              IngestedSource.startsLike(head)
                  ? IngestedSource.members(opening).stream().map(Candidate::named).toList()
                  : Inputs.inArchive(Archives.list(file, opening.file())),
              found,
              absent);
        }
        return new Description(describe(opening, member), List.of(), found, absent);
      }
    } catch (BadInputException e) {
      BadInputException located = e.in(candidate.location());
      throw member == null ? located : new BadInputException(located.getMessage()).in(member.vrt());
    }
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

  /** This description with another id, by which the cache of chunks tells readings apart. */
  Description withId(UUID id) {
    return new Description(raster == null ? null : raster.withId(id), members, found, absent);
  }

  private static SourceFile describe(Opening opening, @Nullable VrtMember member)
      throws IOException {
    RasterReader whole = Formats.openWhole(opening);
    RasterReader reader = Formats.picked(whole, opening);
    Header header = reader.header();
    ReadOptions options = opening.options();
    PixelBox stored = reader.check();
    SideFiles sideFiles = new SideFiles(opening);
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
    bands = Locating.asHeights(bands, where.body(), 1, opening);
    Placement placement = Placement.of(where, window, opening::note);
    PixelBox data =
        stored == null ? null : placement.toGrid(stored).intersection(placement.grid().box());
    return new SourceFile(
        UUID.randomUUID(),
        opening.files(),
        options,
        header,
        bands,
        verticalOf(opening),
        where,
        placement,
        data,
        opening.notes());
  }

  private static Vertical verticalOf(Opening opening) {
    LengthUnit units = opening.options().units();
    Heights heights = opening.options().heights();
    Vertical own = units == null ? opening.vertical() : opening.vertical().stated(units);
    return heights == null ? own : own.above(heights, own.geoid());
  }
}
