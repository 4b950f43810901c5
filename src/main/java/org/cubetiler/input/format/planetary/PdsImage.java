package org.cubetiler.input.format.planetary;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.OddSamples;
import org.cubetiler.input.format.raw.RawGrid;
import org.cubetiler.input.reader.Fields;
import org.cubetiler.input.reader.Locating;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.PlainReader;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.ValidValues;

/** The IMAGE object of a PDS3 label. */
record PdsImage(Opening opening, Label label) {
  private static final Pattern POINTER =
      Pattern.compile(
          "(?i)\\(?\\s*(?:\"([^\"]*)\"|([^\\s,()]*[a-z][^\\s,()<]*))?[\\s,]*(\\d{1,15})?\\s*(<BYTES>)?\\s*\\)?");

  RasterReader open(FileInfo labelFile) throws IOException {
    Fields image = label.require("IMAGE");
    Fields file = label.parentOf("IMAGE").orElseThrow().fields();
    if (image.has("ENCODING_TYPE") && !image.upperCase("ENCODING_TYPE").equals("NONE")) {
      throw new BadInputException(
          "is a PDS image compressed with " + image.text("ENCODING_TYPE") + ", which is not read");
    }
    Matcher pointer =
        POINTER.matcher(file.text("^IMAGE").length() < 1000 ? file.text("^IMAGE") : "");
    if (!file.has("^IMAGE") || !pointer.matches()) {
      throw new BadInputException("its label has no usable ^IMAGE pointer");
    }
    // Records and bytes are both counted from 1.
    long before = pointer.group(3) == null ? 0 : Long.parseLong(pointer.group(3)) - 1;
    double start =
        before * (before == 0 || pointer.group(4) != null ? 1 : file.number("RECORD_BYTES"));
    String name =
        Objects.requireNonNullElse(
            pointer.group(1), Objects.requireNonNullElse(pointer.group(2), ""));
    FileInfo data = PlanetaryLabels.dataFile(opening, labelFile, name);

    int width = image.side("LINE_SAMPLES");
    int height = image.side("LINES");
    String sampleType = image.upperCase("SAMPLE_TYPE").replace(' ', '_');
    if (!sampleType.matches(
        "((MSB|LSB|SUN|MAC|PC|VAX)_)?(UNSIGNED_)?INTEGER|((IEEE|SUN|MAC|PC)_)?(REAL|FLOAT)")) {
      throw new BadInputException(
          "has the PDS sample type '" + sampleType + "', which is not read");
    }
    long bits = image.count("SAMPLE_BITS", 0);
    // Labels call unsigned bytes INTEGER too, and GDAL reads them so.
    boolean floats = !sampleType.endsWith("INTEGER");
    boolean signed = bits > 8 && !sampleType.contains("UNSIGNED");
    OddSamples odd = floats ? null : OddSamples.of(bits, false, signed).orElse(null);
    DataType type = odd == null ? DataType.of(bits, floats, signed) : odd.readAs;
    ValidValues valid = validValues(image, type);
    if (image.upperCase("LINE_DISPLAY_DIRECTION").matches("UP|LEFT|RIGHT")
        || image.upperCase("SAMPLE_DISPLAY_DIRECTION").matches("LEFT|UP|DOWN")) {
      throw new BadInputException(
          "has a DISPLAY_DIRECTION other than down and to the right, which is not read");
    }
    PdsProjection projection = new PdsProjection(opening, label, width, height);
    Bands bands =
        RawGrid.bands(type, image.count("BANDS", 1))
            .withScale(image.number("SCALING_FACTOR", 1), image.number("OFFSET", 0))
            .withNodata(valid.nodata());
    if (image.upperCase("UNIT").matches("KM|KILOMET(ER|RE)S?")) {
      bands = Locating.asHeights(bands, projection.body(), LengthUnit.KM, opening);
    }
    opening.declareUnit(image.has("UNIT") ? image.text("UNIT") : "");
    String storage = image.upperCase("BAND_STORAGE_TYPE");
    RawGrid.Interleave interleave =
        storage.startsWith("LINE")
            ? RawGrid.Interleave.BIL
            : storage.startsWith("SAMPLE") ? RawGrid.Interleave.BIP : RawGrid.Interleave.BSQ;
    long prefix = image.count("LINE_PREFIX_BYTES", 0);
    ByteOrder order =
        sampleType.matches("(LSB|PC|VAX)_.*") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    PlainReader reader =
        new RawGrid(
                width,
                height,
                bands,
                order,
                interleave,
                (long) start + prefix,
                prefix + image.count("LINE_SUFFIX_BYTES", 0),
                0)
            .openAlone(opening, data, "PDS3", projection::read)
            .converting(odd);
    return bands.isByteColour() ? reader : valid.apply(reader);
  }

  private static ValidValues validValues(Fields image, DataType type) {
    List<Double> codes = new ArrayList<>();
    Stream.of("MISSING_CONSTANT", "CORE_NULL", "MISSING", "NULL", "INVALID_CONSTANT")
        .filter(image::has)
        .forEach(key -> codes.add(PlanetaryLabels.constant(image, key, type)));
    if (codes.isEmpty() && (type == DataType.INT16 || type == DataType.FLOAT32)) {
      codes.add(PlanetaryLabels.nullValue(type));
    }
    Stream.of(
            "DUMMY",
            "NULL_CONSTANT",
            "NOT_APPLICABLE_CONSTANT",
            "UNKNOWN_CONSTANT",
            "LOW_REPR_SATURATION",
            "LOW_INSTR_SATURATION",
            "HIGH_REPR_SATURATION",
            "HIGH_INSTR_SATURATION")
        .flatMap(key -> Stream.of(key, "CORE_" + key))
        .filter(image::has)
        .forEach(key -> codes.add(PlanetaryLabels.constant(image, key, type)));
    double min = limit(image, "VALID_MINIMUM", type).orElse(type.min());
    double max = limit(image, "VALID_MAXIMUM", type).orElse(type.max());
    // Labels of floats give the data's own extremes here, rounded.
    double slack = type.isFloat() && min > -1e30 && max < 1e30 ? (max - min) / 1000 : 0;
    return ValidValues.of(type, codes, min - slack, max + slack);
  }

  /** In stored values. A fraction, for integers, is a physical one. */
  private static Optional<Double> limit(Fields image, String name, DataType type) {
    return Stream.of(name, "CORE_" + name)
        .filter(image::has)
        .findFirst()
        .map(
            key -> {
              double value =
                  image.text(key).startsWith("16#")
                      ? PlanetaryLabels.constant(image, key, type)
                      : image.number(key);
              return type.isFloat() || value == Math.rint(value)
                  ? value
                  : Math.rint(
                      (value - image.number("OFFSET", 0)) / image.number("SCALING_FACTOR", 1));
            });
  }
}
