package org.cubetiler.input.format;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.WebPages;
import org.cubetiler.base.text.ShellWords;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.reader.Opening;

/** The formats that are known but not read, each with the command that converts it. */
public final class OtherFormats {
  private static final String TRANSLATE =
      "gdal_translate -co TILED=YES -co COMPRESS=DEFLATE %s converted.tif";

  private record Other(String name, String start, String command) {}

  private static final List<Other> ALL =
      List.of(
          new Other("JPEG 2000", "\\x00\\x00\\x00\\x0cjP  |\\xff\\x4f\\xff\\x51", TRANSLATE),
          new Other(
              "GRIB",
              ".{0,80}GRIB...[\\x01\\x02]",
              TRANSLATE.replace("-co TILED", "-b 1 -co TILED")),
          new Other("DTED", "((VOL|HDR).{77}){0,2}UHL1", TRANSLATE),
          new Other("OpenEXR", "v/1\\x01", "vips copy %s converted.tif"),
          new Other("WebP", "RIFF....WEBP", TRANSLATE),
          new Other(
              "HDF4", "\\x0e\\x03\\x13\\x01", TRANSLATE.replace("-co TILED", "-sds -co TILED")),
          new Other("an Erdas Imagine file", "EHFA_HEADER_TAG", TRANSLATE),
          new Other("a tar archive", ".{257}ustar", "tar -xf %s"));

  private OtherFormats() {}

  static BadInputException refusal(Opening opening) throws IOException {
    String head = opening.headText();
    FileInfo file = opening.named();
    WebPages.refuse(opening.head());
    String location = Archives.isPacked(file) ? file.name() : opening.location();
    return ALL.stream()
        .filter(other -> Pattern.compile(other.start, Pattern.DOTALL).matcher(head).lookingAt())
        .findFirst()
        .map(
            other ->
                refusal(
                    other.name,
                    (Archives.isPacked(file) ? "unpack it, and " : "")
                        + "convert it with: "
                        + other.command.replace("%s", ShellWords.quoted(location))))
        .orElseGet(
            () ->
                new BadInputException(
                    "is not a raster in a format that is read (GeoTIFF, netCDF, PDS3, PDS4, ISIS3,"
                        + " ENVI, BIL, HGT, GTX, ESRI ASCII, XYZ, PNG, JPEG, Radiance, VRT), and"
                        + " has no label or .hdr beside it"));
  }

  /** For a folder that is a Zarr store. */
  public static BadInputException zarr(String folder) {
    return refusal(
            "Zarr",
            "convert it with: "
                + TRANSLATE.replace("%s", ShellWords.quoted(folder))
                + " (if it has several arrays, gdalinfo lists the name of each)")
        .in(folder);
  }

  private static BadInputException refusal(String format, String advice) {
    return new BadInputException("is " + format + ", which is not read; " + advice);
  }
}
