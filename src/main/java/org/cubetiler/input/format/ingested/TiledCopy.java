package org.cubetiler.input.format.ingested;

import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.cubetiler.base.codec.tiff.TiffDirectory;
import org.cubetiler.base.codec.tiff.TiffImage;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Chunk;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/**
 * A raster that has been cut into tiles: a folder with {@code raster.json}, and a tiled TIFF for
 * each row of tiles, which holds the source's own samples in its own order.
 */
public final class TiledCopy implements RasterReader {
  static final String DESCRIPTION = "raster.json";
  private static final String MARK = "cubetilerRaster";

  /**
   * A projected or uneven raster has version 2, which the first release must refuse. Any other has
   * version 1.
   */
  private static final int VERSION = 2;

  /** The content of {@code raster.json}. The data box is in stored pixels. */
  record Layout(
      int cubetilerRaster,
      Header header,
      Georeference georeference,
      Vertical vertical,
      PixelBox window,
      @Nullable PixelBox data) {}

  private final Opening opening;
  private final Layout layout;
  private final Map<String, TiffImage> parts = new HashMap<>();

  private TiledCopy(Opening opening, Layout layout) {
    this.opening = opening;
    this.layout = layout;
    opening.declare(layout.vertical);
  }

  public static @Nullable RasterReader open(Opening opening) throws IOException {
    return IngestedJson.startsWith(opening.headText(), MARK)
        ? new TiledCopy(opening, IngestedJson.readRaster(opening, MARK, VERSION))
        : null;
  }

  public static String partName(String kind, int row) {
    return String.format(Locale.ROOT, "%s-%06d.tif", kind, row);
  }

  /** Writes {@code raster.json}, and returns its location. The data box is in stored pixels. */
  public static String describe(
      Storage storage,
      String folder,
      Header header,
      Georeference where,
      Vertical vertical,
      PixelBox window,
      @Nullable PixelBox data)
      throws IOException {
    String location = Locations.child(folder, DESCRIPTION);
    storage.write(
        location,
        IngestedJson.toBytes(
            MARK,
            new Layout(
                where.projection() == null && where.rows().isEmpty() ? 1 : VERSION,
                header,
                where,
                vertical,
                window,
                data)));
    return location;
  }

  @Override
  public Header header() {
    return layout.header;
  }

  @Override
  public Georeference georeference() {
    return layout.georeference;
  }

  @Override
  public PixelBox window() {
    return layout.window;
  }

  @Override
  public @Nullable PixelBox check() {
    return layout.data;
  }

  @Override
  public Chunk read(int column, int row) throws IOException {
    Header header = layout.header;
    Chunk chunk =
        Chunk.of(
            header.bands(),
            tile("part", column, row, header.bands().pixelBytes()),
            header.chunkWidth());
    return header.masked()
        ? chunk.masked(tile("mask", column, row, 1), header.chunkWidth())
        : chunk;
  }

  private byte[] tile(String kind, int column, int row, int pixelBytes) throws IOException {
    String location = Locations.beside(opening.location(), partName(kind, row));
    try {
      TiffImage part = part(location);
      Header header = layout.header;
      byte[] samples =
          part.width() == header.width() && part.chunkWidth() == header.chunkWidth()
              ? part.readTile(column, 0, 0)
              : null;
      if (samples == null
          || samples.length != header.chunkWidth() * header.chunkHeight() * pixelBytes) {
        throw new BadInputException("is not the part that " + DESCRIPTION + " describes");
      }
      return samples;
    } catch (BadInputException e) {
      throw e.in(location);
    }
  }

  private synchronized TiffImage part(String location) throws IOException {
    TiffImage part = parts.get(location);
    if (part == null) {
      part = new TiffImage(TiffDirectory.first(opening.open(opening.storage().file(location))));
      parts.put(location, part);
    }
    return part;
  }
}
