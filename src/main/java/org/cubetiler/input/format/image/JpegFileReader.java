package org.cubetiler.input.format.image;

import java.io.IOException;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.codec.JpegImage;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.SequentialReader;
import org.jspecify.annotations.Nullable;

/** Grey or colour JPEG. An embedded colour profile is not applied. */
public final class JpegFileReader extends SequentialReader {
  private final ByteSource file;
  private final JpegImage image;
  private final Header header;

  public static @Nullable RasterReader open(Opening opening) throws IOException {
    return opening.headText().startsWith("\u00ff\u00d8\u00ff")
        ? new JpegFileReader(opening.file())
        : null;
  }

  private JpegFileReader(ByteSource file) throws IOException {
    this.file = file;
    this.image = new JpegImage(file);
    if (image.components() != 1 && image.components() != 3) {
      throw new BadInputException(
          "is a JPEG with "
              + image.components()
              + " components, such as CMYK; only grey and RGB are read");
    }
    Bands bands =
        Bands.of(DataType.UINT8, image.components()).withColour(image.components() == 3, false);
    header = Header.sequential("JPEG", image.width(), image.height(), bands, false);
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public void stream(RowSink sink) throws IOException {
    image.decode((y, row) -> emit(sink, y, row, new byte[0]));
  }

  @Override
  public @Nullable Georeference georeference() throws IOException {
    return PhotoTags.georeference(file, header);
  }
}
