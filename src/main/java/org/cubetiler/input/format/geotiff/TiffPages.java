package org.cubetiler.input.format.geotiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cubetiler.base.codec.tiff.Tags;
import org.cubetiler.base.codec.tiff.TiffDirectory;
import org.cubetiler.base.codec.tiff.TiffImage;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.reader.Locating;
import org.cubetiler.input.reader.Opening;
import org.jspecify.annotations.Nullable;

/** The images in a TIFF file: the first, and the overviews and masks that belong to it. */
final class TiffPages {
  private static final int OVERVIEW = 1;
  private static final int MASK = 4;
  private static final int MAX_PAGES = 64;

  private final Opening opening;
  private final List<TiffDirectory> pages = new ArrayList<>();

  TiffPages(Opening opening) throws IOException {
    this.opening = opening;
    TiffDirectory page = TiffDirectory.first(opening.file());
    if (page.integer(Tags.ORIENTATION, 1) != 1) {
      throw new BadInputException(
          "has a TIFF orientation other than top left, which programs read in different ways");
    }
    do {
      pages.add(page);
      page = page.next();
    } while (page != null && pages.size() < MAX_PAGES && kindOf(page) != 0);
    if (page != null && kindOf(page) == 0) {
      opening.note("holds several images, of which the first is read");
    }
  }

  private static long kindOf(TiffDirectory page) throws IOException {
    return page.integer(Tags.SUBFILE_TYPE, 0) & (OVERVIEW | MASK);
  }

  TiffDirectory first() {
    return pages.get(0);
  }

  /** The first image; on request, the smallest overview that is still fine enough. */
  TiffImage image() throws IOException {
    TiffImage full = new TiffImage(first());
    Double needed = opening.options().overviewResolution();
    if (needed == null) {
      return full;
    }
    Georeference where =
        Locating.locate(
            opening, () -> GeoTiffPlacement.read(first(), opening), full.width(), full.height());
    double step =
        where.projection() == null
            ? Math.abs(where.transform().xPerColumn())
            : Placement.of(where, new PixelBox(0, 0, full.width(), full.height()), note -> {})
                .grid()
                .widestStep();
    double leastWidth = needed * step * full.width() / 360 * (1 - 1e-9);
    TiffImage best = full;
    for (TiffDirectory page : pages) {
      long width = page.integer(Tags.WIDTH, 0);
      if (kindOf(page) == OVERVIEW && width >= leastWidth && width < best.width()) {
        best = new TiffImage(page);
      }
    }
    if (best.width() < full.width()) {
      opening.note(
          "its overview at 1/"
              + Math.round((double) full.width() / best.width())
              + " of its size is read");
    }
    return best;
  }

  @Nullable Georeference georeferenceOf(TiffImage image) throws IOException {
    Georeference full = GeoTiffPlacement.read(first(), opening);
    return full == null
        ? null
        : full.scaled(
            (double) first().integer(Tags.WIDTH, 0) / image.width(),
            (double) first().integer(Tags.HEIGHT, 0) / image.height());
  }

  /** GDAL keeps a mask as another image of the file, or in a .msk beside it. */
  @Nullable TiffImage maskOf(TiffImage image) throws IOException {
    TiffDirectory found = null;
    for (TiffDirectory page : pages) {
      if ((kindOf(page) & MASK) != 0
          && (found == null || page.integer(Tags.WIDTH, 0) == image.width())) {
        found = page;
      }
    }
    Optional<FileInfo> beside =
        found == null ? opening.optionalSibling(opening.named().name() + ".msk") : Optional.empty();
    if (beside.isPresent()) {
      found = TiffDirectory.first(opening.open(beside.get()));
    }
    if (found == null) {
      return null;
    }
    TiffImage mask = new TiffImage(found);
    boolean fits =
        List.of(mask.width(), mask.height(), mask.chunkWidth(), mask.isTiled())
                .equals(List.of(image.width(), image.height(), image.chunkWidth(), image.isTiled()))
            && (!mask.isTiled() || mask.chunkHeight() == image.chunkHeight());
    if (!fits || mask.samples() != 1 || mask.type() != DataType.UINT8) {
      throw new BadInputException(
          "has a mask with another size, tiling or more bands than one; rewrite it with"
              + " gdal_translate -of COG");
    }
    return mask;
  }
}
