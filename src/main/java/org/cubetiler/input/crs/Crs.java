package org.cubetiler.input.crs;

import java.util.Objects;
import java.util.Optional;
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
 * @param swapped whether the file's x and y change places first, as its x runs south
 * @param projection null if that plane is the pyramid's own longitude and latitude
 * @param caveat what the user should know of a datum that is not shifted exactly
 */
public record Crs(
    double xOrigin,
    double yOrigin,
    double xPerUnit,
    double yPerUnit,
    boolean swapped,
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
        Pattern.compile(Registry.CODE + "(?:\\+(?:EPSG:)?(\\d{1,6}))?").matcher(text.strip());
    if (code.matches()) {
      Crs crs = Registry.system(Registry.code(code.group(1), code.group(2)), file);
      return code.group(3) == null
          ? crs
          : crs.with(Registry.vertical(Integer.parseInt(code.group(3))));
    }
    return text.matches("(?s)[^\\[]*\\bproj=.*")
        ? ProjString.toCrs(Parameters.parse(text), "", file)
        : Wkt.parse(text, file);
  }

  public static Crs geographic(@Nullable Body body, double degreesPerUnit, double primeMeridian) {
    return new Crs(
        primeMeridian,
        0,
        degreesPerUnit,
        degreesPerUnit,
        false,
        body,
        null,
        Vertical.UNKNOWN,
        null);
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
        false,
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
        swapped,
        body,
        projection,
        vertical,
        caveat);
  }

  /** The same origin, with another length of a unit along each axis. */
  public Crs withSteps(double x, double y) {
    return new Crs(xOrigin, yOrigin, x, y, swapped, body, projection, vertical, caveat);
  }

  /** This system for a file whose x and y run in other directions, named as in PROJ's "wsu". */
  Crs withAxes(String axes) {
    return new Crs(
        xOrigin,
        yOrigin,
        axes.contains("w") ? -xPerUnit : xPerUnit,
        axes.contains("s") ? -yPerUnit : yPerUnit,
        axes.startsWith("s"),
        body,
        projection,
        vertical,
        caveat);
  }

  /** The parameters of its projection, or else those of longitude and latitude on its body. */
  private Parameters definition() {
    Body figure = Objects.requireNonNullElse(body, Body.EARTH);
    return projection == null
        ? Parameters.parse("proj=longlat")
            .set("a", figure.equatorialRadius())
            .set("b", figure.polarRadius())
        : Parameters.parse(projection.definition());
  }

  /** This system with another shift to WGS 84, given as the numbers of PROJ's towgs84. */
  public Crs shiftedBy(String numbers) {
    String title = projection == null ? "" : projection.title();
    return into(
        new Projection(title, ProjString.shifted(definition(), numbers).toString(), ""), null);
  }

  /** This system with another's shift; empty if the two lie on different ellipsoids. */
  public Optional<Crs> shiftedAs(Crs other) {
    Parameters theirs = other.definition();
    return ProjString.haveOneFigure(definition(), theirs)
        ? Optional.of(shiftedBy(theirs.has("towgs84") ? theirs.text("towgs84") : "0,0,0"))
        : Optional.empty();
  }

  public Crs with(Vertical other) {
    return new Crs(
        xOrigin,
        yOrigin,
        xPerUnit,
        yPerUnit,
        swapped,
        body,
        projection,
        other.or(vertical),
        caveat);
  }

  public Crs on(@Nullable Body other) {
    return new Crs(
        xOrigin, yOrigin, xPerUnit, yPerUnit, swapped, other, projection, vertical, caveat);
  }

  Crs into(@Nullable Projection plane, @Nullable String newCaveat) {
    return new Crs(xOrigin, yOrigin, xPerUnit, yPerUnit, swapped, body, plane, vertical, newCaveat);
  }

  /** Whether its plane is in metres. That of an equirectangular system is in degrees. */
  public boolean hasPlaneOfMetres() {
    return projection != null && !projection.projector().isAngular();
  }

  /** Places a grid by GDAL's six numbers: x, ∂x/∂column, ∂x/∂row, y, ∂y/∂column, ∂y/∂row. */
  public Georeference place(double[] six, boolean point) {
    int x = swapped ? 3 : 0;
    int y = 3 - x;
    Affine transform =
        new Affine(
            xOrigin + six[x] * xPerUnit,
            six[x + 1] * xPerUnit,
            six[x + 2] * xPerUnit,
            yOrigin + six[y] * yPerUnit,
            six[y + 1] * yPerUnit,
            six[y + 2] * yPerUnit);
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
