package org.cubetiler.input.ingest;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.codec.tiff.TiffWriter;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.ingested.TiledCopy;
import org.cubetiler.input.reader.Chunk;
import org.cubetiler.input.reader.ChunkBuffer;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.RasterReader;

/** Cuts a file into the parts of its {@link TiledCopy}, holding one row of tiles at a time. */
public final class PartWriter {
  private static final int TILE_WIDTH = 512;
  private static final int MAX_PART_BYTES = 64 << 20;

  /** A reader takes whole windows, which reach beyond the pixels that it needs. */
  private static final int SPARE_ROWS = 512;

  private final Storage storage;
  private final SourceFile file;
  private final String folder;
  private final Header copy;
  private int row;
  private ChunkBuffer buffer;

  private PartWriter(Storage storage, SourceFile file, String folder, int row) {
    this.storage = storage;
    this.file = file;
    this.folder = folder;
    this.copy = headerFor(file);
    this.row = row;
    this.buffer = new ChunkBuffer(copy, partBox());
  }

  /** Into how many pieces of work the file can be cut: one, if it must be decoded in order. */
  public static int pieces(SourceFile file) {
    Header copy = headerFor(file);
    return file.header().sequential() ? 1 : (int) copy.chunksUnder(copy.box()).height();
  }

  /** The pieces of work that a reader of some pixels of the file's grid needs. */
  public static IntStream piecesUnder(SourceFile file, List<PixelBox> wanted) {
    int rows = headerFor(file).chunkHeight();
    List<PixelBox> stored = wanted.stream().map(file.placement()::toFile).toList();
    boolean all = file.header().sequential() || wanted.contains(file.grid().box());
    return IntStream.range(0, pieces(file))
        .filter(
            piece ->
                all
                    || stored.stream()
                        .anyMatch(
                            box ->
                                box.y() - SPARE_ROWS < (piece + 1L) * rows
                                    && (long) piece * rows < box.endY() + SPARE_ROWS));
  }

  /** The locations of the files that a piece of work writes. */
  public static Stream<String> filesOf(SourceFile file, String folder, int piece) {
    Header copy = headerFor(file);
    return (file.header().sequential()
            ? IntStream.range(0, (int) copy.chunksUnder(copy.box()).height())
            : IntStream.of(piece))
        .boxed()
        .flatMap(
            row ->
                (copy.masked() ? Stream.of("part", "mask") : Stream.of("part"))
                    .map(kind -> Locations.child(folder, TiledCopy.partName(kind, row))));
  }

  public static void write(Storage storage, SourceFile file, String folder, int piece)
      throws IOException {
    PartWriter writer = new PartWriter(storage, file, folder, piece);
    file.read(
        storage,
        file.header().sequential() ? reader -> reader.stream(writer::addRows) : writer::copyPart);
  }

  /** Finishes a copy whose parts are written, and returns the location that names it. */
  public static String describe(Storage storage, SourceFile file, String folder)
      throws IOException {
    PixelBox data = file.data();
    return TiledCopy.describe(
        storage,
        folder,
        headerFor(file),
        file.georeference(),
        file.vertical(),
        file.placement().window(),
        data == null ? null : file.placement().toFile(data));
  }

  /** The header of a file's copy: tiles as high as a part's bound on memory allows. */
  private static Header headerFor(SourceFile file) {
    Header own = file.header();
    double rows = MAX_PART_BYTES / ((double) own.width() * own.bands().pixelBytes());
    if (rows < 4) {
      throw new BadInputException(
              "has rows above the limit of 16 MiB for a file that must be cut into tiles")
          .in(file.location());
    }
    int tileHeight = Math.max(16, Integer.highestOneBit((int) Math.min(TILE_WIDTH, rows)));
    return new Header(
        own.format(),
        own.width(),
        own.height(),
        file.bands(),
        own.masked(),
        TILE_WIDTH,
        tileHeight,
        false);
  }

  private PixelBox partBox() {
    PixelBox first = copy.chunkBox(0, row);
    return new PixelBox(0, first.y(), copy.width(), first.height());
  }

  private void copyPart(RasterReader reader) throws IOException {
    for (PixelBox chunk : file.header().chunksUnder(partBox()).cut(1, 1)) {
      buffer.put(
          reader.read((int) chunk.x(), (int) chunk.y()),
          file.header().chunkBox((int) chunk.x(), (int) chunk.y()));
    }
    flush();
  }

  private void addRows(Chunk rows, PixelBox box) throws IOException {
    buffer.put(rows, box);
    while (box.endY() >= partBox().endY()) {
      flush();
      if (partBox().endY() == copy.height()) {
        return;
      }
      row++;
      buffer = new ChunkBuffer(copy, partBox());
      buffer.put(rows, box);
    }
  }

  private void flush() throws IOException {
    PixelBox part = partBox();
    TiffWriter samples = tiledWriter(copy.bands().type(), copy.bands().count());
    TiffWriter mask = tiledWriter(DataType.UINT8, 1);
    Chunk whole = buffer.toChunk();
    for (long x = 0; x < copy.width(); x += copy.chunkWidth()) {
      ChunkBuffer tile =
          new ChunkBuffer(copy, new PixelBox(x, part.y(), copy.chunkWidth(), copy.chunkHeight()));
      tile.put(whole, part);
      samples.add(tile.samples());
      if (copy.masked()) {
        mask.add(tile.mask());
      }
    }
    storage.write(Locations.child(folder, TiledCopy.partName("part", row)), samples.toBytes());
    if (copy.masked()) {
      storage.write(Locations.child(folder, TiledCopy.partName("mask", row)), mask.toBytes());
    }
  }

  private TiffWriter tiledWriter(DataType type, int samples) {
    TiffWriter writer = new TiffWriter(copy.width(), (int) partBox().height(), type, samples);
    writer.tiled(copy.chunkWidth(), copy.chunkHeight());
    return writer;
  }
}
