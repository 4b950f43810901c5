package org.cubetiler.input.format.raw;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Locating;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.PlainReader;

/**
 * A raster stored as one uncompressed array.
 *
 * @param rowPadding bytes after each stored row: of all bands, or of one if they are sequential
 * @param bandPadding bytes after each band if they are sequential, or after each band's row
 */
public record RawGrid(
    int width,
    int height,
    Bands bands,
    ByteOrder order,
    Interleave interleave,
    long start,
    long rowPadding,
    long bandPadding) {
  /** How bands are ordered: band sequential, or interleaved by line or by pixel. */
  public enum Interleave {
    BSQ,
    BIL,
    BIP;

    static Interleave named(String name) {
      return Arrays.stream(values())
          .filter(each -> each.name().equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(
              () ->
                  new BadInputException(
                      "has the band order '" + name + "', which is none of BSQ, BIL and BIP"));
    }
  }

  /** Raw formats name no colours; three bands of bytes are taken as red, green and blue. */
  public static Bands bands(DataType type, long count) {
    return Bands.of(type, count).withColour(type == DataType.UINT8 && count == 3, false);
  }

  /**
   * For a file that holds nothing else, so that much more than the grid means a header that is
   * wrong.
   */
  public PlainReader openAlone(
      Opening opening, FileInfo data, String format, Locating.OwnPlace place) throws IOException {
    double size =
        (double) height * ((double) width * bands.pixelBytes() + rowPadding)
            + (double) bandPadding * bands.count() * (interleave == Interleave.BSQ ? 1 : height);
    if (data.length() - start >= 2 * size) {
      opening.note(
          "its header accounts for only "
              + Numbers.exact(start + size)
              + " of the "
              + data.length()
              + " bytes of "
              + data.name()
              + "; check its size, bands and type");
    }
    return open(opening, data, format, place);
  }

  public PlainReader open(Opening opening, FileInfo data, String format, Locating.OwnPlace place)
      throws IOException {
    return open(opening, data, format, false, place);
  }

  /** With {@code wantsTiles}, an object too is read in rectangles, at a request a row. */
  public PlainReader open(
      Opening opening, FileInfo data, String format, boolean wantsTiles, Locating.OwnPlace place)
      throws IOException {
    double bandRow = (double) width * bands.type().bytes();
    double rowStep =
        rowPadding
            + (interleave == Interleave.BSQ ? bandRow : (bandRow + bandPadding) * bands.count());
    double bandStep =
        interleave == Interleave.BIP
            ? 0
            : bandPadding + (interleave == Interleave.BSQ ? rowStep * height : bandRow);
    double size =
        (height - 1) * rowStep
            + (bands.count() - 1) * bandStep
            + bandRow * (interleave == Interleave.BIP ? bands.count() : 1);
    ByteSource file = opening.open(data);
    try {
      file.require(
          start, (long) size, "a grid of " + width + " × " + height + " with " + bands.describe());
    } catch (BadInputException e) {
      throw e.in(data.location());
    }
    Header header =
        RawRows.header(
            format,
            width,
            height,
            bands,
            Locations.isLocal(data.location()) || (wantsTiles && size > Header.SMALL_FILE_BYTES));
    RawRows rows =
        new RawRows(
            file,
            header,
            order,
            interleave == Interleave.BIP,
            (band, row) -> start + band * (long) bandStep + row * (long) rowStep);
    return new PlainReader(header, rows::read, place);
  }
}
