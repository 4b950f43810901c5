package org.cubetiler.input.crs;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.crs.projection.Parameters;
import org.jspecify.annotations.Nullable;

/**
 * The coordinate systems of EPSG, ESRI and the IAU, their datums, and the datums' shifts. A code is
 * written with its authority, as in "EPSG:3844".
 *
 * <p>src/registry/extract.py makes the tables. Each is read when a file first needs it, and has
 * these columns, with tabs between them:
 *
 * <ul>
 *   <li>one for each authority: number, name, kind, datum, and the rest as PROJ's parameters;
 *   <li>datums: code, figure and prime meridian, and all its names in {@link #plain} form;
 *   <li>shifts: datum, name, accuracy in metres, area, whether it is for the sea, and parameters.
 * </ul>
 */
public final class Registry {
  /** A pattern of a code, with a group for its authority and one for its number. */
  static final String CODE = "(?i)(?:(EPSG|ESRI|IAU(?:_2015)?):+(?:2015:)?)?(\\d{1,9})";

  private static final String WGS84 = "EPSG:6326";
  private static final Map<String, String> TABLES = new ConcurrentHashMap<>();

  /** The files of a survey all ask for the same few rows. */
  private static final RecentlyUsed<String, List<List<String>>> ROWS = RecentlyUsed.holding(256);

  private static final RecentlyUsed<String, Optional<Entry>> ENTRIES = RecentlyUsed.holding(64);

  /** A system's row. Its kind is 2d, 3d, vertical, ellipsoidal or compound. */
  private record Entry(
      String name, String kind, String datum, String rest, Parameters parameters) {}

  private Registry() {}

