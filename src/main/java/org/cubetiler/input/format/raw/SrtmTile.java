package org.cubetiler.input.format.raw;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/**
 * SRTM's .hgt: a degree of big-endian heights with no header, named after its south-west corner.
 */
public final class SrtmTile {
  private static final Pattern NAME = Pattern.compile("(?i)([NS])(\\d\\d)([EW])(\\d{3}).*");
  private static final int[][] SIZES = {{1201, 1201}, {3601, 3601}, {1801, 3601}, {7201, 7201}};

  private SrtmTile() {}

  public static @Nullable RasterReader open(Opening opening) throws IOException {
    Matcher name = NAME.matcher(opening.named().name());
    Optional<int[]> size =
        Arrays.stream(SIZES)
            .filter(each -> 2L * each[0] * each[1] == opening.file().length())
            .findFirst();
    boolean hgt = opening.named().name().matches("(?i).*\\.hgt");
    if (!name.matches() || size.isEmpty()) {
      if (hgt) {
        throw new BadInputException(
            size.isEmpty()
                ? "is truncated or damaged: no SRTM tile has " + opening.file().length() + " bytes"
                : "is an SRTM tile, but its name does not give its place, as N57E011.hgt does");
      }
      return null;
    }
    if (!hgt && opening.sibling(opening.stem() + ".hdr").isPresent()) {
      return null;
    }
    int width = size.get()[0];
    int height = size.get()[1];
    double south = Integer.parseInt(name.group(2)) * (name.group(1).equalsIgnoreCase("S") ? -1 : 1);
    double west = Integer.parseInt(name.group(4)) * (name.group(3).equalsIgnoreCase("W") ? -1 : 1);
    double dx = 1.0 / (width - 1);
    double dy = 1.0 / (height - 1);
    opening.declare(Vertical.UNKNOWN.withUnit("m").above(Heights.GEOID, "EGM96"));
    Bands bands = Bands.of(DataType.INT16, 1).withNodata(-32768.0);
    return new RawGrid(width, height, bands, ByteOrder.BIG_ENDIAN, RawGrid.Interleave.BSQ, 0, 0, 0)
        .open(
            opening,
            opening.named(),
            "SRTM",
            () ->
                Georeference.ofDegrees(
                    west - dx / 2, south + 1 + dy / 2, dx, -dy, true, Body.EARTH, null));
  }
}
