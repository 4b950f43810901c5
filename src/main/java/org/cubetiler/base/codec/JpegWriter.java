package org.cubetiler.base.codec;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Writes grey or RGB tiles with the JDK's JPEG encoder. */
public final class JpegWriter {

  private JpegWriter() {}

  public static byte[] encode(byte[] samples, int side, int channels, int quality)
      throws IOException {
    int type = channels == 1 ? BufferedImage.TYPE_BYTE_GRAY : BufferedImage.TYPE_3BYTE_BGR;
    BufferedImage image = new BufferedImage(side, side, type);
    image.getRaster().setDataElements(0, 0, side, side, samples);
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ByteArrayOutputStream file = new ByteArrayOutputStream(samples.length / 4);
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
      ImageWriteParam settings = writer.getDefaultWriteParam();
      settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setCompressionQuality(quality / 100f);
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), settings);
    } finally {
      writer.dispose();
    }
    return file.toByteArray();
  }

  /** A square of RGBA pixels, laid over a grey from 0 to 255. */
  public static byte[] encodeOver(byte[] rgba, int side, int grey, int quality) throws IOException {
    byte[] rgb = new byte[3 * side * side];
    for (int i = 0; i < rgb.length; i++) {
      int alpha = rgba[i / 3 * 4 + 3] & 255;
      rgb[i] = (byte) (((rgba[i / 3 * 4 + i % 3] & 255) * alpha + grey * (255 - alpha)) / 255);
    }
    return encode(rgb, side, 3, quality);
  }
}