  private static String table(String name) {
    return TABLES.computeIfAbsent(
        name,
        absent -> {
          try (InputStream in =
              Objects.requireNonNull(
                  Registry.class.getResourceAsStream("registry/" + name + ".tsv"), name)) {
            return "\n" + new String(in.readAllBytes(), StandardCharsets.UTF_8);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** The rows of a table whose first column is a key. */
  static List<List<String>> rows(String name, String key) {
    return ROWS.get(
        name + key,
        () -> {
          String table = table(name);
          String start = "\n" + key + "\t";
          List<List<String>> rows = new ArrayList<>();
          for (int at = table.indexOf(start); at >= 0; at = table.indexOf(start, at + 1)) {
            rows.add(List.of(table.substring(at + 1, table.indexOf('\n', at + 1)).split("\t", -1)));
          }
          return rows;
        });
  }

  /** A code in its usual spelling. Without an authority it is EPSG's. */
  static String code(@Nullable String authority, String number) {
    String upper = authority == null ? "EPSG" : authority.toUpperCase(Locale.ROOT);
    return (upper.equals("IAU") ? "IAU_2015" : upper) + ":" + Integer.parseInt(number);
  }

  private static Optional<Entry> entry(String code) {
    return ENTRIES.get(
        code,
        () -> {
          String[] parts = code.split(":", 2);
          List<List<String>> found = rows(parts[0].toLowerCase(Locale.ROOT), parts[1]);
          // ArcGIS and old releases of PROJ write ESRI's numbers as EPSG's, and the reverse.
          if (found.isEmpty() && !parts[0].startsWith("IAU")) {
            found = rows(parts[0].equals("EPSG") ? "esri" : "epsg", parts[1]);
          }
          return found.stream()
              .findFirst()
              .map(
                  row ->
                      new Entry(
                          row.get(1),
                          row.get(2),
                          row.get(3),
                          row.get(4),
                          Parameters.parse(row.get(4))));
        });
  }

  /** The parameters of a geographic or projected system, with its name as {@code title}. */
  public static Optional<Parameters> parameters(String code) {
    return entry(code)
        .filter(found -> found.parameters.has("proj"))
        .map(
            found -> {
              Parameters all = found.parameters.copy().set("title", found.name + " (" + code + ")");
              return found.datum.isEmpty() ? all : all.set("datum", found.datum);
            });
  }

  /** A system of any kind that places pixels. {@code file} is for the command in a refusal. */
  public static Crs system(String code, String file) {
    // The commonest systems need no table, and are exactly on WGS 84's figure.
    if (code.matches("EPSG:(4326|4269|4258)")) {
      return Crs.geographic(Body.EARTH, 1, 0);
    }
    Optional<Entry> compound = entry(code).filter(found -> found.kind.equals("compound"));
    if (compound.isPresent()) {
      return Crs.parse(compound.get().rest, file);
    }
    Parameters found =
        parameters(code)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "uses the coordinate system "
                            + code
                            + ", which is not known here; give its WKT or PROJ string with --crs"));
    return ProjString.toCrs(found, found.text("title"), file).with(heightsOf(code));
  }

  /** What a system with a third axis says of heights; nothing for any other. */
  public static Vertical heightsOf(String code) {
    return !code.equals("EPSG:4326")
            && entry(code).filter(found -> found.kind.equals("3d")).isPresent()
        ? Vertical.UNKNOWN.withUnit("m").above(Heights.ELLIPSOID, null)
        : Vertical.UNKNOWN;
  }

  /**
   * What a vertical system, or a geographic one with heights, says. One that is not known is taken
   * for a geoid.
   */
  public static Vertical vertical(int number) {
    String code = "EPSG:" + number;
    // The first version of GeoTIFF has a code of its own for each ellipsoid.
    if (number >= 5001 && number <= 5033) {
      return Vertical.UNKNOWN.above(Heights.ELLIPSOID, null);
    }
    return entry(code)
        .filter(found -> found.parameters.has("positive"))
        .map(
            found ->
                Vertical.UNKNOWN
                    .withUnit(LengthUnit.nameOfSize(found.parameters.number("to_meter", 1)))
                    .above(
                        found.kind.equals("vertical") ? Heights.GEOID : Heights.ELLIPSOID,
                        WktVertical.surfaceOf(found.name))
                    .counted(
                        found.parameters.text("positive").equals("down") ? Positive.DOWN : null))
        .orElseGet(() -> heightsOf(code).or(Vertical.UNKNOWN.above(Heights.GEOID, code)));
  }

  /** The figure and prime meridian of a datum, with its code as {@code shifts} if it has any. */
  public static Parameters datum(String code) {
    if (code.equals(WGS84)) {
      return Datums.spelledOut(Parameters.parse("datum=WGS84"));
    }
    Parameters found = new Parameters();
    for (List<String> row : rows("datums", code)) {
      found.complete(Datums.spelledOut(Parameters.parse(row.get(1))));
    }
    return rows("shifts", code).isEmpty() ? found : found.set(ShiftChoice.KEY, code);
  }

  /** The {@link #datum} parameters of a system's datum, which are empty for an unknown system. */
  public static Parameters datumOf(String system) {
    return system.equals("EPSG:4326")
        ? datum(WGS84)
        : entry(system).map(found -> datum(found.datum)).orElseGet(Parameters::new);
  }

  /** The {@link #datum} parameters of a datum of the Earth, by its EPSG, ESRI or GDAL name. */
  public static Parameters datumNamed(String name) {
    String plain = plain(name);
    List<List<String>> found =
        ROWS.get(
            "named " + plain,
            () ->
                table("datums")
                    .lines()
                    .filter(line -> !plain.isEmpty() && line.contains(plain))
                    .map(line -> List.of(line.split("[\t ]", -1)))
                    .filter(words -> words.contains(plain))
                    .toList());
    return found.isEmpty() ? new Parameters() : datum(found.get(0).get(0));
  }

  /** A name without its case, its punctuation and ESRI's prefix. */
  private static String plain(String name) {
    return name.replaceFirst("^(D|GCS)_", "").toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }
}
