package org.cubetiler.input.format.netcdf;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.format.raw.RawGrid;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.PlainReader;

/**
 * The rows and columns of an array of any dimensions.
 *
 * @param fast the dimension of the columns, after {@code slow}; -1 for one column
 * @param at the index along each dimension, which is 0 for those two
 */
record Slice(List<Long> shape, int slow, int fast, List<Integer> at) {
  int width() {
    return fast < 0 ? 1 : Header.side((double) shape.get(fast), "width");
  }

  int height() {
    return Header.side((double) shape.get(slow), "height");
  }

  /** The values from one index of a dimension to the next. */
  double stride(int dimension) {
    return shape.stream()
        .skip(dimension + 1L)
        .mapToDouble(length -> length)
        .reduce(1, (a, b) -> a * b);
  }

  /**
   * Opens it in an uncompressed array. Dimensions after the columns' lie interleaved, as bands do.
   *
   * @param outerPadding the bytes that follow each index of the first dimension
   */
  PlainReader openRaw(
      Opening opening,
      String format,
      Bands bands,
      ByteOrder order,
      long start,
      double outerPadding,
      boolean wantsTiles)
      throws IOException {
    int size = bands.type().bytes();
    int last = Math.max(slow, fast);
    double before = at.get(0) * outerPadding;
    double within = 0;
    for (int dimension = 0; dimension < shape.size(); dimension++) {
      before += dimension < last ? at.get(dimension) * stride(dimension) * size : 0;
      within += dimension > last ? at.get(dimension) * stride(dimension) : 0;
    }
    if (stride(last) > Bands.MAX_COUNT) {
      throw new BadInputException(
          "has "
              + Numbers.exact(stride(last))
              + " values for each pixel, above the limit of "
              + Bands.MAX_COUNT
              + "; put that dimension first, as with ncpdq");
    }
    double rowPadding =
        (stride(slow) - width() * stride(last)) * size + (slow == 0 ? outerPadding : 0);
    Bands interleaved = stride(last) == 1 ? bands : Bands.of(bands.type(), (long) stride(last));
    PlainReader all =
        new RawGrid(
                width(),
                height(),
                interleaved,
                order,
                RawGrid.Interleave.BIP,
                (long) (start + before),
                (long) rowPadding,
                0)
            .open(opening, opening.named(), format, wantsTiles, () -> null);
    if (stride(last) == 1) {
      return all;
    }
    int picked = (int) within;
    Header header =
        new Header(
            format,
            width(),
            height(),
            bands,
            false,
            all.header().chunkWidth(),
            all.header().chunkHeight(),
            false);
    return new PlainReader(header, (column, row) -> all.read(column, row).band(picked), () -> null);
  }

  /** Its samples, out of those of the whole array. */
  byte[] cutFrom(byte[] array, int size) {
    if ((double) width() * height() == stride(-1)) {
      return array;
    }
    int first =
        (int)
            IntStream.range(0, shape.size())
                .mapToDouble(dimension -> at.get(dimension) * stride(dimension))
                .sum();
    int width = width();
    int down = (int) stride(slow);
    int across = (int) stride(Math.max(slow, fast));
    byte[] samples = new byte[width * height() * size];
    for (int i = 0; i < samples.length / size; i++) {
      System.arraycopy(
          array, (first + i / width * down + i % width * across) * size, samples, i * size, size);
    }
    return samples;
  }
}
