package org.cubetiler.input.format.planetary;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Map;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.format.geotiff.GeoTiffReader;
import org.cubetiler.input.format.raw.RawGrid;
import org.cubetiler.input.format.raw.RawRows;
import org.cubetiler.input.reader.Fields;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.PlainReader;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.Systems;
import org.jspecify.annotations.Nullable;

/** An ISIS3 cube, band sequential, in tiles or in a GeoTIFF. */
record IsisCube(Opening opening, Label label) {
  private static final Map<String, DataType> TYPES =
      Map.of(
          "UNSIGNEDBYTE",
          DataType.UINT8,
          "SIGNEDWORD",
          DataType.INT16,
          "UNSIGNEDWORD",
          DataType.UINT16,
          "REAL",
          DataType.FLOAT32);

  RasterReader open(FileInfo labelFile) throws IOException {
    Fields core = label.require("Core");
    Fields size = label.require("Dimensions");
    Fields pixels = label.require("Pixels");
    DataType type = TYPES.get(pixels.upperCase("Type"));
    if (type == null || !core.upperCase("Format").matches("TILE|BANDSEQUENTIAL|GEOTIFF")) {
      throw new BadInputException(
          "is an ISIS cube of type '"
              + pixels.text("Type")
              + "' in the format '"
              + core.text("Format")
              + "', which is not read");
    }
    Bands bands =
        Bands.of(type, size.count("Bands", 1))
            .withScale(pixels.number("Multiplier", 1), pixels.number("Base", 0))
            .withNodata(PlanetaryLabels.nullValue(type));
    FileInfo data = PlanetaryLabels.dataFile(opening, labelFile, core.text("^Core"));
    ByteOrder order =
        pixels.upperCase("ByteOrder").equals("MSB")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    RawGrid grid =
        new RawGrid(
            size.side("Samples"),
            size.side("Lines"),
            bands,
            order,
            RawGrid.Interleave.BSQ,
            core.count("StartByte", 1) - 1,
            0,
            0);
    PlainReader reader =
        core.upperCase("Format").equals("TILE")
            ? openTiles(grid, core.side("TileSamples"), core.side("TileLines"), data)
            : core.upperCase("Format").equals("GEOTIFF")
                ? openGeoTiff(grid, data)
                : grid.open(opening, data, "ISIS3", this::georeference);
    // Null, and the four kinds of saturation, lie outside these ranges.
    return reader.without(
        switch (type) {
          case UINT8 -> value -> value < 1 || value > 254;
          case UINT16 -> value -> value < 3 || value > 65522;
          case INT16 -> value -> value < -32752;
          default -> value -> value <= PlanetaryLabels.nullValue(DataType.FLOAT32);
        });
  }

  /** The label says what the values mean and where they lie. */
  private PlainReader openGeoTiff(RawGrid grid, FileInfo data) throws IOException {
    RasterReader tiff = GeoTiffReader.open(opening.of(data));
    Bands bands = grid.bands();
    if (tiff == null
        || tiff.header().width() != grid.width()
        || tiff.header().height() != grid.height()
        || tiff.header().bands().type() != bands.type()
        || tiff.header().bands().count() != bands.count()
        || tiff.header().sequential()) {
      throw new BadInputException(
          "its core, "
              + data.name()
              + ", is no GeoTIFF of the label's size and type, in tiles or small strips");
    }
    tiff.check();
    Header own = tiff.header();
    return new PlainReader(
        new Header(
            "ISIS3",
            own.width(),
            own.height(),
            bands,
            own.masked(),
            own.chunkWidth(),
            own.chunkHeight(),
            false),
        tiff::read,
        this::georeference);
  }

  /** Each band is a row-by-row run of whole tiles. */
  private PlainReader openTiles(RawGrid grid, int tileWidth, int tileHeight, FileInfo data)
      throws IOException {
    Bands bands = grid.bands();
    Header header =
        new Header(
            "ISIS3", grid.width(), grid.height(), bands, false, tileWidth, tileHeight, false);
    Header oneTile =
        new Header("ISIS3", tileWidth, tileHeight, bands, false, tileWidth, tileHeight, false);
    PixelBox tiles = header.chunksUnder(header.box());
    long rowBytes = (long) tileWidth * bands.type().bytes();
    long tileBytes = rowBytes * tileHeight;
    ByteSource file = opening.open(data);
    file.require(grid.start(), (long) (tiles.area() * tileBytes * bands.count()), "its tiles");
    return new PlainReader(
        header,
        (column, row) -> {
          RawRows.Address address =
              (band, y) ->
                  grid.start()
                      + ((band * tiles.height() + row) * tiles.width() + column) * tileBytes
                      + y * rowBytes;
          return new RawRows(file, oneTile, grid.order(), false, address).read(0, 0);
        },
        this::georeference);
  }

  private @Nullable Georeference georeference() {
    if (label.find("Mapping").isEmpty()) {
      return null;
    }
    Fields map = label.require("Mapping");
    Body body =
        PlanetaryLabels.body(
            map.text("TargetName"), metres(map, "EquatorialRadius"), metres(map, "PolarRadius"));
    String name = map.text("ProjectionName");
    Latitude latitude = PlanetaryLabels.latitude(map.upperCase("LatitudeType"));
    // x runs east whichever way longitude is counted.
    double centre =
        map.number("CenterLongitude")
            * (map.upperCase("LongitudeDirection").equals("POSITIVEWEST") ? -1 : 1);
    double step = metres(map, "PixelResolution");
    double[] transform = {
      metres(map, "UpperLeftCornerX"), step, 0, metres(map, "UpperLeftCornerY"), 0, -step
    };
    LabelProjection projection =
        new LabelProjection(
            name,
            centre,
            map.number("CenterLatitude", 0),
            map.number("FirstStandardParallel", Double.NaN),
            map.number("SecondStandardParallel", Double.NaN),
            map.number("ScaleFactor", 1));
    return Systems.choose(
            opening,
            () -> {
              if (map.number("Rotation", 0) != 0) {
                throw Crs.unsupported("a rotated grid", opening.location(), body);
              }
              return LabelProjection.isEquirectangular(name)
                  ? equirectangular(map, body, centre)
                  : projection.toCrs(body, latitude, true, opening.location());
            })
        .place(transform, false)
        .on(body, latitude);
  }

  private static Crs equirectangular(Fields map, Body body, double centre) {
    boolean scaled = LabelProjection.hasStandardParallel(map.text("ProjectionName"));
    double parallel = scaled ? map.number("CenterLatitude", 0) : 0;
    // Equirectangular is drawn on the sphere that has the body's radius at the standard parallel.
    double a = body.equatorialRadius();
    double c = body.polarRadius();
    double local =
        a
            * c
            / StrictMath.hypot(
                c * StrictMath.cos(Math.toRadians(parallel)),
                a * StrictMath.sin(Math.toRadians(parallel)));
    double radius =
        scaled && map.has("CenterLatitudeRadius") ? metres(map, "CenterLatitudeRadius") : local;
    return Crs.equirectangular(Body.withRadii(radius, radius), centre, 0, parallel);
  }

  private static double metres(Fields map, String key) {
    return map.number(key) * (map.unit(key).startsWith("K") ? 1000 : 1);
  }
}
