package org.cubetiler.input.reader;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.crs.Georeference;

/** The elements that GDAL's VRT and .aux.xml files share. */
public final class GdalXml {
  private GdalXml() {}

  public static Optional<double[]> transform(XmlElement dataset) {
    return dataset
        .child("GeoTransform")
        .map(
            element -> {
              String[] numbers = element.text().split(",", -1);
              if (numbers.length != 6) {
                throw new BadInputException(
                    "has a GeoTransform of " + numbers.length + " numbers, not six");
              }
              return Arrays.stream(numbers)
                  .mapToDouble(number -> Numbers.parse(number, "its GeoTransform"))
                  .toArray();
            });
  }

  public static Optional<Double> number(XmlElement parent, String name) {
    return parent.child(name).map(element -> Numbers.parse(element.text(), "its " + name));
  }

  /** Applies each band element's no-data value, scale and offset. */
  public static Bands applyBands(List<XmlElement> elements, Bands bands) {
    List<Double> scale = new ArrayList<>(bands.scale());
    List<Double> offset = new ArrayList<>(bands.offset());
    Set<Double> nodata = new HashSet<>();
    for (XmlElement element : elements) {
      double band = Numbers.parse(element.attribute("band"), "a band's number") - 1;
      if (band >= 0 && band < bands.count()) {
        number(element, "Scale").ifPresent(value -> scale.set((int) band, value));
        number(element, "Offset").ifPresent(value -> offset.set((int) band, value + 0.0));
        number(element, "NoDataValue").ifPresent(nodata::add);
      }
    }
    Bands scaled = bands.withScale(scale, offset);
    return single(nodata)
        .map(value -> scaled.withNodata(NoData.asSample(value, bands.type())))
        .orElse(scaled);
  }

  public static Optional<Double> single(Set<Double> nodata) {
    if (nodata.size() > 1) {
      throw new BadInputException(
          "gives its bands different no-data values, " + nodata + ", which is not read");
    }
    return nodata.stream().findFirst();
  }

  /**
   * Whether GDAL counts a file's rows from the other end. It turns netCDF and GTX north up, and no
   * other format.
   */
  public static boolean turnsNorthUp(RasterReader reader) throws IOException {
    Georeference own =
        reader.header().format().matches("netCDF.*|GTX") ? reader.georeference() : null;
    return own != null && own.isSouthUp();
  }
}
