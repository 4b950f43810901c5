package org.cubetiler.input.format.image;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.codec.ByteSourceStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.SequentialReader;
import org.jspecify.annotations.Nullable;

/** Radiance .hdr: three 8-bit mantissas and a shared exponent a pixel, flat or run-length coded. */
public final class RadianceReader extends SequentialReader {
  private static final int MAX_HEADER_BYTES = 1 << 16;

  /** A run of 127 pixels takes eight bytes. */
  private static final int MAX_PIXELS_PER_BYTE = 16;

  private final ByteSource file;
  private final Header header;
  private final int start;

  public static @Nullable RasterReader open(Opening opening) throws IOException {
    return opening.headText().matches("(?s)#\\?(RADIANCE|RGBE).*")
        ? new RadianceReader(opening)
        : null;
  }

  private RadianceReader(Opening opening) throws IOException {
    file = opening.file();
    String text = new String(file.head(MAX_HEADER_BYTES), StandardCharsets.ISO_8859_1);
    Matcher size =
        Pattern.compile("\n\r?\n([-+][XY]) +(\\d{1,9}) +([-+][XY]) +(\\d{1,9})\r?\n").matcher(text);
    if (!size.find()) {
      throw new BadInputException("is truncated or damaged: its Radiance header gives no size");
    }
    String lines = text.substring(0, size.start());
    if (lines.contains("FORMAT=32-bit_rle_xyze")
        || !(size.group(1) + size.group(3)).equals("-Y+X")) {
      throw new BadInputException(
          "is a Radiance picture in XYZ, or not stored from the top left (-Y +X), which is not"
              + " read");
    }
    if (Pattern.compile("(?m)^EXPOSURE=(?!\\s*1(\\.0*)?\\s*$)").matcher(lines).find()) {
      opening.note("its values are used as they are stored, without dividing by its EXPOSURE");
    }
    Bands bands = Bands.of(DataType.FLOAT32, 3).withColour(true, false);
    header =
        Header.sequential(
            "Radiance",
            Integer.parseInt(size.group(4)),
            Integer.parseInt(size.group(2)),
            bands,
            false);
    start = size.end();
    file.require(start, (long) header.box().area() / MAX_PIXELS_PER_BYTE, "its pixels");
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public void stream(RowSink sink) throws IOException {
    DataInputStream in = new DataInputStream(new ByteSourceStream(file, start, file.length()));
    int width = header.width();
    byte[] rgbe = new byte[4 * width];
    for (int y = 0; y < header.height(); y++) {
      try {
        readRow(in, rgbe);
      } catch (IOException e) {
        throw new BadInputException("is truncated or damaged at row " + y);
      }
      byte[] samples = new byte[12 * width];
      for (int i = 0; i < 3 * width; i++) {
        int exponent = rgbe[i / 3 * 4 + 3] & 0xff;
        float value =
            exponent == 0
                ? 0
                : Math.scalb((float) (rgbe[i / 3 * 4 + i % 3] & 0xff), exponent - 136);
        Samples.putInt(samples, 4 * i, Float.floatToIntBits(value));
      }
      emit(sink, y, samples, new byte[0]);
    }
  }

  private void readRow(DataInputStream in, byte[] rgbe) throws IOException {
    int width = header.width();
    in.readFully(rgbe, 0, 4);
    if (width < 8 || width > Short.MAX_VALUE || rgbe[0] != 2 || rgbe[1] != 2 || rgbe[2] < 0) {
      in.readFully(rgbe, 4, rgbe.length - 4);
      for (int at = 0; at < rgbe.length; at += 4) {
        if (rgbe[at] == 1 && rgbe[at + 1] == 1 && rgbe[at + 2] == 1) {
          throw new BadInputException(
              "uses Radiance's run lengths of before 1991, which are not read");
        }
      }
      return;
    }
    if ((rgbe[2] << 8 | (rgbe[3] & 0xff)) != width) {
      throw new IOException("a row of another width");
    }
    for (int channel = 0; channel < 4; channel++) {
      for (int x = 0; x < width; ) {
        int code = in.readUnsignedByte();
        int end = x + (code > 128 ? code - 128 : code);
        if (end == x || end > width) {
          throw new IOException("a run that leaves its row");
        }
        byte repeated = code > 128 ? in.readByte() : 0;
        for (; x < end; x++) {
          rgbe[4 * x + channel] = code > 128 ? repeated : in.readByte();
        }
      }
    }
  }
}
