package org.cubetiler.input.reader;

import java.io.IOException;
import java.util.Optional;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.TextFiles;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.crs.Crs;
import org.jspecify.annotations.Nullable;

/** Settles a file's coordinate system, from its own, a .prj beside it and --crs. */
public final class Systems {
  /**
   * Reads the system that a file names: null if it names none, and a refusal if that is not usable.
   */
  public interface Own {
    @Nullable Crs read();
  }

  /** A note that holds only for heights whose unit stays unknown. */
  public static final String PLANE_IN_FEET =
      "its coordinates are in feet, but its values declare no unit, so as heights they are taken to"
          + " be metres; if they are feet, give --units";

  private Systems() {}

  /**
   * The file's own, unless it has no usable and exact one and the user gave one. Without any,
   * degrees.
   */
  public static Crs choose(Opening opening, Own own) {
    Crs settled = opening.settledSystem();
    Crs crs = settled != null ? settled : ownOrGiven(opening, own);
    opening.declare(crs.vertical());
    Optional.ofNullable(crs.caveat()).ifPresent(opening::note);
    if (crs.hasPlaneOfMetres()
        && Math.abs(Math.abs(crs.xPerUnit()) / LengthUnit.FT.metres - 1) < 1e-3) {
      opening.note(PLANE_IN_FEET);
    }
    return crs;
  }

  private static Crs ownOrGiven(Opening opening, Own own) {
    String given = opening.options().crs();
    Crs crs;
    try {
      crs = own.read();
    } catch (BadInputException e) {
      if (given == null) {
        throw e;
      }
      opening.note(
          "--crs replaces its own coordinate system, which " + e.getMessage().split(";", 2)[0]);
      crs = null;
    }
    if (given != null && (crs == null || crs.caveat() != null)) {
      return Crs.parse(given, opening.location())
          .with(crs == null ? Vertical.UNKNOWN : crs.vertical());
    }
    if (crs == null) {
      opening.note("names no coordinate system, so its coordinates are taken as degrees");
      return Crs.geographic(null, 1, 0);
    }
    if (given == null) {
      return crs;
    }
    Optional<Crs> shifted =
        given.matches("(?is).*(towgs84|BOUNDCRS).*")
            ? crs.shiftedAs(Crs.parse(given, opening.location()))
            : Optional.empty();
    opening.note(
        shifted.isPresent()
            ? "has its own coordinate system, so --crs gives only its datum's shift"
            : "has its own coordinate system, so --crs is not used for it");
    return shifted.orElse(crs);
  }

  /** The system that a text names, which may be blank. */
  public static Crs named(String text, Opening opening) {
    return choose(opening, () -> parse(text, opening));
  }

  /** That in a .prj beside the raster. */
  public static Crs beside(Opening opening) throws IOException {
    Optional<FileInfo> file = opening.sibling(opening.stem() + ".prj");
    return named(file.isEmpty() ? "" : TextFiles.decode(opening.readSideFile(file.get())), opening);
  }

  /** For a file that names its system, but leaves its position to a world file. */
  public static void remember(Opening opening, Own own) {
    opening.settleSystem(choose(opening, own));
  }

  private static @Nullable Crs parse(String text, Opening opening) {
    // ARC/INFO's older form, as GTOPO30 has it.
    if (text.matches("(?is)\\s*Projection\\s+GEOGRAPHIC\\b.*")) {
      return Crs.geographic(
              Body.EARTH, text.matches("(?is).*\\bUnits\\s+DS\\b.*") ? 1 / 3600.0 : 1, 0)
          .with(
              Vertical.UNKNOWN.withUnit(text.matches("(?is).*\\bZunits\\s+FEET\\b.*") ? "ft" : ""));
    }
    return text.isBlank() ? null : Crs.parse(text, opening.location());
  }
}
