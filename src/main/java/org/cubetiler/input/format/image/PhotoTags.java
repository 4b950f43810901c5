package org.cubetiler.input.format.image;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Header;
import org.jspecify.annotations.Nullable;

/**
 * What a camera writes of where a picture lies: GPano's cropped area in XMP, and EXIF's
 * orientation.
 */
final class PhotoTags {
  /** They come before the pixels. */
  private static final int HEAD_BYTES = 1 << 18;

  /** The first directory's entry for the orientation: one short, in either byte order. */
  private static final Pattern TURNED =
      Pattern.compile(
          "(?s)Exif\\x00\\x00(MM.{8}(.{12}){0,20}?\\x01\\x12\\x00\\x03\\x00{3}\\x01\\x00[\\x02-\\x08]|II.{8}(.{12}){0,20}?\\x12\\x01\\x03\\x00\\x01\\x00{3}[\\x02-\\x08])");

  private PhotoTags() {}

  /** Null unless it is a panorama that says which part of the sphere it shows. */
  static @Nullable Georeference georeference(ByteSource file, Header header) throws IOException {
    String head = new String(file.head(HEAD_BYTES), StandardCharsets.ISO_8859_1);
    if (TURNED.matcher(head).find()) {
      throw new BadInputException(
          "has an EXIF orientation, which is not applied; turn it upright first, or give its extent"
              + " as it is stored with --bounds");
    }
    String projection = tag(head, "ProjectionType").orElse("equirectangular");
    if (!projection.equalsIgnoreCase("equirectangular")) {
      throw new BadInputException(
          "is a panorama in the projection '"
              + projection
              + "', which is not read; save it as equirectangular");
    }
    if (tag(head, "FullPanoWidthPixels").isEmpty()) {
      return null;
    }
    // The tags stay as they were when a picture is resized.
    double fullWidth = number(head, "FullPanoWidthPixels", 0);
    double fullHeight = number(head, "FullPanoHeightPixels", fullWidth / 2);
    double west = -180 + 360 * number(head, "CroppedAreaLeftPixels", 0) / fullWidth;
    double north = 90 - 180 * number(head, "CroppedAreaTopPixels", 0) / fullHeight;
    return Georeference.spanning(
        new LonLatBox(
            west,
            north
                - 180 * number(head, "CroppedAreaImageHeightPixels", header.height()) / fullHeight,
            west + 360 * number(head, "CroppedAreaImageWidthPixels", header.width()) / fullWidth,
            north),
        header.width(),
        header.height());
  }

  /** It is an attribute or an element. */
  private static Optional<String> tag(String xmp, String name) {
    return Pattern.compile("GPano:" + name + "\\s*(?:=\\s*[\"']|>)([^\"'<]{1,40})")
        .matcher(xmp)
        .results()
        .map(found -> found.group(1).strip())
        .findFirst();
  }

  private static double number(String xmp, String name, double fallback) {
    return tag(xmp, name).map(text -> Numbers.parse(text, "its GPano:" + name)).orElse(fallback);
  }
}
