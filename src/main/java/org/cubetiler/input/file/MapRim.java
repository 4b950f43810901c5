package org.cubetiler.input.file;

import java.io.IOException;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.reader.ChunkBuffer;
import org.cubetiler.input.reader.DerivedReader;
import org.cubetiler.input.reader.RasterReader;

/**
 * The edge of a projection's map, in a raster that reaches beyond it. A pixel whose centre lies off
 * the map holds a fill, which may not be declared. It is missing, unless the map covers a corner of
 * it: then it takes the value of its row's nearest pixel on the map, so that a world map closes.
 */
record MapRim(Placement placement, RasterReader reader) {
  /**
   * Along a row, the map's edge is looked for only between two pixels this far apart that differ.
   */
  private static final int RUN = 16;

  /** How far a pixel's value is carried along its row. */
  private static final int REACH = 16;

  /** Mends a box of pixels, and returns those that are missing, row by row. */
  BitSet mend(ChunkBuffer pixels, PixelBox box) throws IOException {
    BitSet missing = new BitSet();
    for (long y = box.y(); y < box.endY(); y++) {
      boolean before = isOnMap(box.x(), y);
      for (long first = box.x(); first < box.endX(); first += RUN) {
        long end = Math.min(box.endX(), first + RUN);
        boolean after = isOnMap(end, y);
        for (long x = first; !(before && after) && x < end; x++) {
          if (!isOnMap(x, y) && !(isTouched(x, y) && takeNeighbour(pixels, box, x, y))) {
            missing.set((int) ((y - box.y()) * box.width() + x - box.x()));
          }
        }
        before = after;
      }
    }
    return missing;
  }

  private boolean isOnMap(long x, long y) {
    return placement.placeOf(x, y) != null;
  }

  private boolean isTouched(long x, long y) {
    PixelBox own = placement.toGrid(new PixelBox(x, y, 1, 1));
    return IntStream.range(0, 4)
        .anyMatch(
            corner ->
                placement
                        .grid()
                        .placeAt(
                            (double) (own.x() + (corner & 1)), (double) (own.y() + (corner >> 1)))
                    != null);
  }

  private boolean takeNeighbour(ChunkBuffer pixels, PixelBox box, long x, long y)
      throws IOException {
    for (int step = 2; step <= 2 * REACH + 1; step++) {
      PixelBox source = new PixelBox(x + (step % 2 == 0 ? step : -step) / 2, y, 1, 1);
      if (source.intersection(reader.header().box()) != null && isOnMap(source.x(), y)) {
        ChunkBuffer value = new ChunkBuffer(reader.header(), source);
        if (source.intersection(box) == null) {
          value.put(DerivedReader.read(reader, source), source);
        } else {
          value.put(pixels.toChunk(), box);
        }
        pixels.put(value.toChunk(), new PixelBox(x, y, 1, 1));
        return true;
      }
    }
    return false;
  }
}
