package org.cubetiler.input.format.geotiff;

import java.util.Optional;
import java.util.regex.Pattern;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.Registry;

/**
 * The units of a GeoTIFF's coordinates.
 *
 * @param file for the command in a refusal
 */
record GeoTiffUnits(GeoKeys keys, String file) {
  /** ERDAS and GDAL may name the unit only in a citation. */
  private static final Pattern CITED_UNIT =
      Pattern.compile("(?m)(?:^|\\||GeoTIFF )L?Units = ([^|\\n]+)");

  double degreesPerUnit() {
    return switch (keys.code(GeoKeys.ANGULAR_UNITS)) {
      case 0 ->
          keys.isRegistered(GeoKeys.GEOGRAPHIC_CRS) && keys.code(GeoKeys.GEOGRAPHIC_CRS) != 4326
              ? Registry.parameters("EPSG:" + keys.code(GeoKeys.GEOGRAPHIC_CRS))
                  .map(found -> found.number("to_degree", 1))
                  .orElse(1.0)
              : 1;
      case 9102, 9122 -> 1;
      case 9101 -> Math.toDegrees(1);
      case 9103 -> 1 / 60.0;
      case 9104 -> 1 / 3600.0;
      case 9105, 9106 -> 0.9;
      default -> Math.toDegrees(unitSize(GeoKeys.ANGULAR_UNITS, GeoKeys.ANGULAR_UNIT_SIZE));
    };
  }

  /** The unit of the plane's coordinates, if it is one of the usual ones. */
  Optional<LengthUnit> planeUnit() {
    if (keys.code(GeoKeys.LINEAR_UNITS) != 0) {
      return LengthUnit.ofEpsgCode(keys.code(GeoKeys.LINEAR_UNITS));
    }
    return CITED_UNIT
        .matcher(keys.text(GeoKeys.CITATION) + "|" + keys.text(GeoKeys.PROJECTED_CITATION))
        .results()
        // ERDAS means the US survey foot by "feet".
        .flatMap(
            name ->
                LengthUnit.named(name.group(1).strip().replaceFirst("^feet$", "us-ft")).stream())
        .findFirst();
  }

  double metresPerUnit() {
    return planeUnit()
        .map(unit -> unit.metres)
        .orElseGet(
            () ->
                keys.code(GeoKeys.LINEAR_UNITS) == 0
                    ? 1
                    : unitSize(GeoKeys.LINEAR_UNITS, GeoKeys.LINEAR_UNIT_SIZE));
  }

  private double unitSize(int unitKey, int sizeKey) {
    if (!keys.has(sizeKey)) {
      throw Crs.unsupported("the unit EPSG:" + keys.code(unitKey), file, null);
    }
    return keys.number(sizeKey, 0);
  }
}
