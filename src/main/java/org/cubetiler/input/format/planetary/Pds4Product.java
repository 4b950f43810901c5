package org.cubetiler.input.format.planetary;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
import org.cubetiler.input.reader.XmlElement;
import org.jspecify.annotations.Nullable;

/** A PDS4 product: an XML label, and the array that it describes. */
public final class Pds4Product {
  private static final Pattern TYPE =
      Pattern.compile("(Signed|Unsigned|IEEE754)(LSB|MSB)?(Byte|[248]|Single|Double)");
  private static final List<String> MISSING =
      List.of(
          "missing_constant",
          "invalid_constant",
          "unknown_constant",
          "not_applicable_constant",
          "error_constant",
          "saturated_constant",
          "high_instrument_saturation",
          "high_representation_saturation",
          "low_instrument_saturation",
          "low_representation_saturation");

  private final Opening opening;
  private final FileInfo labelFile;
  private final XmlElement label;

  public static @Nullable RasterReader openLabel(Opening opening) throws IOException {
    return isLabel(opening.headText()) ? new Pds4Product(opening, opening.named()).open() : null;
  }

  public static @Nullable RasterReader openData(Opening opening) throws IOException {
    Optional<FileInfo> label =
        opening.named().name().matches("(?i).*\\.jpe?g")
            ? Optional.empty()
            : opening.sibling(opening.stem() + ".xml", opening.stem() + ".lblx");
    return label.isPresent() && isLabel(opening.of(label.get()).headText())
        ? new Pds4Product(opening, label.get()).open()
        : null;
  }

  private static boolean isLabel(String head) {
    return head.contains("<Product_") && head.contains("://pds.nasa.gov/pds4/");
  }

  private Pds4Product(Opening opening, FileInfo labelFile) throws IOException {
    this.opening = opening;
    this.labelFile = labelFile;
    this.label = XmlElement.parse(opening.readSideFile(labelFile));
  }

  /** The values of the elements under one, with their units as PDS3 writes them. */
  static Fields fieldsOf(XmlElement parent) {
    Fields fields = new Fields();
    parent
        .all(".*")
        .filter(element -> element.children().isEmpty())
        .forEach(
            element ->
                fields.put(
                    element.name().replaceFirst(".*:", ""),
                    element.text()
                        + (element.attribute("unit").isEmpty()
                            ? ""
                            : " <" + element.attribute("unit") + ">")));
    return fields;
  }

  private RasterReader open() throws IOException {
    String arrays = "Array_[23]D(_Image|_Map|_Spectrum)?";
    XmlElement area =
        label
            .all("File_Area_.*")
            .filter(each -> each.all(arrays).findAny().isPresent())
            .findFirst()
            .orElseThrow(() -> new BadInputException("is a PDS4 label without an image"));
    if (label.all(arrays).count() > 1) {
      opening.note("holds several images, of which the first is read");
    }
    XmlElement array = area.all(arrays).findFirst().orElseThrow();
    Fields fields = fieldsOf(array);
    Map<String, Integer> axes = new LinkedHashMap<>();
    array
        .all("Axis_Array")
        .map(Pds4Product::fieldsOf)
        .sorted(Comparator.comparingDouble(axis -> axis.number("sequence_number")))
        .forEach(axis -> axes.put(axis.upperCase("axis_name"), axis.side("elements")));
    RawGrid.Interleave interleave =
        Map.of(
                "LINE SAMPLE",
                RawGrid.Interleave.BSQ,
                "BAND LINE SAMPLE",
                RawGrid.Interleave.BSQ,
                "LINE BAND SAMPLE",
                RawGrid.Interleave.BIL,
                "LINE SAMPLE BAND",
                RawGrid.Interleave.BIP)
            .get(String.join(" ", axes.keySet()));
    Matcher kind = TYPE.matcher(fields.text("data_type"));
    if (interleave == null
        || !kind.matches()
        || !fields.text("axis_index_order").equals("Last Index Fastest")) {
      throw new BadInputException(
          "is a PDS4 array of "
              + fields.text("data_type")
              + " along "
              + axes.keySet()
              + ", with the "
              + fields.text("axis_index_order")
              + ", which is not read");
    }
    if (label
        .all(".*_display_direction")
        .anyMatch(direction -> !direction.text().matches("Top to Bottom|Left to Right"))) {
      throw new BadInputException(
          "has a display direction other than down and to the right, which is not read");
    }
    long bits =
        8L
            * Integer.parseInt(
                kind.group(3).replace("Byte", "1").replace("Single", "4").replace("Double", "8"));
    boolean floats = kind.group(1).equals("IEEE754");
    OddSamples odd =
        floats ? null : OddSamples.of(bits, false, kind.group(1).equals("Signed")).orElse(null);
    DataType type =
        odd == null ? DataType.of(bits, floats, kind.group(1).equals("Signed")) : odd.readAs;
    ValidValues valid =
        ValidValues.of(
            type,
            MISSING.stream()
                .filter(fields::has)
                .map(key -> PlanetaryLabels.constant(fields, key, type))
                .toList(),
            fields.has("valid_minimum")
                ? PlanetaryLabels.constant(fields, "valid_minimum", type)
                : type.min(),
            fields.has("valid_maximum")
                ? PlanetaryLabels.constant(fields, "valid_maximum", type)
                : type.max());
    Bands bands =
        RawGrid.bands(type, axes.getOrDefault("BAND", 1))
            .withScale(fields.number("scaling_factor", 1), fields.number("value_offset", 0))
            .withNodata(valid.nodata());
    Pds4Cartography map = new Pds4Cartography(opening, label);
    opening.declareUnit(fields.text("unit"));
    if (LengthUnit.named(fields.text("unit")).equals(Optional.of(LengthUnit.KM))) {
      bands = Locating.asHeights(bands, map.body(), LengthUnit.KM, opening);
    }
    FileInfo data = PlanetaryLabels.dataFile(opening, labelFile, fieldsOf(area).text("file_name"));
    PlainReader reader =
        new RawGrid(
                axes.getOrDefault("SAMPLE", 0),
                axes.getOrDefault("LINE", 0),
                bands,
                "MSB".equals(kind.group(2)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                interleave,
                fields.count("offset", 0),
                0,
                0)
            .openAlone(opening, data, "PDS4", map::georeference)
            .converting(odd);
    return bands.isByteColour() ? reader : valid.apply(reader);
  }
}
