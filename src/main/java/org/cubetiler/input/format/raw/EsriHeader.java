package org.cubetiler.input.format.raw;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Fields;
import org.cubetiler.input.reader.NoData;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.Systems;
import org.jspecify.annotations.Nullable;

/** ESRI's header for BIL, BIP, BSQ and .flt grids: a key and a value a line. */
public final class EsriHeader {
  private final Opening opening;
  private final Fields fields = new Fields();

  EsriHeader(Opening opening, String text) {
    this.opening = opening;
    Pattern.compile("\\b([A-Za-z_]++)\\h++(\\S++)")
        .matcher(text)
        .results()
        .forEach(field -> fields.put(field.group(1), field.group(2)));
  }

  RasterReader open(FileInfo data) throws IOException {
    int width = fields.side("NCOLS");
    int height = fields.side("NROWS");
    double nodata = fields.number("NODATA", fields.number("NODATA_VALUE", Double.NaN));
    DataType type = type(data, nodata, (double) width * height * fields.count("NBANDS", 1));
    opening.declareUnit(fields.upperCase("ZUNITS").equals("NO") ? "" : fields.text("ZUNITS"));
    Map.of("SCALE", 1, "SCALE_FACTOR", 1, "OFFSET", 0, "ADD_OFFSET", 0, "ROTATION", 0)
        .forEach(
            (key, neutral) -> {
              if (fields.text(key).matches("[-+.0-9eE]+") && fields.number(key) != neutral) {
                throw new BadInputException(
                    "its header has a "
                        + key
                        + ", which is no part of ESRI's format and is not applied; give it in a"
                        + " VRT");
              }
            });
    Bands bands = RawGrid.bands(type, fields.count("NBANDS", 1));
    if (fields.has("NODATA") || fields.has("NODATA_VALUE")) {
      bands = bands.withNodata(NoData.asSample(nodata, type));
    }
    String order = fields.upperCase("BYTEORDER");
    if (type.bytes() > 1 && !order.matches("[ILM].*")) {
      throw new BadInputException(
          "its header does not give the byte order; add 'BYTEORDER I' (little-endian) or 'BYTEORDER"
              + " M'");
    }
    RawGrid.Interleave interleave =
        RawGrid.Interleave.named(fields.has("LAYOUT") ? fields.text("LAYOUT") : "BIL");
    long bandRow = (long) width * type.bytes();
    long rowPadding = 0;
    long bandPadding = fields.count("BANDGAPBYTES", 0);
    if (interleave != RawGrid.Interleave.BSQ) {
      bandPadding =
          interleave == RawGrid.Interleave.BIL
              ? fields.count("BANDROWBYTES", bandRow) - bandRow
              : 0;
      long row = (bandRow + bandPadding) * bands.count();
      rowPadding = fields.count("TOTALROWBYTES", Math.max(0, row)) - row;
    }
    if (rowPadding < 0 || bandPadding < 0) {
      throw new BadInputException("its header's row bytes are fewer than its columns need");
    }
    return new RawGrid(
            width,
            height,
            bands,
            order.startsWith("M") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
            interleave,
            fields.count("SKIPBYTES", 0),
            rowPadding,
            bandPadding)
        .openAlone(opening, data, "ESRI " + interleave, () -> georeference(height));
  }

  /**
   * From all that the header says. NOAA's has NUMBERTYPE, as in 2_BYTE_INTEGER, in place of NBITS
   * and PIXELTYPE.
   */
  private DataType type(FileInfo data, double nodata, double samples) {
    Matcher noaa =
        Pattern.compile("(\\d)_BYTE_(UNSIGNED_)?(INTEGER|FLOAT|REAL)")
            .matcher(fields.upperCase("NUMBERTYPE"));
    if (noaa.matches()) {
      return DataType.of(
          8L * Integer.parseInt(noaa.group(1)),
          !noaa.group(3).equals("INTEGER"),
          noaa.group(2) == null);
    }
    String kind = fields.upperCase("PIXELTYPE");
    if (fields.has("NUMBERTYPE") || !kind.matches("|(UN)?SIGNED_?INT(EGER)?|FLOAT.*")) {
      throw new BadInputException(
          "has the number type '" + fields.text("NUMBERTYPE") + kind + "', which is not read");
    }
    boolean floats = kind.startsWith("FLOAT") || data.name().matches("(?i).*\\.flt");
    long bits = fields.count("NBITS", floats ? 32 : 8);
    double stored = (data.length() - fields.count("SKIPBYTES", 0)) * 8 / samples;
    if (!fields.has("NBITS")
        && !fields.has("TOTALROWBYTES")
        && stored > bits
        && (stored == 16 || stored == 32 || stored == 64)) {
      // Only ESRI's float grids have a CELLSIZE.
      floats |=
          stored == 32
              && kind.isEmpty()
              && fields.has("CELLSIZE")
              && fields.upperCase("BYTEORDER").endsWith("SBFIRST");
      if (stored > 16 && !floats && kind.isEmpty()) {
        throw new BadInputException(
            "its length fits "
                + (int) stored
                + "-bit samples, but its header does not say of what kind; add NBITS and PIXELTYPE"
                + " to it");
      }
      bits = (long) stored;
      opening.note(
          "its header gives no NBITS, so its samples are taken to have the "
              + bits
              + " bits that fit its length");
    }
    // GTOPO30 and its like give no pixel type, but their no-data value shows the sign.
    boolean signed =
        kind.isEmpty()
            ? nodata < 0 || fields.number("MIN_VALUE", 0) < 0
            : kind.startsWith("SIGNED");
    if (kind.isEmpty() && !floats && bits > 8) {
      opening.note(
          "its header gives no PIXELTYPE, so its values are taken as "
              + (signed ? "signed" : "unsigned")
              + " integers");
    }
    return DataType.of(bits, floats, signed);
  }

  private @Nullable Georeference georeference(int height) throws IOException {
    double[] transform;
    if (fields.has("ULXMAP")) {
      double dx = fields.number("XDIM");
      double dy = fields.number("YDIM");
      transform =
          new double[] {
            fields.number("ULXMAP") - dx / 2, dx, 0, fields.number("ULYMAP") + dy / 2, 0, -dy
          };
    } else if (fields.has("CELLSIZE")) {
      transform = fromLowerLeft(fields, height);
    } else {
      return null;
    }
    return Systems.beside(opening).place(transform, false);
  }

  /**
   * GDAL's six numbers, for a header that gives the lower left corner or centre, and the pixels'
   * size.
   */
  public static double[] fromLowerLeft(Fields fields, int height) {
    double dx = fields.number(fields.has("DX") ? "DX" : "CELLSIZE");
    double dy = fields.number(fields.has("DY") ? "DY" : "CELLSIZE");
    return new double[] {
      lowerLeft(fields, "X", dx), dx, 0, lowerLeft(fields, "Y", dy) + height * dy, 0, -dy
    };
  }

  private static double lowerLeft(Fields fields, String axis, double step) {
    return fields.has(axis + "LLCENTER")
        ? fields.number(axis + "LLCENTER") - step / 2
        : fields.number(axis + "LLCORNER");
  }
}
