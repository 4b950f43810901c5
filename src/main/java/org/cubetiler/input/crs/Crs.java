package org.cubetiler.input.crs;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.base.text.ShellWords;
import org.cubetiler.input.crs.projection.Parameters;
import org.jspecify.annotations.Nullable;

/**
 * A coordinate system. It takes a file's (x, y) to (xOrigin + x·xPerUnit, yOrigin + y·yPerUnit),
 * which lies in the projection's plane.
 *
 * @param projection null if that plane is the pyramid's own longitude and latitude
 * @param caveat what the user should know of a datum that is not shifted exactly
 */
public record Crs(
    double xOrigin,
    double yOrigin,
    double xPerUnit,
    double yPerUnit,
    @Nullable Body body,
    @Nullable Projection projection,
    Vertical vertical,
    @Nullable String caveat) {
  /**
   * Reads a registry's code, a PROJ string or well-known text. {@code file} is for the command in a
   * refusal.
   */
  public static Crs parse(String text, String file) {
    Matcher code =
        Pattern.compile("(?i)\\s*(?:EPSG:+)?(\\d{1,6})(?:\\+(\\d{1,6}))?\\s*").matcher(text);
    if (code.matches()) {
      Crs crs = Epsg.system(Integer.parseInt(code.group(1)), file);
      return code.group(2) == null ? crs : crs.with(Epsg.vertical(Integer.parseInt(code.group(2))));
    }
    return text.matches("(?s)[^\\[]*\\bproj=.*")
        ? ProjString.toCrs(Parameters.parse(text), "", file)
        : Wkt.parse(text, file);
  }

  public static Crs geographic(@Nullable Body body, double degreesPerUnit, double primeMeridian) {
    return new Crs(
        primeMeridian, 0, degreesPerUnit, degreesPerUnit, body, null, Vertical.UNKNOWN, null);
  }

  /** The spherical form, on the body's equatorial radius, as PROJ's {@code eqc}. In metres. */
  public static Crs equirectangular(
      Body body, double centralMeridian, double originLatitude, double standardParallel) {
    if (!(Math.abs(standardParallel) < 90)) {
      throw new BadInputException(
          "has a standard parallel of " + Numbers.exact(standardParallel) + "°");
    }
    double perMetre = Math.toDegrees(1 / body.equatorialRadius());
    double cos = StrictMath.cos(Math.toRadians(standardParallel));
    return new Crs(
        centralMeridian,
        originLatitude,
        perMetre / cos,
        perMetre,
        body,
        null,
        Vertical.UNKNOWN,
        null);
  }

  /** This system in another unit of length, with a false origin given in that unit. */
  public Crs inUnits(double metresPerUnit, double falseEasting, double falseNorthing) {
    double x = xPerUnit * metresPerUnit;
    double y = yPerUnit * metresPerUnit;
    return new Crs(
        xOrigin - falseEasting * x,
        yOrigin - falseNorthing * y,
        x,
        y,
        body,
        projection,
        vertical,
        caveat);
  }

  /** The same origin, with another length of a unit along each axis. */
  public Crs withSteps(double x, double y) {
    return new Crs(xOrigin, yOrigin, x, y, body, projection, vertical, caveat);
  }

  public Crs with(Vertical other) {
    return new Crs(
        xOrigin, yOrigin, xPerUnit, yPerUnit, body, projection, other.or(vertical), caveat);
  }

  public Crs on(@Nullable Body other) {
    return new Crs(xOrigin, yOrigin, xPerUnit, yPerUnit, other, projection, vertical, caveat);
  }

  Crs into(@Nullable Projection plane, @Nullable String newCaveat) {
    return new Crs(xOrigin, yOrigin, xPerUnit, yPerUnit, body, plane, vertical, newCaveat);
  }

  /** Whether its plane is in metres. That of an equirectangular system is in degrees. */
  public boolean hasPlaneOfMetres() {
    return projection != null && !projection.projector().isAngular();
  }

  /** Places a grid by GDAL's six numbers: x, ∂x/∂column, ∂x/∂row, y, ∂y/∂column, ∂y/∂row. */
  public Georeference place(double[] six, boolean point) {
    Affine transform =
        new Affine(
            xOrigin + six[0] * xPerUnit,
            six[1] * xPerUnit,
            six[2] * xPerUnit,
            yOrigin + six[3] * yPerUnit,
            six[4] * yPerUnit,
            six[5] * yPerUnit);
    return new Georeference(
        transform,
        projection == null && transform.isRotated() ? Projection.GEOGRAPHIC : projection,
        point,
        body,
        null);
  }

  /** The refusal of a system that is not read, with the command that converts it. */
  public static BadInputException unsupported(String projection, String file, @Nullable Body body) {
    String target =
        body == null || body.isSameAs(Body.EARTH)
            ? "EPSG:4326"
            : "'+proj=longlat +a="
                + Numbers.exact(body.equatorialRadius())
                + " +b="
                + Numbers.exact(body.polarRadius())
                + "'";
    String quoted = ShellWords.quoted(file);
    return new BadInputException(
        "uses "
            + projection
            + ", which is not read"
            + (file.isEmpty()
                ? ""
                : "; if that is wrong, give its system with --crs, or else convert it with:"
                    + " gdalwarp -t_srs "
                    + target
                    + " -r bilinear -co TILED=YES "
                    + quoted
                    + " equirectangular.tif"));
  }
}
