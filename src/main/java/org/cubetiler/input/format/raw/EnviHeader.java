package org.cubetiler.input.format.raw;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.OddSamples;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.ProjString;
import org.cubetiler.input.crs.projection.Parameters;
import org.cubetiler.input.reader.Fields;
import org.cubetiler.input.reader.NoData;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.Systems;
import org.jspecify.annotations.Nullable;

/** ENVI's header: lines of {@code key = value}, where a value in braces may span lines. */
final class EnviHeader {
  private static final Pattern FIELD =
      Pattern.compile("(?m)^([^=;\\r\\n]++)=\\h*+(\\{[^{}]*+}|.*)");
  private static final Map<Long, DataType> TYPES =
      Map.of(
          1L,
          DataType.UINT8,
          2L,
          DataType.INT16,
          3L,
          DataType.INT32,
          4L,
          DataType.FLOAT32,
          5L,
          DataType.FLOAT64,
          12L,
          DataType.UINT16,
          13L,
          DataType.UINT32);

  private final Opening opening;
  private final Fields fields = new Fields();

  EnviHeader(Opening opening, String text) {
    this.opening = opening;
    FIELD.matcher(text).results().forEach(field -> fields.put(field.group(1), field.group(2)));
  }

  RasterReader open(FileInfo data) throws IOException {
    long code = fields.count("data type", 0);
    OddSamples odd = code == 14 ? OddSamples.INT64 : code == 15 ? OddSamples.UINT64 : null;
    DataType type = odd == null ? TYPES.get(code) : odd.readAs;
    if (type == null) {
      throw new BadInputException(
          "has ENVI data type '" + fields.text("data type") + "', which is not read");
    }
    if (fields.count("file compression", 0) != 0 || fields.has("major frame offsets")) {
      throw new BadInputException(
          "is an ENVI file with compression or frame offsets, which is not read");
    }
    Bands bands = RawGrid.bands(type, fields.count("bands", 1));
    bands =
        bands.withScale(
            perBand("data gain values", bands.scale()),
            perBand("data offset values", bands.offset()));
    if (fields.has("reflectance scale factor") && !bands.isScaled()) {
      bands = bands.withScale(1 / fields.number("reflectance scale factor"), 0);
    }
    if (fields.upperCase("file type").equals("ENVI CLASSIFICATION")) {
      opening.declare(Vertical.CLASSES);
    }
    if (fields.has("data ignore value")) {
      bands = bands.withNodata(NoData.asSample(fields.number("data ignore value"), type));
    }
    if (fields.has("class lookup") && bands.count() == 1 && type == DataType.UINT8) {
      bands = bands.withPalette(palette());
    }
    ByteOrder order =
        type.bytes() > 1 && fields.number("byte order") != 0
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    RawGrid.Interleave interleave =
        RawGrid.Interleave.named(bands.count() == 1 ? "BSQ" : fields.text("interleave"));
    return new RawGrid(
            fields.side("samples"),
            fields.side("lines"),
            bands,
            order,
            interleave,
            fields.count("header offset", 0),
            0,
            0)
        .openAlone(opening, data, "ENVI", this::georeference)
        .converting(odd);
  }

  private List<Double> numbers(String key) {
    return fields.items(key).stream()
        .map(item -> Numbers.parse(item, "an item of its " + key) + 0.0)
        .toList();
  }

  private List<Double> perBand(String key, List<Double> fallback) {
    List<Double> values = fields.has(key) ? numbers(key) : fallback;
    if (values.size() != fallback.size()) {
      throw new BadInputException(
          "has " + values.size() + " " + key + " for " + fallback.size() + " bands");
    }
    return values;
  }

  private List<Integer> palette() {
    List<Double> rgb = numbers("class lookup");
    return IntStream.range(0, Math.min(256, rgb.size() / 3))
        .mapToObj(
            i ->
                Bands.argb(
                    255,
                    rgb.get(3 * i).intValue(),
                    rgb.get(3 * i + 1).intValue(),
                    rgb.get(3 * i + 2).intValue()))
        .toList();
  }

  /** Map info is: the projection, a pixel counted from 1, its corner's x and y, the two steps. */
  private @Nullable Georeference georeference() {
    if (!fields.has("map info") && (fields.has("geo points") || fields.has("rpc info"))) {
      throw Crs.unsupported("ground control points or a sensor model", opening.location(), null);
    }
    if (!fields.has("map info")) {
      return null;
    }
    List<String> info = fields.items("map info");
    if (info.size() < 7) {
      throw new BadInputException("has a map info of only " + info.size() + " items");
    }
    double[] n =
        info.subList(1, 7).stream()
            .mapToDouble(item -> Numbers.parse(item, "an item of its map info"))
            .toArray();
    double angle =
        Math.toRadians(Numbers.parse(keyed(info, "rotation").orElse("0"), "its rotation"));
    // Programs agree on what a rotation means only for square pixels that turn about the corner.
    if (angle != 0
        && (n[0] != 1
            || n[1] != 1
            || Math.abs(n[4] / n[5] - 1) > 1e-9
            || Math.abs(angle) == Math.PI)) {
      throw Crs.unsupported("a grid that is rotated in this way", opening.location(), null);
    }
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    return Systems.choose(opening, () -> system(info))
        .place(
            new double[] {
              n[2] - (n[0] - 1) * n[4],
              n[4] * cos,
              n[4] * sin,
              n[3] + (n[1] - 1) * n[5],
              n[5] * sin,
              -n[5] * cos
            },
            false);
  }

  private static Optional<String> keyed(List<String> info, String key) {
    return info.stream()
        .map(item -> item.split("\\s*=\\s*", 2))
        .filter(pair -> pair.length == 2 && pair[0].equalsIgnoreCase(key))
        .map(pair -> pair[1])
        .findFirst();
  }

  /** UTM's map info goes on with the zone, the hemisphere and the datum. */
  private @Nullable Crs system(List<String> info) {
    String wkt = fields.text("coordinate system string").replaceAll("^\\{|}$", "");
    if (!wkt.isBlank()) {
      return Crs.parse(wkt, opening.location());
    }
    if (info.get(0).equalsIgnoreCase("Arbitrary")) {
      return null;
    }
    if (info.get(0).equalsIgnoreCase("Geographic Lat/Lon")) {
      return Crs.geographic(
          info.stream().anyMatch(item -> item.matches("(?i)WGS.*|North America.*"))
              ? Body.EARTH
              : null,
          1,
          0);
    }
    String datum =
        info.size() < 10
            ? null
            : Map.of(
                    "WGS-84", "WGS84", "North America 1983", "NAD83", "North America 1927", "NAD27")
                .get(info.get(9));
    if (!info.get(0).equalsIgnoreCase("UTM") || datum == null) {
      throw Crs.unsupported(
          "the projection " + info.get(0) + " without a coordinate system string",
          opening.location(),
          null);
    }
    Parameters utm =
        new Parameters()
            .set("proj", "utm")
            .set("zone", info.get(7))
            .set("datum", datum)
            .set("units", keyed(info, "units").orElse("m"));
    return ProjString.toCrs(
        info.get(8).equalsIgnoreCase("South") ? utm.set("south", "") : utm, "", opening.location());
  }
}
