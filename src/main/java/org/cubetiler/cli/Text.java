package org.cubetiler.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.pyramid.store.PyramidSettings;

/** Figures and names as the commands print them. */
final class Text {
  private static final List<String> BYTE_UNITS = List.of("B", "kB", "MB", "GB", "TB", "PB", "EB");

  private Text() {}

  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  static String printable(String text) {
    return text.replaceAll("\\p{Cc}+", " ");
  }

  static String bytes(double bytes) {
    int unit = (int) Math.min(BYTE_UNITS.size() - 1, Math.log10(Math.max(1, bytes)) / 3);
    return Numbers.rounded(bytes / Math.pow(1000, unit), 3) + " " + BYTE_UNITS.get(unit);
  }

  static String duration(double seconds) {
    long whole = Math.round(seconds);
    if (seconds < 60) {
      return format("%.1f s", seconds);
    }
    return whole < 3600
        ? format("%d min %02d s", whole / 60, whole % 60)
        : format("%d h %02d min", whole / 3600, whole / 60 % 60);
  }

  /** The side of a level's mean texel: on the ground, or in degrees if the body is unknown. */
  static String resolution(PyramidSettings settings, int level) {
    return length(
        settings.groundResolution(level) / settings.body().equatorialRadius(), settings.body());
  }

  /** An angle as a length on the ground, or in degrees if the body is unknown. */
  static String length(double radians, Body body) {
    double size = radians * body.equatorialRadius();
    if (body.equals(Body.UNKNOWN)) {
      return Numbers.rounded(Math.toDegrees(size), 3) + "°";
    }
    return size < 1000 ? Numbers.rounded(size, 3) + " m" : Numbers.rounded(size / 1000, 3) + " km";
  }

  static String body(Body body, Latitude latitude) {
    if (body.equals(Body.UNKNOWN)) {
      return body.name();
    }
    return printable(body.name())
        + ", radii "
        + Numbers.rounded(body.equatorialRadius(), 9)
        + " and "
        + Numbers.rounded(body.polarRadius(), 9)
        + " m, "
        + latitude
        + " latitude";
  }

  /** Prints a line of a two-column listing. */
  static void field(PrintWriter out, String name, Object value) {
    out.println(format("%-13s %s", name, printable(value.toString())));
  }
}
