package org.cubetiler.base.codec;

import com.luciad.imageio.webp.CompressionType;
import com.luciad.imageio.webp.WebPImageReaderSpi;
import com.luciad.imageio.webp.WebPImageWriterSpi;
import com.luciad.imageio.webp.WebPWriteParam;
import com.luciad.imageio.webp.internal.NativeLoader;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import javax.imageio.IIOImage;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.cubetiler.base.failure.BadInputException;

/** WebP, through libwebp. */
public final class WebpImage {
  /**
   * libwebp's effort, from 0 to 6. Without loss, 0 is larger than PNG, and 4 is four times as slow
   * as 1.
   */
  private static final int LOSSLESS_METHOD = 1;

  private static final int LOSSY_METHOD = 2;

  private static final class Library {
    static final Optional<String> FAULT = load();

    private static Optional<String> load() {
      try {
        // Its usual way in prints a stack trace where it fails.
        NativeLoader.initialize();
        encodeLossless(new byte[3], 1, 3);
        return Optional.empty();
      } catch (LinkageError | Exception e) {
        return Optional.of(
            String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()));
      }
    }
  }

  private WebpImage() {}

  /** Refuses to go on where the native library does not load. */
  public static void requireLibrary(String advice) {
    if (Library.FAULT.isPresent()) {
      throw new BadInputException(
          "WebP's native library does not load on this machine ("
              + Library.FAULT.get()
              + "); "
              + advice);
    }
  }

  /** A square of RGB or RGBA pixels. The colour under alpha 0 is kept too. */
  public static byte[] encodeLossless(byte[] samples, int side, int channels) throws IOException {
    return encode(
        samples,
        side,
        channels,
        settings -> {
          settings.setCompressionType(CompressionType.Lossless);
          settings.setMethod(LOSSLESS_METHOD);
          settings.setExact(true);
        });
  }

  /** A square of grey or RGB pixels, perhaps with alpha, which loses nothing. */
  public static byte[] encodeLossy(byte[] samples, int side, int channels, int quality)
      throws IOException {
    return encode(
        samples,
        side,
        channels,
        settings -> {
          settings.setCompressionType(CompressionType.Lossy);
          settings.setMethod(LOSSY_METHOD);
          settings.setCompressionQuality(quality / 100f);
        });
  }

  private static byte[] encode(
      byte[] samples, int side, int channels, Consumer<WebPWriteParam> choose) throws IOException {
    boolean alpha = channels % 2 == 0;
    int step = channels < 3 ? 0 : 1;
    BufferedImage image =
        new BufferedImage(
            side, side, alpha ? BufferedImage.TYPE_INT_ARGB : BufferedImage.TYPE_INT_RGB);
    int[] argb = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    for (int i = 0, at = 0; i < argb.length; i++, at += channels) {
      argb[i] =
          (alpha ? samples[at + channels - 1] : 255) << 24
              | (samples[at] & 255) << 16
              | (samples[at + step] & 255) << 8
              | (samples[at + 2 * step] & 255);
    }
    ImageWriter writer = new WebPImageWriterSpi().createWriterInstance();
    WebPWriteParam settings = (WebPWriteParam) writer.getDefaultWriteParam();
    choose.accept(settings);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), settings);
    }
    return file.toByteArray();
  }

  /** The samples of an image, which must have this size. Grey is taken from green. */
  public static byte[] decode(byte[] stored, int width, int height, int channels) {
    requireLibrary("rewrite the file with gdal_translate -co COMPRESS=DEFLATE");
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(stored))) {
      ImageReader reader = new WebPImageReaderSpi().createReaderInstance();
      reader.setInput(in);
      if (reader.getWidth(0) != width || reader.getHeight(0) != height) {
        throw new BadInputException("has a WebP of another size than " + width + " × " + height);
      }
      int[] argb = ((DataBufferInt) reader.read(0).getRaster().getDataBuffer()).getData();
      byte[] pixels = new byte[width * height * channels];
      for (int channel = 0; channel < channels; channel++) {
        int shift =
            channels % 2 == 0 && channel == channels - 1 ? 24 : channels < 3 ? 8 : 16 - 8 * channel;
        for (int i = 0; i < width * height; i++) {
          pixels[i * channels + channel] = (byte) (argb[i] >> shift);
        }
      }
      return pixels;
    } catch (IOException | IllegalArgumentException | IllegalStateException e) {
      throw new BadInputException("has damaged WebP data (" + e.getMessage() + ")");
    }
  }
}
