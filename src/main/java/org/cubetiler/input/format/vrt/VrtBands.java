package org.cubetiler.input.format.vrt;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.input.reader.BandMap;
import org.cubetiler.input.reader.GdalXml;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.Palettes;
import org.cubetiler.input.reader.XmlElement;

/** What a VRT's band elements say. */
final class VrtBands {
  private VrtBands() {}

  private static String text(XmlElement parent, String name) {
    return parent.child(name).map(XmlElement::text).orElse("");
  }

  /** Without a no-data value, which each band's {@link #pick} has. */
  static Bands of(List<XmlElement> elements, Opening opening) {
    Set<String> types = elements.stream().map(VrtBands::typeOf).collect(Collectors.toSet());
    DataType type =
        Arrays.stream(DataType.values())
            .filter(each -> types.equals(Set.of(each.toString())))
            .findFirst()
            .orElseThrow(() -> VrtFile.unsupported("the band types " + types));
    List<String> colours =
        elements.stream().map(band -> text(band, "ColorInterp").toLowerCase(Locale.ROOT)).toList();
    boolean rgb =
        colours.size() >= 3 && colours.subList(0, 3).equals(List.of("red", "green", "blue"));
    Bands bands =
        Bands.of(type, elements.size())
            .withColour(
                rgb,
                colours.size() > (rgb ? 3 : 1) && colours.get(colours.size() - 1).equals("alpha"))
            .withScale(
                elements.stream().map(band -> GdalXml.number(band, "Scale").orElse(1.0)).toList(),
                elements.stream()
                    .map(band -> GdalXml.number(band, "Offset").orElse(0.0) + 0.0)
                    .toList());
    opening.declareUnit(text(elements.get(0), "UnitType"));
    return Palettes.apply(elements.get(0), bands, opening);
  }

  /** Before version 3.7, GDAL had signed bytes only as a remark on Byte. */
  private static String typeOf(XmlElement band) {
    boolean signed =
        band.all("MDI")
            .anyMatch(
                item ->
                    item.attribute("key").equals("PIXELTYPE") && item.text().equals("SIGNEDBYTE"));
    return band.attribute("dataType")
        .toLowerCase(Locale.ROOT)
        .replace("byte", signed ? "int8" : "uint8")
        .replaceFirst("u?int64", "float64")
        .replace("float16", "float32");
  }

  static boolean hidesNoData(XmlElement band) {
    return text(band, "HideNoDataValue").matches("(?i)1|true|yes|on");
  }

  /** What shows where no file does, if the no-data value is hidden. */
  static BandMap.Pick background(XmlElement band) {
    return new BandMap.Pick(0, 0, GdalXml.number(band, "NoDataValue").orElse(0.0), List.of());
  }

  static BandMap.Pick pick(XmlElement band, XmlElement source) {
    String number =
        source.child("SourceBand").map(XmlElement::text).orElse("1").toLowerCase(Locale.ROOT);
    if (!number.matches("[1-9]\\d{0,4}|mask(,\\d+)?")) {
      throw VrtFile.unsupported("the SourceBand '" + number + "'");
    }
    double ratio = GdalXml.number(source, "ScaleRatio").orElse(1.0);
    double offset = GdalXml.number(source, "ScaleOffset").orElse(0.0);
    if (!Double.isFinite(ratio + offset)) {
      throw VrtFile.unsupported("a ScaleRatio or ScaleOffset that is no number");
    }
    BandMap.Pick pick =
        new BandMap.Pick(
            number.startsWith("mask") ? BandMap.MASK : Integer.parseInt(number) - 1,
            ratio,
            offset,
            GdalXml.number(source, "NODATA").map(value -> value + 0.0).stream().toList());
    return GdalXml.number(band, "NoDataValue")
        .filter(value -> !hidesNoData(band))
        .map(pick::without)
        .orElse(pick);
  }
}
