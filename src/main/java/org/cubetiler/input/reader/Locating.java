package org.cubetiler.input.reader;

import java.io.IOException;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Projection;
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
      return own;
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

  /** Drops an offset that is the body's radius: float32 holds radii to no better than 12 cm. */
  public static Bands asHeights(
      Bands bands, @Nullable Body body, double metresPerUnit, Opening opening) {
    double offset = bands.offset().get(0) * metresPerUnit;
    if (body == null
        || bands.count() > 1
        || Math.abs(offset / body.equatorialRadius() - 1) > 1e-6) {
      return bands;
    }
    opening.note(
        "its offset of "
            + Numbers.rounded(offset, 12)
            + " m is the body's radius, so its values are taken as heights above that");
    return bands.withScale(bands.scale().get(0), 0);
  }
}
