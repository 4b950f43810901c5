package org.cubetiler.input.format.geotiff;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cubetiler.base.codec.tiff.Tags;
import org.cubetiler.base.codec.tiff.TiffDirectory;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;

/** A GeoTIFF's key directory. */
final class GeoKeys {
  static final int MODEL_TYPE = 1024;
  static final int RASTER_TYPE = 1025;
  static final int CITATION = 1026;
  static final int GEOGRAPHIC_CRS = 2048;
  static final int GEOGRAPHIC_CITATION = 2049;
  static final int DATUM = 2050;
  static final int PRIME_MERIDIAN = 2051;
  static final int ANGULAR_UNITS = 2054;
  static final int ANGULAR_UNIT_SIZE = 2055;
  static final int ELLIPSOID = 2056;
  static final int SEMI_MAJOR_AXIS = 2057;
  static final int SEMI_MINOR_AXIS = 2058;
  static final int INVERSE_FLATTENING = 2059;
  static final int PRIME_MERIDIAN_LONGITUDE = 2061;
  static final int PROJECTED_CRS = 3072;
  static final int PROJECTED_CITATION = 3073;
  static final int PROJECTION_METHOD = 3075;
  static final int LINEAR_UNITS = 3076;
  static final int LINEAR_UNIT_SIZE = 3077;

  static final int TO_WGS84 = 2062;
  static final int PROJECTION = 3074;
  static final int VERTICAL_CRS = 4096;
  static final int VERTICAL_CITATION = 4097;
  static final int VERTICAL_DATUM = 4098;
  static final int VERTICAL_UNITS = 4099;
  static final int USER_DEFINED = 32767;

  private static final Pattern END_OF_TEXT = Pattern.compile("\\|\\s*$");

  private final Map<Integer, Double> numbers = new HashMap<>();
  private final Map<Integer, String> texts = new HashMap<>();

  GeoKeys(TiffDirectory directory) throws IOException {
    long[] table = directory.integers(Tags.GEO_KEYS);
    double[] doubles = directory.doubles(Tags.GEO_DOUBLES);
    String text = directory.text(Tags.GEO_TEXT);
    for (int at = 4; at + 4 <= table.length && at / 4 <= Math.min(table[3], 1000); at += 4) {
      int key = (int) table[at];
      long tag = table[at + 1];
      long value = table[at + 3];
      if (tag == 0) {
        numbers.put(key, (double) value);
      } else if (tag == Tags.GEO_DOUBLES && value >= 0 && value < doubles.length) {
        numbers.put(key, doubles[(int) value]);
        texts.put(
            key,
            Arrays.stream(doubles)
                .skip(value)
                .limit(Math.min(7, table[at + 2] & 0xffff))
                .mapToObj(Numbers::exact)
                .collect(Collectors.joining(",")));
      } else if (tag == Tags.GEO_TEXT && value >= 0 && value <= text.length()) {
        int length = (int) Math.min(table[at + 2] & 0xffff, text.length() - value);
        texts.put(
            key,
            END_OF_TEXT
                .matcher(text.substring((int) value, (int) value + length))
                .replaceFirst(""));
      } else if (tag != Tags.GEO_KEYS) {
        throw new BadInputException("is damaged: GeoTIFF key " + key + " has no value");
      }
    }
  }

  boolean has(int key) {
    return numbers.containsKey(key);
  }

  double number(int key, double fallback) {
    return numbers.getOrDefault(key, fallback);
  }

  /** A code from the EPSG registry or the GeoTIFF standard; 0 if the key is absent. */
  int code(int key) {
    return (int) number(key, 0);
  }

  boolean isRegistered(int key) {
    return code(key) != 0 && code(key) != USER_DEFINED;
  }

  /** A text, or a list of numbers with commas between them. */
  String text(int key) {
    return texts.getOrDefault(key, "");
  }
}
