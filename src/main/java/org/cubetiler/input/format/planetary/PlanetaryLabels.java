package org.cubetiler.input.format.planetary;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.input.reader.Fields;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/** Finds the PDS3 or ISIS3 label of a file: at its start, or in a .lbl beside it. */
public final class PlanetaryLabels {
  private static final Pattern START =
      Pattern.compile("(?i)\\b(PDS_VERSION_ID|ODL_VERSION_ID)\\s*=|\\bObject\\s*=\\s*IsisCube\\b");

  private PlanetaryLabels() {}

  public static @Nullable RasterReader openLabel(Opening opening) throws IOException {
    return START.matcher(opening.headText()).find() ? open(opening, opening.named()) : null;
  }

  public static @Nullable RasterReader openData(Opening opening) throws IOException {
    Optional<FileInfo> label = opening.sibling(opening.stem() + ".lbl");
    if (label.isEmpty() || opening.named().name().matches("(?i).*\\.jpe?g")) {
      return null;
    }
    return open(opening, label.get());
  }

  private static RasterReader open(Opening opening, FileInfo file) throws IOException {
    Label label = Label.parse(opening.open(file));
    return label.find("IsisCube").isPresent()
        ? new IsisCube(opening, label).open(file)
        : new PdsImage(opening, label).open(file);
  }

  /** The file that a label points to. If the user named a data file, it must be that one. */
  static FileInfo dataFile(Opening opening, FileInfo label, String name) throws IOException {
    if (name.isEmpty()) {
      if (!label.equals(opening.named())) {
        throw new BadInputException(
            "has the label " + label.name() + " beside it, which is not for it");
      }
      return label;
    }
    if (label.equals(opening.named())) {
      return opening
          .sibling(name)
          .orElseThrow(
              () -> new BadInputException("is the label of " + name + ", which is not beside it"));
    }
    if (!name.equalsIgnoreCase(opening.named().name())) {
      throw new BadInputException(
          "has the label " + label.name() + " beside it, which is for " + name);
    }
    return opening.named();
  }

  /**
   * The value of ISIS's NULL, which PDS products share. The special values lie below valid ones.
   */
  static double nullValue(DataType type) {
    return type == DataType.FLOAT32 ? Float.intBitsToFloat(0xFF7FFFFB) : type.min();
  }

  /** A body of these radii, in metres, with the label's name for it. */
  static Body body(String target, double equatorial, double polar) {
    Body figure = Body.withRadii(equatorial, polar);
    return target.isEmpty() ? figure : new Body(target.toLowerCase(Locale.ROOT), equatorial, polar);
  }

  static Latitude latitude(String kind) {
    return kind.contains("GRAPHIC") ? Latitude.GEODETIC : Latitude.PLANETOCENTRIC;
  }

  /** A number, or the bits of a sample as in 16#FF7FFFFB# or 0xFF7FFFFB. */
  static double constant(Fields image, String key, DataType type) {
    Matcher hex = Pattern.compile("(?:16#|0x)(\\p{XDigit}{1,16})#?").matcher(image.text(key));
    if (!hex.matches()) {
      return type.isFloat() ? image.number(key) : Math.rint(image.number(key));
    }
    byte[] bits = new byte[8];
    double[] value = new double[1];
    Samples.putLong(bits, 0, Long.parseUnsignedLong(hex.group(1), 16));
    Samples.read(type, bits, 0, 0, value, 0, 1);
    return value[0];
  }
}
