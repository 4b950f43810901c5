package org.cubetiler.use.export.raster;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cubetiler.base.codec.tiff.Tags;
import org.cubetiler.base.codec.tiff.TiffWriter;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.pyramid.query.Resampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.job.Focus;
import org.cubetiler.use.export.job.WholeExport;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * The sphere, or a region of it, as a tiled GeoTIFF: each pixel's centre goes through the forward
 * transform.
 */
public final class EquirectExport implements WholeExport, Picture {
  private static final long serialVersionUID = 1;

  /** By default, no level is read that has more than this many texels along a pixel. */
  private static final int MAX_OVERSAMPLING = 4;

  /** A pyramid that covers less than this share of the sphere gets a hint at --bounds. */
  private static final double MOSTLY_EMPTY = 0.1;

  private static final int USER_DEFINED = 32767;

  private final ExportRequest request;
  private final int level;
  private final Grid grid;

  public EquirectExport(ExportRequest request) {
    this.request = request;
    CubeGrid cube = request.grid();
    LonLatBox region = request.region();
    double share = Math.min(360, region.width()) / 360;
    long width =
        request.width() == null
            ? Math.max(2, (long) Math.ceil(4 * request.side() * share - 1e-6))
            : request.width();
    double aroundEquator = width / share;
    long height = Math.max(1, (long) Math.ceil(aroundEquator * region.height() / 360 - 1e-6));
    request.require(
        width >= 2 && Math.max(width, height) <= PictureFile.MAX_TIFF_SIDE,
        height > width
            ? "would be over " + PictureFile.MAX_TIFF_SIDE + " pixels high; give a smaller --width"
            : "needs a --width from 2 to "
                + PictureFile.MAX_TIFF_SIDE
                + ", not "
                + width
                + (request.width() == null ? "; for a region give --bounds" : ""));
    int chosen = request.levelOrFinest();
    while (request.level() == null
        && chosen < request.settings().maxLevel()
        && 4 * cube.texelsPerSide(chosen) < aroundEquator
        && request.options().bounds == null) {
      chosen++;
    }
    while (request.level() == null
        && chosen > 0
        && 4 * cube.texelsPerSide(chosen) > MAX_OVERSAMPLING * aroundEquator) {
      chosen--;
    }
    this.level = chosen;
    this.grid =
        new Grid(
            (int) width,
            (int) height,
            region.west(),
            region.north(),
            360 * share / width,
            region.height() / height);
  }

  @Override
  public double texels() {
    return Math.max(
        grid.box().area(),
        6
            * Math.pow((double) request.grid().texelsPerSide(level), 2)
            * request.region().width()
            * request.region().height()
            / (360 * 180));
  }

  @Override
  public long width() {
    return grid.width();
  }

  @Override
  public long height() {
    return grid.height();
  }

  @Override
  public Painter painter(TileReader tiles) {
    Resampler resampler = new Resampler(tiles, level, Math.rint(360 / grid.lonStep()) / 4);
    CubeGrid cube = request.grid();
    return (left, top, side, planes) -> {
      PixelBox square = new PixelBox(left, top, side, side);
      resampler.paint(
          (x, y) -> cube.pointOf(new LonLat(grid.lon(x), grid.lat(y))),
          Objects.requireNonNull(square.intersection(grid.box())),
          square,
          planes);
    };
  }

  @Override
  public void writeFiles(Workers workers) throws IOException {
    TileEncoding own = request.encoding();
    new PictureFile(
            request.pyramid(),
            this,
            TileEncoding.choose(own.bands(), TileFormat.TIFF, null, own.marksGaps()))
        .writeTiff(request.output(), workers, this::georeference);
  }

  @Override
  public List<String> paths() {
    return List.of(Locations.name(request.output()));
  }

  @Override
  public List<String> warnings() throws IOException {
    List<String> warnings = new ArrayList<>(FineLayers.warnings(request));
    double covered = request.manifest().levels().get(0).statistics().covered() / (4 * Math.PI);
    if (covered < MOSTLY_EMPTY && request.options().bounds == null && request.width() == null) {
      warnings.add(
          "it is of the whole sphere, "
              + width()
              + " pixels wide, but the data covers only "
              + Numbers.rounded(100 * covered, 1)
              + "% of that; for the data alone give --bounds="
              + Focus.of(request, (node, ofLevel) -> true).box().edges());
    }
    return warnings;
  }

  @Override
  public String describe() {
    return "a GeoTIFF of " + width() + " × " + height() + " pixels, from level " + level;
  }

  private void georeference(TiffWriter writer) {
    writer.doubles(Tags.PIXEL_SCALE, grid.lonStep(), grid.latStep(), 0);
    writer.doubles(Tags.TIEPOINTS, 0, 0, 0, grid.west(), grid.north(), 0);
    Body body = request.body();
    boolean geodetic = request.settings().figure().latitude() == Latitude.GEODETIC;
    boolean wgs84 =
        geodetic
            && body.equatorialRadius() == Body.EARTH.equatorialRadius()
            && Math.abs(body.polarRadius() - Body.EARTH.polarRadius()) < 1e-5;
    List<int[]> keys = new ArrayList<>();
    keys.add(new int[] {1024, 0, 1, 2}); // geographic
    keys.add(new int[] {1025, 0, 1, 1}); // pixel is area
    if (!body.equals(Body.UNKNOWN)) {
      keys.add(new int[] {2048, 0, 1, wgs84 ? 4326 : USER_DEFINED});
    }
    if (!body.equals(Body.UNKNOWN) && !wgs84) {
      // GDAL takes the names from this citation, in which a bar ends each.
      String name = body.name().replaceAll("[^A-Za-z0-9 _-]", "_");
      String citation =
          "GCS Name = "
              + name
              + "|Datum = "
              + name
              + "|Ellipsoid = "
              + name
              + "|Primem = Reference_Meridian||";
      keys.add(new int[] {2049, Tags.GEO_TEXT, citation.length(), 0});
      writer.text(Tags.GEO_TEXT, citation);
      keys.add(new int[] {2050, 0, 1, USER_DEFINED}); // datum
      keys.add(new int[] {2054, 0, 1, 9102}); // degrees
      keys.add(new int[] {2056, 0, 1, USER_DEFINED}); // ellipsoid, and then its axes
      keys.add(new int[] {2057, Tags.GEO_DOUBLES, 1, 0});
      keys.add(new int[] {2058, Tags.GEO_DOUBLES, 1, 1});
      // GeoTIFF's latitude is geodetic, which is planetocentric only on a sphere.
      writer.doubles(
          Tags.GEO_DOUBLES,
          body.equatorialRadius(),
          geodetic ? body.polarRadius() : body.equatorialRadius());
    }
    writer.geoKeys(keys);
  }
}
