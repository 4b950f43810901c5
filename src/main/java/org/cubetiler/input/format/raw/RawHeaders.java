package org.cubetiler.input.format.raw;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/** Pairs a raw grid with the ENVI or ESRI .hdr beside it, whichever of the two was named. */
public final class RawHeaders {
  private static final int MAX_BYTES = 4 << 20;
  private static final List<String> DATA_EXTENSIONS =
      List.of("", ".img", ".bil", ".bsq", ".bip", ".dat", ".raw", ".flt", ".dem", ".bin");

  private RawHeaders() {}

  public static @Nullable RasterReader openHeader(Opening opening) throws IOException {
    String head = opening.headText();
    if (!isEnvi(head) && !(isEsri(head) && opening.named().name().matches("(?i).*\\.hdr"))) {
      return null;
    }
    Optional<FileInfo> data =
        opening.sibling(
            DATA_EXTENSIONS.stream()
                .map(extension -> opening.stem() + extension)
                .toArray(String[]::new));
    return open(
        opening,
        opening.named(),
        data.orElseThrow(
            () ->
                new BadInputException(
                    "is a header with no data file beside it; name the data file")));
  }

  public static @Nullable RasterReader openData(Opening opening) throws IOException {
    if (opening.named().name().matches("(?i).*\\.jpe?g")) {
      return null;
    }
    Optional<FileInfo> header =
        opening.sibling(opening.stem() + ".hdr", opening.named().name() + ".hdr");
    return header.isEmpty() ? null : open(opening, header.get(), opening.named());
  }

  private static @Nullable RasterReader open(Opening opening, FileInfo header, FileInfo data)
      throws IOException {
    if (header.length() > MAX_BYTES) {
      throw new BadInputException("is above the limit of 4 MiB for a header").in(header.location());
    }
    String text = new String(opening.open(header).head(MAX_BYTES), StandardCharsets.ISO_8859_1);
    if (isEnvi(text)) {
      return new EnviHeader(opening, text).open(data);
    }
    return isEsri(text) ? new EsriHeader(opening, text).open(data) : null;
  }

  private static boolean isEnvi(String text) {
    return text.matches("(?s)(\u00ef\u00bb\u00bf)?\\s*ENVI\\s.*");
  }

  private static boolean isEsri(String text) {
    return Pattern.compile("(?i)\\bncols\\s+\\d").matcher(text).find();
  }
}
