package org.cubetiler.base.codec;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.plugins.jpeg.JPEGImageWriteParam;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Writes grey or RGB tiles with the JDK's JPEG encoder. */
public final class JpegWriter {

  private JpegWriter() {}

  public static byte[] encode(byte[] samples, int side, int channels, int quality)
      throws IOException {
    ColorModel colours =
        new ComponentColorModel(
            ColorSpace.getInstance(channels == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
            false,
            false,
            Transparency.OPAQUE,
            DataBuffer.TYPE_BYTE);
    BufferedImage image =
        new BufferedImage(
            colours,
            Raster.createWritableRaster(
                colours.createCompatibleSampleModel(side, side),
                new DataBufferByte(samples, samples.length),
                null),
            false,
            null);
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ByteArrayOutputStream file = new ByteArrayOutputStream(samples.length / 4);
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
      JPEGImageWriteParam settings = new JPEGImageWriteParam(null);
      settings.setOptimizeHuffmanTables(true);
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
