package org.cubetiler.input.format.vrt;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.BandMap;
import org.cubetiler.input.reader.GdalXml;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.NoData;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.ReadOptions;

/**
 * What a VRT says about one of its files.
 *
 * @param vrts those that lead to it, from the outermost on
 * @param window the file's pixels that the VRT uses, which the georeference is of
 * @param picks how the VRT's bands come from the file's
 * @param bands the VRT's own
 */
public record VrtMember(
    VrtSource source,
    List<String> vrts,
    PixelBox window,
    Georeference georeference,
    BandMap picks,
    Bands bands,
    Vertical vertical,
    List<String> notes)
    implements Serializable {

  public String vrt() {
    return vrts.get(vrts.size() - 1);
  }

  public ReadOptions options(ReadOptions given) {
    return given.placed(source.variable(), picks);
  }

  /** This member with its window cut to the file, and counted in the file's own row order. */
  public VrtMember fittedTo(RasterReader reader) throws IOException {
    Header header = reader.header();
    PixelBox inside = window.intersection(header.box());
    if (inside == null) {
      throw new BadInputException("has no pixel in the SrcRect that the VRT gives it");
    }
    Georeference where =
        georeference.from((double) (inside.x() - window.x()), (double) (inside.y() - window.y()));
    if (GdalXml.turnsNorthUp(reader)) {
      inside = inside.moved(0, header.height() - inside.endY() - inside.y());
      where = where.upsideDown((int) inside.height());
    }
    return new VrtMember(source, vrts, inside, where, picks, bands, vertical, notes);
  }

  /**
   * As in GDAL, the VRT's scale and no-data value hold, also where it has none. A palette that it
   * leaves out is kept.
   *
   * @param picked the bands that were picked of the file
   * @param asStored whether those are the file's own, whose missing values are still to be marked
   */
  public Bands apply(Bands picked, boolean asStored) {
    List<Double> missing = picks.picks().get(0).missing();
    Double nodata =
        !asStored
            ? picked.nodata()
            : missing.isEmpty() ? null : NoData.asSample(missing.get(0), picked.type());
    Bands scaled =
        picked
            .withScale(bands.scale(), bands.offset())
            .withNodata(nodata)
            .withColour(picked.rgb() || bands.rgb(), picked.alpha() || bands.alpha());
    return bands.palette().isEmpty()
        ? scaled.withDeepSrgb(picked.rgb() ? picked.deepSrgb() : !bands.isScaled())
        : scaled.withPalette(bands.palette());
  }
}
