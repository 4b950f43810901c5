package org.cubetiler.input.format.geotiff;

import java.io.IOException;
import org.cubetiler.base.codec.tiff.Tags;
import org.cubetiler.base.codec.tiff.TiffDirectory;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.Systems;
import org.jspecify.annotations.Nullable;

/** Reads where a GeoTIFF lies from its keys, and its tie point or matrix. */
final class GeoTiffPlacement {
  private static final int PIXEL_IS_POINT = 2;

  private GeoTiffPlacement() {}

  static @Nullable Georeference read(TiffDirectory directory, Opening opening) throws IOException {
    GeoKeys keys = new GeoKeys(directory);
    GeoTiffSystem system = new GeoTiffSystem(keys, opening);
    opening.declare(system.vertical());
    double[] scale = directory.doubles(Tags.PIXEL_SCALE);
    double[] tie = directory.doubles(Tags.TIEPOINTS);
    double[] matrix = directory.doubles(Tags.TRANSFORMATION);
    double[] transform;
    if (scale.length >= 2 && tie.length >= 6) {
      if (scale[1] < 0) {
        // The standard reads this as south-up and GDAL as north-up.
        throw new BadInputException(
            "has a negative pixel height, which programs read in opposite ways; give its extent"
                + " with --bounds");
      }
      transform =
          new double[] {
            tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] + tie[1] * scale[1], 0, -scale[1]
          };
    } else if (matrix.length == 16) {
      transform = new double[] {matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]};
    } else if (scale.length + tie.length + matrix.length > 0) {
      throw Crs.unsupported("ground control points", opening.location(), null);
    } else {
      if (system.isProjected()) {
        Systems.remember(opening, system::read);
      }
      return null;
    }
    boolean point = keys.code(GeoKeys.RASTER_TYPE) == PIXEL_IS_POINT;
    if (point) {
      transform[0] -= (transform[1] + transform[2]) / 2;
      transform[3] -= (transform[4] + transform[5]) / 2;
    }
    return Systems.choose(opening, system::read).place(transform, point);
  }
}
