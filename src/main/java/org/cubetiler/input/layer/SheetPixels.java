package org.cubetiler.input.layer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.file.SourceFile;

/**
 * A sheet's files as one raster. Each paints its valid pixels over those of the files before it.
 */
final class SheetPixels implements OpenSource {
  private static final int MAX_OPEN_FILES = 32;

  private final Storage storage;
  private final Sheet sheet;
  private final PixelGrid grid;
  private final Bands bands;
  private final RecentlyUsed<UUID, OpenSource> open =
      new RecentlyUsed<>(
          file -> 1.0 / MAX_OPEN_FILES,
          file -> {
            try (file) {
              file.awaitFetches();
            }
          });

  SheetPixels(Storage storage, Sheet sheet, PixelGrid grid, Bands bands) {
    this.storage = storage;
    this.sheet = sheet;
    this.grid = grid;
    this.bands = bands;
  }

  @Override
  public PixelGrid grid() {
    return grid;
  }

  @Override
  public Bands bands() {
    return bands;
  }

  @Override
  public boolean mayHaveData(PixelBox box) {
    return sheet.touches(grid, box);
  }

  @Override
  public boolean isRemote() {
    return !Locations.isLocal(sheet.first().location());
  }

  @Override
  public void prefetch(PixelBox box) {
    sheet.partsOf(grid, box).forEach(part -> pixelsOf(part.file()).prefetch(part.own()));
  }

  @Override
  public void read(PixelBox box, double[][] planes, int offset, int stride) {
    List<Sheet.Part> parts = sheet.partsOf(grid, box);
    boolean covered = !parts.isEmpty() && parts.get(0).target().equals(box);
    for (int band = 0; !covered && band < bands.count(); band++) {
      for (int y = 0; y < box.height(); y++) {
        Arrays.fill(
            planes[band], offset + y * stride, offset + y * stride + (int) box.width(), Double.NaN);
      }
    }
    List<PixelBox> painted = new ArrayList<>();
    for (Sheet.Part part : parts) {
      int start =
          (int) (offset + (part.target().y() - box.y()) * stride + part.target().x() - box.x());
      if (painted.stream().allMatch(earlier -> earlier.intersection(part.target()) == null)) {
        read(part, planes, start, stride);
      } else {
        paintOver(part, planes, start, stride);
      }
      painted.add(part.target());
    }
  }

  @Override
  public boolean readLight(PixelBox box, double[][] planes, int stride) {
    List<Sheet.Part> parts =
        bands.isByteColour() && bands.count() == 3 && !bands.isScaled()
            ? sheet.partsOf(grid, box)
            : List.of();
    return parts.size() == 1
        && parts.get(0).target().equals(box)
        && !parts.get(0).file().bands().isScaled()
        && pixelsOf(parts.get(0).file()).readLight(parts.get(0).own(), planes, stride);
  }

  private void read(Sheet.Part part, double[][] planes, int start, int stride) {
    pixelsOf(part.file()).read(part.own(), planes, start, stride);
    Conversion conversion = new Conversion(part.file().bands(), bands);
    for (int y = 0; y < part.own().height(); y++) {
      conversion.apply(planes, start + y * stride, (int) part.own().width());
    }
  }

  private void paintOver(Sheet.Part part, double[][] planes, int start, int stride) {
    int width = (int) part.own().width();
    double[][] top = new double[bands.count()][(int) part.own().area()];
    read(part, top, 0, width);
    Overlay overlay = new Overlay(bands);
    for (int y = 0; y < part.own().height(); y++) {
      for (int x = 0; x < width; x++) {
        overlay.lay(top, y * width + x, planes, start + y * stride + x);
      }
    }
  }

  private OpenSource pixelsOf(SourceFile file) {
    return open.get(file.id(), () -> file.open(storage));
  }

  @Override
  public void close() throws IOException {
    for (OpenSource pixels : open.values()) {
      pixels.close();
    }
  }
}
