package org.cubetiler.input.find;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.file.Exclusions;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.Formats;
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
 * Settles what one raster is: its bands, its place and the meaning of its values. The user's
 * options hold over its VRT, that over its side files, and those over its own header.
 */
final class RasterDescriber {
  /** The formats that have no place of their own. */
  private static final Set<String> PICTURES = Set.of("PNG", "JPEG", "Radiance");

  private RasterDescriber() {}

  static SourceFile describe(Opening opening, @Nullable VrtMember member) throws IOException {
    RasterReader whole = Formats.openWhole(opening);
    RasterReader reader = Formats.picked(whole, opening);
    Header header = reader.header();
    ReadOptions options = opening.options();
    PixelBox stored = reader.check();
    SideFiles sideFiles = new SideFiles(opening, PICTURES.contains(header.format()));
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
    if (!options.namedSteps().isEmpty() && !header.format().startsWith("netCDF")) {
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
