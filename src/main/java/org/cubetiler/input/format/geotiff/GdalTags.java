package org.cubetiler.input.format.geotiff;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.codec.tiff.Tags;
import org.cubetiler.base.codec.tiff.TiffDirectory;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.reader.NoData;
import org.cubetiler.input.reader.XmlElement;

/** The no-data value, scales, offsets and unit that GDAL keeps in its two TIFF tags. */
final class GdalTags {
  private GdalTags() {}

  static Bands apply(TiffDirectory directory, Bands bands) throws IOException {
    String nodata = directory.text(Tags.GDAL_NODATA).strip();
    List<Double> scale = new ArrayList<>(bands.scale());
    List<Double> offset = new ArrayList<>(bands.offset());
    String metadata = directory.text(Tags.GDAL_METADATA).strip();
    if (metadata.contains("scale") || metadata.contains("offset")) {
      for (XmlElement item :
          XmlElement.parse(metadata.getBytes(StandardCharsets.ISO_8859_1)).children("Item")) {
        String role = item.attribute("role");
        if (role.equals("scale") || role.equals("offset")) {
          double band = Numbers.parse(item.attribute("sample"), "the band of its " + role);
          if (!(band >= 0 && band < bands.count())) {
            throw new BadInputException("has a " + role + " for a band that it does not have");
          }
          (role.equals("scale") ? scale : offset)
              .set((int) band, Numbers.parse(item.text(), "its " + role) + 0.0);
        }
      }
    }
    return bands
        .withScale(scale, offset)
        .withNodata(
            nodata.isEmpty()
                ? null
                : NoData.asSample(Numbers.parse(nodata, "its no-data value"), bands.type()));
  }

  /** That of the first band; empty if there is none. */
  static String unit(TiffDirectory directory) throws IOException {
    String metadata = directory.text(Tags.GDAL_METADATA).strip();
    return !metadata.contains("unittype")
        ? ""
        : XmlElement.parse(metadata.getBytes(StandardCharsets.ISO_8859_1)).children("Item").stream()
            .filter(item -> item.attribute("role").equals("unittype"))
            .map(XmlElement::text)
            .findFirst()
            .orElse("");
  }
}
