package org.cubetiler.input.format;

import java.io.IOException;
import java.util.Optional;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.format.geotiff.GeoTiffReader;
import org.cubetiler.input.format.ingested.TiledCopy;
import org.cubetiler.input.reader.Chunk;
import org.cubetiler.input.reader.ChunkBuffer;
import org.cubetiler.input.reader.DerivedReader;
import org.cubetiler.input.reader.GdalXml;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/** GDAL's .msk beside a raster of any format: a TIFF that is 0 where a pixel is missing. */
final class MaskFile {
  private final Header header;
  private final RasterReader mask;
  private final boolean upsideDown;

  /** The rows that were read last, as a raster that is streamed asks for one at a time. */
  private @Nullable Chunk rows;

  private PixelBox held = new PixelBox(0, 0, 0, 0);

  private MaskFile(Header header, RasterReader mask, boolean upsideDown) {
    this.header = header;
    this.mask = mask;
    this.upsideDown = upsideDown;
  }

  /** A TIFF's reader finds its own mask, which suits its overviews. */
  static RasterReader apply(Opening opening, RasterReader reader) throws IOException {
    Header header = reader.header();
    boolean mayHaveOne = !(reader instanceof GeoTiffReader || reader instanceof TiledCopy);
    Optional<FileInfo> file =
        mayHaveOne ? opening.optionalSibling(opening.named().name() + ".msk") : Optional.empty();
    if (file.isEmpty() && mayHaveOne && opening.files().size() > 1) {
      file =
          opening.optionalSibling(opening.files().get(opening.files().size() - 1).name() + ".msk");
    }
    if (file.isEmpty()) {
      return reader;
    }
    RasterReader mask = GeoTiffReader.open(opening.of(file.get()));
    if (mask == null
        || !mask.header().box().equals(header.box())
        || mask.header().bands().count() > 1
        || mask.header().sequential()) {
      throw new BadInputException(
              "is no TIFF of one band and of its raster's size, in tiles or small strips")
          .in(file.get().location());
    }
    mask.check();
    Header unmasked = header.with(header.bands(), false);
    return new DerivedReader(
        reader,
        header.bands(),
        true,
        new MaskFile(unmasked, mask, GdalXml.turnsNorthUp(reader))::apply);
  }

  private synchronized Chunk apply(Chunk chunk, PixelBox box) throws IOException {
    PixelBox wanted = upsideDown ? box.moved(0, header.height() - box.endY() - box.y()) : box;
    if (rows == null || !wanted.equals(held.intersection(wanted))) {
      long height = mask.header().chunkHeight();
      held =
          new PixelBox(
              wanted.x(),
              wanted.y(),
              wanted.width(),
              Math.min(header.height(), (wanted.endY() + height - 1) / height * height)
                  - wanted.y());
      rows = DerivedReader.read(mask, held);
    }
    int width = (int) box.width();
    byte[] valid = new byte[(int) box.area()];
    double[] own = new double[width];
    double[] marks = new double[width];
    for (int y = 0; y < box.height(); y++) {
      chunk.read(0, 0, y, own, 0, width);
      rows.read(
          0,
          (int) (wanted.x() - held.x()),
          (int) (wanted.y() - held.y() + (upsideDown ? box.height() - 1 - y : y)),
          marks,
          0,
          width);
      for (int x = 0; x < width; x++) {
        valid[y * width + x] =
            (byte)
                (marks[x] == 0 || (!header.bands().type().isFloat() && Double.isNaN(own[x]))
                    ? 0
                    : 1);
      }
    }
    ChunkBuffer exact = new ChunkBuffer(header, box);
    exact.put(chunk, box);
    return exact.toChunk().masked(valid, width);
  }
}
