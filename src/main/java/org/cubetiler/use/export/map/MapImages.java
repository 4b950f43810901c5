package org.cubetiler.use.export.map;

import java.io.IOException;
import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.PngWriter;
import org.cubetiler.base.codec.tile.Quantizer;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.codec.tile.TileImages;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.pyramid.colour.ScreenColours;
import org.cubetiler.pyramid.query.MapSampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Precision;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.ImageOptions;
import org.cubetiler.use.export.request.Terrain;

/** What the images of a web map hold, and how each is made. */
record MapImages(ExportRequest request, TileFormat format, Precision precision, int quality)
    implements Serializable {
  private static final int SIDE = MercatorTiling.SIDE;

  /** Makes the file of each tile. It serves one thread. */
  interface Painter {
    byte[] paint(MapTile tile) throws IOException;
  }

  /** Settles the defaults, and refuses what the format cannot hold. */
  static MapImages of(ExportRequest request) {
    TileEncoding own = request.encoding();
    ImageOptions asked = request.options().images();
    boolean heights = Terrain.objection(request.manifest()).isEmpty();
    TileFormat format = asked.format();
    if (format == null && heights) {
      format = own.format().isWebp() ? TileFormat.TERRARIUM_WEBP : TileFormat.TERRARIUM;
    } else if (format == null) {
      format = own.format().isLossy() ? own.format() : TileFormat.PNG;
    }

    TileImages.requireSupport(format);
    int quality =
        asked.quality() == null && format == own.format()
            ? request.settings().quality()
            : format.quality(asked.quality());
    if (!format.isTerrain()) {
      request.require(
          ScreenColours.arePicture(own.bands()) || heights,
          "needs heights or colour, not " + Terrain.objection(request.manifest()).orElse(""));
      request.require(
          asked.precision() == null,
          "takes a --precision only for heights, not for " + format + " images");
      request.require(
          format != TileFormat.JPEG || !(own.marksGaps() || own.bands().alpha()),
          "cannot put gaps or alpha in a JPEG; use --format webp or png");
      return new MapImages(request, format, Precision.NONE, quality);
    }
    Terrain.requireHeights(request);
    boolean sized = !request.body().equals(Body.UNKNOWN);
    Precision precision =
        Objects.requireNonNullElse(asked.precision(), sized ? Precision.AUTO : Precision.NONE);
    if (precision.auto()) {
      Terrain.requireBody(request);
    }
    MapImages images = new MapImages(request, format, precision, quality);
    DoubleSummaryStatistics range = Terrain.range(request.manifest());
    images.quantizer(0).check(0, range.getMin());
    images.quantizer(0).check(0, range.getMax());
    return images;
  }

  /** What the images take from the statistics of the pyramid. */
  String identity() {
    return format.isTerrain() ? "" : new ScreenColours(request.manifest()).identity();
  }

  private TileEncoding terrain() {
    return new TileEncoding(format, Bands.of(DataType.FLOAT32, 1), false);
  }

  private Quantizer quantizer(double step) {
    return new Quantizer(terrain().bands(), terrain(), step);
  }

  Painter painter(TileReader tiles) {
    MapSampler sampler = new MapSampler(tiles, request.levelOrFinest());
    ScreenColours colours = new ScreenColours(request.manifest());
    double[][] planes = new double[request.encoding().bands().count()][SIDE * SIDE];
    return tile -> {
      MapTile first = new MapTile(tile.zoom(), 0, 0);
      sampler.paint(
          x -> MercatorTiling.lon(first, x / SIDE),
          y -> MercatorTiling.lat(first, y / SIDE),
          new PixelBox((long) tile.x() * SIDE, (long) tile.y() * SIDE, SIDE, SIDE),
          planes);
      return format.isTerrain()
          ? heights(planes, Math.scalb(360.0 / SIDE, -tile.zoom()))
          : picture(colours.toRgba(planes));
    };
  }

  /** A gap is at 0 m and opaque, as a browser would blacken a clear pixel, which reads as a pit. */
  private byte[] heights(double[][] planes, double pixelDegrees) throws IOException {
    double heightPerUnit = request.manifest().vertical().heightPerUnit();
    double step =
        precision.stepFor(Math.toRadians(pixelDegrees) * request.body().equatorialRadius());
    Quantizer quantizer = quantizer(step);
    // Magnified heights may overshoot the range that was checked.
    double lowest = quantizer.lowest(0);
    double highest = quantizer.highest(0);
    double[] heights = planes[0];
    for (int i = 0; i < heights.length; i++) {
      double metres = Double.isFinite(heights[i]) ? heights[i] * heightPerUnit : 0;
      heights[i] = metres < lowest ? lowest : metres > highest ? highest : metres;
    }
    byte[] codes = quantizer.pack(planes, SIDE);
    return format.isWebp()
        ? TileImages.encode(terrain(), quality, codes, SIDE)
        : PngWriter.encodeMapTerrain(codes, SIDE);
  }

  private byte[] picture(byte[] rgba) throws IOException {
    boolean opaque =
        format == TileFormat.JPEG
            || IntStream.range(0, SIDE * SIDE).allMatch(i -> rgba[4 * i + 3] == -1);
    byte[] samples = rgba;
    if (opaque) {
      samples = new byte[3 * SIDE * SIDE];
      for (int i = 0; i < SIDE * SIDE; i++) {
        System.arraycopy(rgba, 4 * i, samples, 3 * i, 3);
      }
    }
    return TileImages.encode(
        new TileEncoding(format, Bands.of(DataType.UINT8, 3), !opaque), quality, samples, SIDE);
  }
}
