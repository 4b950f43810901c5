package org.cubetiler.input.crs;

import static java.util.Map.entry;

import java.util.Map;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.input.crs.projection.Parameters;

/** The ellipsoids, datums and prime meridians that PROJ strings call by name. */
final class Datums {
  private static final Map<String, String> ELLIPSOIDS =
      Map.ofEntries(
          entry("WGS84", "a=6378137 rf=298.257223563"),
          entry("GRS80", "a=6378137 rf=298.257222101"),
          entry("WGS72", "a=6378135 rf=298.26"),
          entry("WGS66", "a=6378145 rf=298.25"),
          entry("GRS67", "a=6378160 rf=298.247167427"),
          entry("aust_SA", "a=6378160 rf=298.25"),
          entry("krass", "a=6378245 rf=298.3"),
          entry("intl", "a=6378388 rf=297"),
          entry("helmert", "a=6378200 rf=298.3"),
          entry("bessel", "a=6377397.155 rf=299.1528128"),
          entry("bess_nam", "a=6377483.865 rf=299.1528128"),
          entry("clrk66", "a=6378206.4 b=6356583.8"),
          entry("clrk80", "a=6378249.145 rf=293.4663"),
          entry("clrk80ign", "a=6378249.2 b=6356515"),
          entry("airy", "a=6377563.396 rf=299.3249646"),
          entry("mod_airy", "a=6377340.189 b=6356034.446"),
          entry("evrstSS", "a=6377298.556 rf=300.8017"),
          entry("evrst30", "a=6377276.345 rf=300.8017"),
          entry("sphere", "a=6370997 b=6370997"));

  /** The grids that PROJ would shift a datum with, for those where a mean shift errs most. */
  private static final Map<String, String> GRIDS =
      Map.of(
          "EPSG:6267",
          "conus",
          "EPSG:6314",
          "BETA2007",
          "EPSG:6272",
          "nzgd2kgrid0005",
          "EPSG:6277",
          "OSTN15");

  private static final Map<String, String> DATUMS =
      Map.of(
          "WGS84",
          "ellps=WGS84 towgs84=0,0,0",
          "NAD83",
          "ellps=GRS80 towgs84=0,0,0",
          "NAD27",
          "ellps=clrk66 shifts=EPSG:6267",
          "GGRS87",
          "ellps=GRS80 towgs84=-199.87,74.79,246.62",
          "potsdam",
          "ellps=bessel towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7 nadgrids=BETA2007",
          "carthage",
          "ellps=clrk80ign towgs84=-263,6,431",
          "hermannskogel",
          "ellps=bessel towgs84=577.326,90.129,463.919,5.137,1.474,5.297,2.4232",
          "ire65",
          "ellps=mod_airy towgs84=482.53,-130.596,564.557,-1.042,-0.214,-0.631,8.15",
          "nzgd49",
          "ellps=intl towgs84=59.47,-5.04,187.44,0.47,-0.1,1.024,-4.5993 nadgrids=nzgd2kgrid0005",
          "OSGB36",
          "ellps=airy towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489 nadgrids=OSTN15");

  /** Degrees east of Greenwich. */
  private static final Map<String, Double> MERIDIANS =
      Map.ofEntries(
          entry("greenwich", 0.0),
          entry("paris", 2.337229166667),
          entry("ferro", -17.666666666667),
          entry("jakarta", 106.807719444444),
          entry("oslo", 10.722916666667),
          entry("lisbon", -9.131906111111),
          entry("rome", 12.452333333333),
          entry("madrid", -3.687938888889),
          entry("brussels", 4.367975),
          entry("bern", 7.439583333333),
          entry("stockholm", 18.058277777778),
          entry("bogota", -74.080916666667),
          entry("athens", 23.7163375));

  private Datums() {}

  /**
   * The same parameters, with numbers in place of those names. A given shift replaces the datum's
   * own.
   */
  static Parameters spelledOut(Parameters given) {
    Parameters all = new Parameters().complete(given);
    if (all.has("datum")) {
      Parameters datum =
          all.text("datum").contains(":")
              ? Registry.datum(all.text("datum"))
              : Parameters.parse(named(DATUMS, all, "datum"));
      all.complete(datum.only(given.has("towgs84") ? "ellps|a|b|pm" : ".*"));
    }
    String grid = GRIDS.get(all.text(ShiftChoice.KEY));
    if (grid != null && !all.has("towgs84")) {
      all.set("nadgrids", grid);
    }
    if (all.has("R")) {
      all.set("a", all.text("R")).set("b", all.text("R"));
    } else if (all.has("ellps") && !all.has("a")) {
      all.complete(Parameters.parse(named(ELLIPSOIDS, all, "ellps")));
    }
    if (all.has("a") && !all.has("b")) {
      double inverse = all.number("rf", 0);
      all.set("b", all.number("a", 0) * (1 - (inverse == 0 ? all.number("f", 0) : 1 / inverse)));
    }
    Double meridian = MERIDIANS.get(all.text("pm"));
    return (meridian == null ? all : all.set("pm", meridian)).only("(?!(datum|ellps|R|rf|f)$).*");
  }

  private static String named(Map<String, String> known, Parameters given, String key) {
    String found = known.get(given.text(key));
    if (found == null) {
      throw new BadInputException(
          "has the unknown +"
              + key
              + "="
              + given.text(key)
              + "; give its +a, +b and +towgs84 with --crs");
    }
    return found;
  }
}
