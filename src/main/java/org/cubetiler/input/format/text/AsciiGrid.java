package org.cubetiler.input.format.text;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.format.raw.EsriHeader;
import org.cubetiler.input.reader.Fields;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.NoData;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.SequentialReader;
import org.cubetiler.input.reader.Systems;
import org.jspecify.annotations.Nullable;

/** ESRI's ASCII grid: a few lines of keys and values, and then the rows from the north. */
public final class AsciiGrid extends SequentialReader {
  private static final String BOM = "(?:\u00ef\u00bb\u00bf)?";
  private static final String KEY =
      "(ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata(?:_value)?)";
  private static final Pattern FIELD =
      Pattern.compile("(?i)\\G" + BOM + "\\s*+" + KEY + "\\h++(\\S++)");

  private final Opening opening;
  private final Fields fields = new Fields();
  private final String start;
  private final Header header;

  public static @Nullable RasterReader open(Opening opening) throws IOException {
    String head = opening.headText();
    return FIELD.matcher(head).lookingAt() && !opening.named().name().matches("(?i).*\\.hdr")
        ? new AsciiGrid(opening, head)
        : null;
  }

  private AsciiGrid(Opening opening, String head) throws IOException {
    this.opening = opening;
    int end = 0;
    for (Matcher field = FIELD.matcher(head); field.find(); end = field.end()) {
      fields.put(field.group(1), field.group(2).replace(',', '.'));
    }
    start = head.substring(0, end);
    int width = fields.side("NCOLS");
    int height = fields.side("NROWS");
    opening.file().require(end, 2L * width * height - 1, "its grid");
    double nodata = fields.number("NODATA_VALUE", fields.number("NODATA", Double.NaN));
    DataType type =
        (Double.isNaN(nodata) || DataType.INT32.holds(nodata)) && holdsOnlyIntegers()
            ? DataType.INT32
            : DataType.FLOAT32;
    Bands bands =
        Bands.of(type, 1).withNodata(Double.isNaN(nodata) ? null : NoData.asSample(nodata, type));
    header = Header.sequential("ESRI ASCII", width, height, bands, false);
  }

  /** Reads on to the first fraction, as a grid may begin with any number of whole values. */
  private boolean holdsOnlyIntegers() throws IOException {
    for (NumberScanner numbers = numbers(); numbers.advance(); ) {
      if (!numbers.isWhole() || !DataType.INT32.holds(numbers.value())) {
        return false;
      }
    }
    return true;
  }

  private NumberScanner numbers() {
    return new NumberScanner(opening.file(), start, true);
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Georeference georeference() throws IOException {
    return Systems.beside(opening).place(EsriHeader.fromLowerLeft(fields, header.height()), false);
  }

  @Override
  public void stream(RowSink sink) throws IOException {
    NumberScanner numbers = numbers();
    DataType type = header.bands().type();
    double[] row = new double[header.width()];
    for (int y = 0; y < header.height(); y++) {
      for (int x = 0; x < row.length; x++) {
        if (!numbers.advance()) {
          throw new BadInputException(
              "is truncated: it ends in row " + (y + 1) + " of " + header.height());
        }
        row[x] = numbers.value();
      }
      byte[] samples = new byte[row.length * type.bytes()];
      Samples.write(type, row, row.length, samples, 0, type.bytes());
      emit(sink, y, samples, new byte[0]);
    }
    if (numbers.advance()) {
      throw numbers.fault("has more values than its ncols and nrows hold");
    }
  }
}
