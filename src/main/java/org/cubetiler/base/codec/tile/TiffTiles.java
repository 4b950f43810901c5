package org.cubetiler.base.codec.tile;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.tiff.Tags;
import org.cubetiler.base.codec.tiff.TiffWriter;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;

/** Writes tiles as TIFF, with what GDAL needs to read their values and, for QSC, their place. */
public record TiffTiles(TileEncoding encoding, CubeGrid grid, int border, Body body) {
  private static final int USER_DEFINED = 32767;

  byte[] encode(TileAddress tile, byte[] samples) {
    int side = grid.tileSize() + 2 * border;
    TiffWriter writer = writerFor(encoding, side, side);
    if (grid.method().toString().equals("qsc")) {
      georeference(writer, tile);
    }
    writer.add(samples);
    return writer.toBytes();
  }

  /** An image of any size, with the tags that describe these bands. */
  public static TiffWriter writerFor(TileEncoding encoding, int width, int height) {
    Bands bands = encoding.bands();
    TiffWriter writer = new TiffWriter(width, height, bands.type(), encoding.channels());
    writer.colour(bands.rgb(), bands.alpha() || encoding.mask());
    if (!bands.palette().isEmpty() && bands.type().bytes() <= 2) {
      int size = 1 << (8 * bands.type().bytes());
      writer.shorts(Tags.PHOTOMETRIC, 3);
      writer.shorts(
          Tags.COLOUR_MAP,
          IntStream.range(0, 3 * size)
              .map(i -> 257 * (bands.colourOf(i % size) >> (16 - i / size * 8) & 255))
              .toArray());
    }
    if (bands.nodata() != null) {
      writer.text(Tags.GDAL_NODATA, Numbers.exact(bands.nodata()));
    }
    if (bands.isScaled()) {
      writer.text(Tags.GDAL_METADATA, scaleMetadata(bands));
    }
    return writer;
  }

  private static String scaleMetadata(Bands bands) {
    StringBuilder xml = new StringBuilder("<GDALMetadata>");
    for (int band = 0; band < bands.count(); band++) {
      xml.append(
          String.format(
              Locale.ROOT,
              "<Item name=\"OFFSET\" sample=\"%1$d\" role=\"offset\">%2$s</Item>"
                  + "<Item name=\"SCALE\" sample=\"%1$d\" role=\"scale\">%3$s</Item>",
              band,
              Numbers.exact(bands.offset().get(band)),
              Numbers.exact(bands.scale().get(band))));
    }
    return xml.append("</GDALMetadata>").toString();
  }

  /** GeoTIFF has no code for QSC, so GDAL keeps it as WKT in a citation. A face spans ±radius. */
  private void georeference(TiffWriter writer, TileAddress tile) {
    double radius = body.equatorialRadius();
    TexelBox box = grid.box(tile);
    double texel = 2 * radius / grid.texelsPerSide(tile.level());
    double left = radius * grid.coordinate(tile.level(), (double) (box.column() - border));
    double top = -radius * grid.coordinate(tile.level(), (double) (box.row() - border));
    writer.doubles(Tags.PIXEL_SCALE, texel, texel, 0);
    writer.doubles(Tags.TIEPOINTS, 0, 0, 0, left, top, 0);
    // A sphere, as on an ellipsoid PROJ would convert the latitude first.
    String citation =
        "ESRI PE String = PROJCS[\"QSC_"
            + tile.face().label()
            + "\",GEOGCS[\"GCS_sphere\",DATUM[\"D_sphere\",SPHEROID[\"sphere\","
            + Numbers.exact(radius)
            + ",0]],PRIMEM[\"Reference_Meridian\",0],UNIT[\"Degree\",0.0174532925199433]],"
            + "PROJECTION[\"Quadrilateralized_Spherical_Cube\"],PARAMETER[\"latitude_of_origin\","
            + Numbers.exact(tile.face().centre().lat())
            + "],PARAMETER[\"central_meridian\","
            + Numbers.exact(tile.face().centre().lon())
            + "],PARAMETER[\"false_easting\",0],PARAMETER[\"false_northing\",0],"
            + "UNIT[\"Meter\",1]]|";
    int[][] keys = {
      {1024, 0, 1, USER_DEFINED}, // model type
      {1025, 0, 1, 1}, // pixel is area
      {3073, Tags.GEO_TEXT, citation.length(), 0}
    };
    writer.geoKeys(List.of(keys));
    writer.text(Tags.GEO_TEXT, citation);
  }
}
