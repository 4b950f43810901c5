package org.cubetiler.input.crs;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.crs.projection.Parameters;

/**
 * The EPSG registry, from the tables that proj4j publishes. They are read only when a file needs
 * them.
 */
public final class Epsg {
  private static final String SYSTEMS = "/proj4/nad/epsg";
  private static final String TEXTS = "/proj4/wkt/epsg.properties";
  private static final String DATUMS = "/proj4/gdal_datum.csv";

  private static final Map<String, String> TABLES = new ConcurrentHashMap<>();
  private static final Map<String, Optional<String>> LINES = new ConcurrentHashMap<>();

  /** The files of a survey all ask for the same few systems. */
  private static final RecentlyUsed<Integer, Optional<Parameters>> PARSED =
      RecentlyUsed.holding(64);

  private static final RecentlyUsed<Integer, Parameters> PARSED_DATUMS = RecentlyUsed.holding(64);

  private Epsg() {}

  private static String table(String name) {
    return TABLES.computeIfAbsent(
        name,
        absent -> {
          try (InputStream in =
              Objects.requireNonNull(Epsg.class.getResourceAsStream(name), name)) {
            return "\n"
                + new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r", "")
                + "\n";
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** The rest of the line that starts so, and after it the line before. */
  private static Optional<String> lines(String name, String start) {
    return LINES.computeIfAbsent(
        name + start,
        absent -> {
          String table = table(name);
          int at = table.indexOf("\n" + start);
          return at <= 0
              ? Optional.empty()
              : Optional.of(
                  table.substring(at + 1 + start.length(), table.indexOf('\n', at + 1) + 1)
                      + table.substring(table.lastIndexOf('\n', at - 1) + 1, at));
        });
  }

  /** The parameters of a geographic or projected system, with its name as {@code title}. */
  public static Optional<Parameters> parameters(int code) {
    return PARSED.get(code, () -> parse(code)).map(Parameters::copy);
  }

  private static Optional<Parameters> parse(int code) {
    return lines(SYSTEMS, "<" + code + ">")
        .map(
            found ->
                Parameters.parse(found.substring(0, found.indexOf("<>")))
                    .set(
                        "title",
                        found.substring(found.indexOf('\n') + 1).replaceFirst("^# ", "")
                            + " (EPSG:"
                            + code
                            + ")"));
  }

  public static Crs system(int code, String file) {
    return switch (code) {
      case 4326, 4269, 4258 -> Crs.geographic(Body.EARTH, 1, 0);
      case 4979 -> Crs.geographic(Body.EARTH, 1, 0).with(vertical(code));
      case 4087, 32662, 32663 -> Crs.equirectangular(Body.EARTH, 0, 0, 0);
      case 3786, 4088 -> Crs.equirectangular(Body.withRadii(6371007, 6371007), 0, 0, 0);
      default -> {
        Parameters found =
            parameters(code)
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "uses the coordinate system EPSG:"
                                + code
                                + ", which is not known here; give its WKT or PROJ string with"
                                + " --crs"));
        yield ProjString.toCrs(found, found.text("title"), file);
      }
    };
  }

  /**
   * What a vertical system, or a geographic one with heights, says. One that is not known is taken
   * for a geoid.
   */
  public static Vertical vertical(int code) {
    // The first version of GeoTIFF has a code of its own for each ellipsoid.
    if (code == 4979 || (code >= 5001 && code <= 5033)) {
      return Vertical.UNKNOWN.withUnit(code == 4979 ? "m" : "").above(Heights.ELLIPSOID, null);
    }
    return lines(TEXTS, code + "=")
        .map(found -> WktVertical.of(WktNode.parse(found.substring(0, found.indexOf('\n')))))
        .orElse(
            Vertical.UNKNOWN.withUnit(unitOfVertical(code)).above(Heights.GEOID, "EPSG:" + code));
  }

  /** The vertical systems of EPSG 10.076 that are in feet. Most are younger than our tables. */
  private static String unitOfVertical(int code) {
    return switch (code) {
      case 5614, 6130, 6131, 6132, 8050, 8051, 8228, 8897 -> "ft";
      case 5702, 6358, 6359, 6360, 8052, 8053 -> "us-ft";
      default -> "";
    };
  }

  /** The figure, prime meridian and shift of a geographic system; none if it is not known. */
  public static Parameters datum(int code) {
    return PARSED_DATUMS.get(code, () -> parseDatum(code)).copy();
  }

  private static Parameters parseDatum(int code) {
    return code == 4326
        ? Datums.spelledOut(Parameters.parse("datum=WGS84"))
        : parameters(code)
            .map(Datums::spelledOut)
            .orElseGet(Parameters::new)
            .only("a|b|pm|towgs84|nadgrids");
  }

  /** The same for a datum that is named as the registry or ESRI does. */
  static Parameters datum(String name) {
    String words =
        Arrays.stream(name.replaceFirst("^D_", "").split("[^A-Za-z0-9]+"))
            .collect(Collectors.joining("[^A-Za-z0-9,]*"));
    Optional<String> code =
        name.length() > 100 || words.isEmpty()
            ? Optional.empty()
            : LINES.computeIfAbsent(
                DATUMS + words,
                absent ->
                    Pattern.compile(
                            "(?im)^6(\\d{3}),(\"?" + words + "\\)?\"?,|.*,\"?D_" + words + "\"?$)")
                        .matcher(table(DATUMS))
                        .results()
                        .map(line -> line.group(1))
                        .findFirst());
    // A datum's geographic system has its code, less 2000.
    return code.map(digits -> datum(4000 + Integer.parseInt(digits))).orElseGet(Parameters::new);
  }
}
