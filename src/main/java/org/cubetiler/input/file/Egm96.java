package org.cubetiler.input.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.Objects;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.codec.tiff.TiffDirectory;
import org.cubetiler.base.codec.tiff.TiffImage;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;

/** The geoid EGM96 at 15 arc-minutes, in centimetres, from the jar. It is decoded once. */
public final class Egm96 implements OpenSource {
  private static final Grid GRID = new Grid(1440, 721, -180.125, 90.125, 0.25, 0.25);
  private static final short[] CENTIMETRES = decode();

  private static short[] decode() {
    try (InputStream in = Objects.requireNonNull(Egm96.class.getResourceAsStream("egm96.tif"))) {
      TiffImage image = new TiffImage(TiffDirectory.first(ByteSource.of(in.readAllBytes())));
      short[] all = new short[GRID.width() * GRID.height()];
      for (PixelBox tile : GRID.box().cut(image.chunkWidth(), image.chunkHeight())) {
        byte[] bytes =
            Objects.requireNonNull(
                image.readTile(
                    (int) tile.x() / image.chunkWidth(), (int) tile.y() / image.chunkHeight(), 0));
        ShortBuffer samples = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
        for (int y = 0; y < tile.height(); y++) {
          samples.get(
              y * image.chunkWidth(),
              all,
              (int) ((tile.y() + y) * GRID.width() + tile.x()),
              (int) tile.width());
        }
      }
      return all;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public PixelGrid grid() {
    return GRID;
  }

  @Override
  public Bands bands() {
    return Bands.of(DataType.INT16, 1).withScale(0.01, 0);
  }

  @Override
  public boolean mayHaveData(PixelBox box) {
    return true;
  }

  @Override
  public void read(PixelBox box, double[][] planes, int offset, int stride) {
    for (int y = 0; y < box.height(); y++) {
      for (int x = 0; x < box.width(); x++) {
        planes[0][offset + y * stride + x] =
            CENTIMETRES[(int) ((box.y() + y) * GRID.width() + box.x() + x)];
      }
    }
  }

  @Override
  public void close() {}
}
