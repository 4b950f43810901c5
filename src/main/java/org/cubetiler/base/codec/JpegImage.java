package org.cubetiler.base.codec;

import java.awt.Point;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.PixelInterleavedSampleModel;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageInputStreamImpl;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/** A JPEG stream, decoded by the JDK. Whatever the decoder only warns of is an error here. */
public final class JpegImage {
  private static final int START_OF_SCAN = 0xda;
  private static final int MAX_SEGMENTS = 4096;
  private static final int MAX_WHOLE_BYTES = 256 << 20;

  /** Even a flat block of 8 × 8 pixels takes a bit. */
  private static final int MAX_PIXELS_PER_BYTE = 512;

  /** Takes each row's samples, pixel by pixel. */
  public interface Rows {
    void accept(int y, byte[] samples) throws IOException;
  }

  private interface Decoding<T> {
    T with(ImageReader reader) throws IOException;
  }

  private final ByteSource stream;
  private int width;
  private int height;
  private int components;
  private boolean severalScans;

  public JpegImage(ByteSource file) throws IOException {
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    kept.writeBytes(file.read(0, 2, "the JPEG header"));
    long at = 2;
    for (int count = 0, marker = 0; marker != START_OF_SCAN; count++) {
      ByteBuffer start = ByteBuffer.wrap(file.read(at, 4, "a JPEG segment"));
      marker = start.get(1) & 0xff;
      int length = marker == 0xff ? 1 : 2 + (start.getShort(2) & 0xffff);
      if (start.get(0) != -1 || count == MAX_SEGMENTS) {
        throw new BadInputException("is a damaged JPEG: no segment starts at byte " + at);
      }
      // Of the application segments, only JFIF's and Adobe's say how the samples are coded. With a
      // colour profile the JDK would change them.
      if (marker <= 0xe0 || marker == 0xee) {
        byte[] segment = file.read(at, length, "a JPEG segment");
        note(marker, ByteBuffer.wrap(Arrays.copyOf(segment, 10)));
        kept.writeBytes(segment);
      }
      at += length;
    }
    if (components == 0 || (double) width * height > (double) file.length() * MAX_PIXELS_PER_BYTE) {
      throw new BadInputException(
          "is a truncated or damaged JPEG: "
              + file.length()
              + " bytes cannot hold "
              + width
              + " × "
              + height
              + " pixels");
    }
    if ((double) width * height
        > (severalScans ? MAX_WHOLE_BYTES / components : Integer.MAX_VALUE - 2)) {
      throw new BadInputException(
          severalScans
              ? "is a progressive JPEG above the limit of 256 MiB decoded; make it baseline with"
                  + " jpegtran"
              : "is a JPEG above the limit of 2.1 billion pixels");
    }
    stream = file.replacingStart(at, kept.toByteArray());
  }

  private void note(int marker, ByteBuffer segment) {
    if (marker >= 0xc0 && marker <= 0xcf && marker != 0xc4 && marker != 0xcc) {
      if (marker > 0xc2 || segment.get(4) != 8) {
        throw new BadInputException(
            "is a lossless, arithmetic-coded or 12-bit JPEG, which is not read");
      }
      height = segment.getShort(5) & 0xffff;
      width = segment.getShort(7) & 0xffff;
      components = segment.get(9) & 0xff;
      severalScans = marker == 0xc2;
    } else if (marker == START_OF_SCAN) {
      severalScans |= segment.get(4) != components;
    }
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  public int components() {
    return components;
  }

  /** All samples, pixel by pixel, as they are coded: YCbCr stays YCbCr. */
  public byte[] decodeComponents() {
    return (byte[])
        decode(reader -> reader.readRaster(0, null)).getDataElements(0, 0, width, height, null);
  }

  /** Decodes to grey or RGB. A baseline image is never held whole. */
  public void decode(Rows rows) throws IOException {
    int rowBytes = width * components;
    byte[] whole = new byte[severalScans ? rowBytes * height : 0];
    Rows target =
        severalScans ? (y, row) -> System.arraycopy(row, 0, whole, y * rowBytes, rowBytes) : rows;
    ColorSpace space =
        ColorSpace.getInstance(components == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB);
    ColorModel colours =
        new ComponentColorModel(space, false, false, ColorModel.OPAQUE, DataBuffer.TYPE_BYTE);
    decode(
        (Decoding<BufferedImage>)
            reader -> {
              ImageReadParam settings = reader.getDefaultReadParam();
              settings.setDestination(
                  new BufferedImage(colours, new RowCatcher(target), false, null));
              return reader.read(0, settings);
            });
    for (int y = 0; severalScans && y < height; y++) {
      rows.accept(y, Arrays.copyOfRange(whole, y * rowBytes, (y + 1) * rowBytes));
    }
  }

  private <T> T decode(Decoding<T> decoding) {
    ImageReader reader = ImageIO.getImageReadersByFormatName("jpeg").next();
    reader.addIIOReadWarningListener(
        (source, warning) -> {
          if (warning.matches("(?is).*(corrupt|premature|truncated).*") && !isPadding(warning)) {
            throw damaged(warning);
          }
        });
    reader.setLocale(null);
    try (ImageInputStream in = new Input(new ByteSourceStream(stream, 0, stream.length()))) {
      reader.setInput(in, true, true);
      return decoding.with(reader);
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw damaged(e.getMessage());
    } finally {
      reader.dispose();
    }
  }

  /**
   * Bytes that are left over before the end also follow a decoder that has lost its place, unless
   * they are all zeros.
   */
  private boolean isPadding(String warning) {
    Matcher extra =
        Pattern.compile("(\\d{1,7}) extraneous bytes before marker 0xd9").matcher(warning);
    if (!extra.find()) {
      return false;
    }
    int count = Integer.parseInt(extra.group(1));
    int tail = (int) Math.min(stream.length(), count + (1L << 16));
    try {
      return new String(
              stream.read(stream.length() - tail, tail, "its end"), StandardCharsets.ISO_8859_1)
          .contains("\0".repeat(count) + "\u00ff\u00d9");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static BadInputException damaged(@Nullable String cause) {
    return new BadInputException("has truncated or damaged JPEG data (" + cause + ")");
  }

  /** Stands in for the whole image: the JDK's decoder hands over each row with setRect. */
  private final class RowCatcher extends WritableRaster {
    private final Rows rows;

    RowCatcher(Rows rows) {
      super(
          new PixelInterleavedSampleModel(
              DataBuffer.TYPE_BYTE,
              JpegImage.this.width,
              JpegImage.this.height,
              components,
              JpegImage.this.width * components,
              IntStream.range(0, components).toArray()),
          new DataBufferByte(1),
          new Point());
      this.rows = rows;
    }

    @Override
    public void setRect(int dx, int dy, Raster row) {
      try {
        rows.accept(
            dy,
            Arrays.copyOf(
                ((DataBufferByte) row.getDataBuffer()).getData(), getWidth() * components));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** ImageIO's own streams keep all that they have read. */
  private static final class Input extends ImageInputStreamImpl {
    private final ByteSourceStream bytes;

    Input(ByteSourceStream bytes) {
      this.bytes = bytes;
    }

    @Override
    public int read() {
      bytes.seek(streamPos);
      int value = bytes.read();
      streamPos = bytes.position();
      return value;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      bytes.seek(streamPos);
      int count = bytes.read(into, offset, length);
      streamPos = bytes.position();
      return count;
    }
  }
}
