package org.cubetiler.input.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.function.Consumer;
import org.cubetiler.base.cache.Lender;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.Transfers;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.format.Formats;
import org.cubetiler.input.reader.Chunk;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.NoData;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/** The pixels of one file on its regular grid. The file is opened when a chunk is not cached. */
public final class FilePixels implements OpenSource {
  private static final int MAX_FETCHES = 32;

  private final Map<ChunkCache.Key, RunnableFuture<?>> fetches = new HashMap<>();
  private final Set<ChunkCache.Key> loaded = ConcurrentHashMap.newKeySet();
  private final Storage storage;
  private final SourceFile file;
  private final Header header;
  private final NoData nodata;
  private @Nullable Opening opening;
  private @Nullable RasterReader reader;
  private volatile boolean closed;

  public FilePixels(Storage storage, SourceFile file) {
    this.storage = storage;
    this.file = file;
    this.header = file.header();
    this.nodata = new NoData(file.bands());
  }

  @Override
  public PixelGrid grid() {
    return file.grid();
  }

  @Override
  public Bands bands() {
    return file.bands();
  }

  @Override
  public boolean mayHaveData(PixelBox box) {
    PixelBox data = file.data();
    return data != null && data.intersection(box) != null;
  }

  @Override
  public boolean isRemote() {
    return !Locations.isLocal(file.location());
  }

  /** A failure is left for the read to find. Beyond the bound, chunks are left for it too. */
  @Override
  public void prefetch(PixelBox box) {
    PixelBox chunks = header.chunksUnder(file.placement().toFile(box));
    fetches.values().removeIf(Future::isDone);
    for (PixelBox chunk :
        chunks.area() <= MAX_FETCHES && mayHaveData(box) ? chunks.cut(1, 1) : List.<PixelBox>of()) {
      ChunkCache.Key key = new ChunkCache.Key(file.id(), (int) chunk.x(), (int) chunk.y());
      if (fetches.size() < MAX_FETCHES && !ChunkCache.SHARED.chunks.holds(key)) {
        fetches.computeIfAbsent(key, absent -> Transfers.start(() -> fetch(key)));
      }
    }
  }

  private void fetch(ChunkCache.Key key) {
    if (!closed) {
      use(key.column(), key.row(), unread -> {});
    }
  }

  @Override
  public void read(PixelBox box, double[][] planes, int offset, int stride) {
    read(box, planes, offset, stride, false);
  }

  @Override
  public boolean readLight(PixelBox box, double[][] planes, int stride) {
    boolean plain = bands().isByteColour() && bands().count() == 3 && bands().nodata() == null;
    if (plain) {
      read(box, planes, 0, stride, true);
    }
    return plain;
  }

  private void read(PixelBox box, double[][] planes, int offset, int stride, boolean light) {
    Placement placement = file.placement();
    PixelBox stored = placement.toFile(box);
    int firstRow = placement.flipRows() ? offset + (int) (box.height() - 1) * stride : offset;
    int rowStep = placement.flipRows() ? -stride : stride;
    PixelBox chunks = header.chunksUnder(stored);
    for (int row = (int) chunks.y(); row < chunks.endY(); row++) {
      for (int column = (int) chunks.x(); column < chunks.endX(); column++) {
        PixelBox whole = header.chunkBox(column, row);
        PixelBox part = Objects.requireNonNull(whole.intersection(stored));
        int to = (int) (firstRow + (part.y() - stored.y()) * rowStep + part.x() - stored.x());
        use(
            column,
            row,
            chunk -> copy(chunk, part.moved(-whole.x(), -whole.y()), planes, to, rowStep, light));
      }
    }
    for (int y = 0; placement.flipColumns() && y < box.height(); y++) {
      for (double[] plane : planes) {
        Samples.reverse(plane, offset + y * stride, (int) box.width());
      }
    }
  }

  private void copy(
      Chunk chunk, PixelBox part, double[][] planes, int first, int rowStep, boolean light) {
    int width = (int) part.width();
    for (int y = 0; y < part.height(); y++) {
      int row = (int) part.y() + y;
      int to = first + y * rowStep;
      if (light) {
        chunk.readLight((int) part.x(), row, planes, to, width);
        continue;
      }
      for (int band = 0; band < header.bands().count(); band++) {
        chunk.read(band, (int) part.x(), row, planes[band], to, width);
      }
      nodata.mark(planes, to, width);
    }
  }

  private void use(int column, int row, Consumer<Chunk> user) {
    ChunkCache.Key key = new ChunkCache.Key(file.id(), column, row);
    try (Lender<ChunkCache.Key, Chunk>.Loan chunk =
        ChunkCache.SHARED.chunks.borrow(key, () -> load(key))) {
      user.accept(chunk.value());
    } catch (BadInputException e) {
      throw e.in(file.location());
    } catch (IOException e) {
      throw new UncheckedIOException(file.location() + ": " + e.getMessage(), e);
    }
  }

  private Chunk load(ChunkCache.Key key) throws IOException {
    Chunk chunk = reader().read(key.column(), key.row());
    if (!loaded.add(key)) {
      ChunkCache.SHARED.growFor(chunk);
    }
    return chunk;
  }

  synchronized RasterReader reader() throws IOException {
    if (reader == null) {
      closeFile();
      opening =
          new Opening(
              storage,
              file.files().get(0),
              file.options(),
              location ->
                  file.files().stream()
                      .filter(each -> each.location().equals(location))
                      .findFirst());
      Exclusions exclusions = file.exclusions();
      RasterReader stored = Formats.open(opening);
      RasterReader opened = exclusions == null ? stored : exclusions.apply(stored, file, storage);
      if (!opened.header().equals(header)) {
        throw new BadInputException("changed while the build ran");
      }
      reader = opened;
    }
    return reader;
  }

  @Override
  public void close() throws IOException {
    closed = true;
    awaitFetches();
    closeFile();
  }

  @Override
  public void awaitFetches() throws IOException {
    for (RunnableFuture<?> fetch : fetches.values()) {
      Transfers.settle(fetch);
    }
  }

  private synchronized void closeFile() throws IOException {
    reader = null;
    if (opening != null) {
      opening.close();
      opening = null;
    }
  }
}
