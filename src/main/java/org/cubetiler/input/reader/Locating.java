package org.cubetiler.input.reader;

import java.io.IOException;
import java.util.Optional;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Projection;
import org.cubetiler.input.crs.ShiftChoice;
import org.jspecify.annotations.Nullable;

/** Settles where a raster lies, and what its values are counted from. */
public final class Locating {
  /** Where a file says that it lies. */
  public interface OwnPlace {
    @Nullable Georeference read() throws IOException;
  }

  private Locating() {}

  /** The user's bounds, or else the file's own place, or else the whole sphere if it is 2:1. */
  public static Georeference locate(Opening opening, OwnPlace place, int width, int height)
      throws IOException {
    LonLatBox bounds = opening.options().bounds();
    if (bounds != null) {
      Georeference given = Georeference.spanning(bounds, width, height);
      try {
        Georeference own = place.read();
        Projection projection = own == null ? null : own.projection();
        if (projection != null && !projection.isGeographic()) {
          opening.note("--bounds replaces its own georeference, which is " + projection.describe());
          return given;
        }
        // A file that stores its rows from the south still does so.
        return own == null
            ? given
            : (own.isSouthUp() ? given.upsideDown(height) : given).on(own.body(), own.latitude());
      } catch (BadInputException e) {
        opening.note(
            "--bounds replaces its own georeference, which " + e.getMessage().split(";", 2)[0]);
        return given;
      }
    }
    Georeference own = place.read();
    if (own != null) {
      return ShiftChoice.settle(own, width, height, opening::note);
    }
    if (width != 2L * height) {
      throw new BadInputException(
          "has no georeference, and at "
              + width
              + " × "
              + height
              + " pixels is not 2:1; put a world file beside it, or give its extent with --bounds"
              + " W,S,E,N");
    }
    opening.note("has no georeference and is 2:1, so it is taken as the whole sphere");
    return Georeference.spanning(LonLatBox.SPHERE, width, height);
  }

  /**
   * Drops an offset that is the body's radius: float32 holds radii to no better than 12 cm.
   *
   * @param unit that of the values; where it is not known, such an offset shows it
   */
  public static Bands asHeights(
      Bands bands, @Nullable Body body, @Nullable LengthUnit unit, Opening opening) {
    double offset = bands.offset().get(0);
    Optional<LengthUnit> fitting =
        body == null || bands.count() > 1 || offset == 0
            ? Optional.empty()
            : (unit == null
                    ? Stream.of(LengthUnit.M, LengthUnit.KM)
                    : Stream.of(LengthUnit.M, unit))
                .filter(
                    each -> Math.abs(offset * each.metres / body.equatorialRadius() - 1) <= 1e-6)
                .findFirst();
    if (fitting.isEmpty()) {
      return bands;
    }
    if (fitting.get() != LengthUnit.M) {
      opening.declareUnit(fitting.get().toString());
    }
    opening.note(
        "its offset of "
            + Numbers.rounded(offset * fitting.get().metres, 12)
            + " m is the body's radius, so its values are taken as heights above that");
    return bands.withScale(bands.scale().get(0), 0);
  }
}
