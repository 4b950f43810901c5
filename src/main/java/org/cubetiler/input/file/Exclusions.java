package org.cubetiler.input.file;

import java.io.IOException;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.base.raster.ValueRange;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.reader.Chunk;
import org.cubetiler.input.reader.ChunkBuffer;
import org.cubetiler.input.reader.DerivedReader;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/**
 * The pixels that are missing although their file holds a value for them. They become a mask as
 * each chunk is read, so a tiled copy keeps them.
 *
 * @param valid for each band of values, the stored ones that count; empty for all
 * @param offMap whether some pixels may lie off the map of their projection
 */
public record Exclusions(List<ValueRange> valid, boolean offMap, @Nullable Sea sea)
    implements Serializable {
  public static final Exclusions NONE = new Exclusions(List.of(), false, null);

  /** Null if no pixel is left out. */
  public static @Nullable Exclusions of(@Nullable ValueRange range, Bands bands, PixelGrid grid) {
    boolean offMap = grid instanceof ProjectedGrid projected && projected.leavesMap();
    return range == null && !offMap
        ? null
        : new Exclusions(
            IntStream.range(0, range == null ? 0 : bands.colours())
                .mapToObj(band -> Objects.requireNonNull(range).stored(bands, band))
                .toList(),
            offMap,
            null);
  }

  RasterReader apply(RasterReader reader, SourceFile file, Storage storage) {
    return new DerivedReader(
        reader,
        reader.header().bands(),
        true,
        (chunk, box) -> {
          ChunkBuffer exact = new ChunkBuffer(reader.header(), box);
          exact.put(chunk, box);
          BitSet off =
              offMap ? new MapRim(file.placement(), reader).mend(exact, box) : new BitSet();
          byte[] mask = validity(exact.toChunk(), box, file, storage);
          off.stream().forEach(pixel -> mask[pixel] = 0);
          return exact.toChunk().masked(mask, (int) box.width());
        });
  }

  private byte[] validity(Chunk chunk, PixelBox box, SourceFile file, Storage storage)
      throws IOException {
    int width = (int) box.width();
    Sea.Test seaTest = sea == null ? null : sea.testFor(file, box, storage);
    byte[] mask = new byte[(int) box.area()];
    double[][] row = new double[file.bands().count()][width];
    for (int y = 0; y < box.height(); y++) {
      for (int band = 0; band < row.length; band++) {
        chunk.read(band, 0, y, row[band], 0, width);
      }
      for (int x = 0; x < width; x++) {
        boolean kept = counts(row, x) && (seaTest == null || !seaTest.isSea(x, y, row[0][x]));
        mask[y * width + x] = (byte) (kept ? 1 : 0);
      }
    }
    return mask;
  }

  /** Whether a pixel has a value in some band, and none outside the valid range. */
  private boolean counts(double[][] row, int x) {
    boolean present = false;
    for (int band = 0; band < row.length; band++) {
      if (!Double.isNaN(row[band][x])) {
        if (band < valid.size() && !valid.get(band).holds(row[band][x])) {
          return false;
        }
        present = true;
      }
    }
    return present;
  }
}
