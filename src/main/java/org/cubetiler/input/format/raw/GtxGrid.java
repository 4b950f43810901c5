package org.cubetiler.input.format.raw;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/**
 * NOAA's .gtx, in which geoids are published: the south-west point, the steps and the size, and
 * then big-endian floats of metres, from the south.
 */
public final class GtxGrid {
  private static final int HEADER_BYTES = 40;
  private static final double MISSING = -88.8888f;

  private GtxGrid() {}

  /** It has no mark, so its name must say what it is. */
  public static @Nullable RasterReader open(Opening opening) throws IOException {
    if (!opening.named().name().matches("(?i).*\\.gtx")) {
      return null;
    }
    ByteBuffer header = ByteBuffer.wrap(Arrays.copyOf(opening.head(), HEADER_BYTES));
    double south = header.getDouble();
    double west = header.getDouble();
    double dy = header.getDouble();
    double dx = header.getDouble();
    int height = Header.side(header.getInt(), "height");
    int width = Header.side(header.getInt(), "width");
    long expected = HEADER_BYTES + 4L * width * height;
    if (opening.file().length() != expected) {
      throw new BadInputException(
          "has "
              + opening.file().length()
              + " bytes, but a .gtx of "
              + width
              + " × "
              + height
              + " floats has "
              + expected);
    }
    opening.declareUnit("m");
    return new RawGrid(
            width,
            height,
            Bands.of(DataType.FLOAT32, 1).withNodata(MISSING),
            ByteOrder.BIG_ENDIAN,
            RawGrid.Interleave.BSQ,
            HEADER_BYTES,
            0,
            0)
        .open(
            opening,
            opening.named(),
            "GTX",
            () ->
                Georeference.ofDegrees(
                    west - dx / 2, south - dy / 2, dx, dy, true, Body.EARTH, null));
  }
}
