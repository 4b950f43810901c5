package org.cubetiler.use.export.raster;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.IndexTable;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.use.export.job.WholeExport;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.Markup;

/** A VRT file for each face, through which GDAL reads the tiles where they are. */
public final class VrtExport implements WholeExport {
  private static final long MAX_TILES = 200_000;
  private static final Map<String, String> PROJECTIONS = Map.of("qsc", "qsc", "standard", "gnom");

  private final ExportRequest request;
  private final PyramidSettings settings;
  private final TileEncoding encoding;

  public VrtExport(ExportRequest request) {
    this.request = request;
    this.settings = request.settings();
    this.encoding = settings.encoding();
    request.require(
        PROJECTIONS.containsKey(settings.grid().method().toString()),
        "needs a projection that PROJ has, and "
            + settings.grid().method()
            + " is none; build with --method qsc or --method standard");
    request.require(
        !encoding.format().isTerrain(),
        "cannot decode " + encoding.format() + " tiles; build with --format tiff");
    String folder = request.pyramid().folder().location();
    request.require(
        Locations.isLocal(folder) || Locations.isS3(folder),
        "can point only at local files and S3, not at " + folder);
    request.requireSize(
        level -> request.manifest().tilesOfCut(level) <= MAX_TILES, MAX_TILES + " tiles");
  }

  @Override
  public double texels() {
    return 0;
  }

  @Override
  public void writeFiles(Workers workers) throws IOException {
    Pyramid pyramid = request.pyramid();
    List<IndexRow> rows = new ArrayList<>();
    for (int part = 0; part < pyramid.manifest().indexParts(); part++) {
      rows.addAll(pyramid.readIndex(part, IndexTable.Range.levels(0, request.levelOrFinest())));
    }
    for (int level = 0; level <= request.levelOrFinest(); level++) {
      for (Face face : Face.values()) {
        int wanted = level;
        request.writeFile(
            pathOf(face, level),
            dataset(
                face,
                level,
                rows.stream()
                    .filter(
                        row ->
                            row.tile().face() == face
                                && (row.tile().level() == wanted
                                    || (row.leaf() && row.tile().level() < wanted)))
                    .toList()));
      }
    }
  }

  @Override
  public List<String> paths() {
    return IntStream.rangeClosed(0, request.levelOrFinest())
        .boxed()
        .flatMap(level -> Arrays.stream(Face.values()).map(face -> pathOf(face, level)))
        .toList();
  }

  @Override
  public List<String> warnings() {
    return FineLayers.warnings(request);
  }

  @Override
  public String describe() {
    return "six VRT files of " + request.side() + " × " + request.side() + " pixels";
  }

  /** Overviews have another extension, so that *.vrt finds only the six faces. */
  private String pathOf(Face face, int level) {
    return level == request.levelOrFinest()
        ? face.label() + ".vrt"
        : "overviews/" + face.label() + "-" + level + ".xml";
  }

  private String dataset(Face face, int level, List<IndexRow> rows) {
    long side = settings.grid().texelsPerSide(level);
    double radius = settings.body().equatorialRadius();
    StringBuilder xml = new StringBuilder();
    line(xml, "<VRTDataset rasterXSize=\"%1$d\" rasterYSize=\"%1$d\">", side);
    // A sphere, as on an ellipsoid PROJ would convert the latitude first.
    line(
        xml,
        "  <SRS>+proj=%s +R=%s +lon_0=%s +lat_0=%s +units=m +no_defs</SRS>",
        PROJECTIONS.getOrDefault(settings.grid().method().toString(), ""),
        Numbers.exact(radius),
        Numbers.exact(face.centre().lon()),
        Numbers.exact(face.centre().lat()));
    line(
        xml,
        "  <GeoTransform>-%1$s, %2$s, 0, %1$s, 0, -%2$s</GeoTransform>",
        Numbers.exact(radius),
        Numbers.exact(2 * radius / side));
    for (int channel = 0; channel < encoding.channels(); channel++) {
      line(xml, "  <VRTRasterBand dataType=\"%s\" band=\"%d\">", gdalType(), channel + 1);
      describeBand(xml, channel);
      for (IndexRow row : rows) {
        addSource(xml, row, level, channel);
      }
      for (int coarser = level - 1; level == request.levelOrFinest() && coarser >= 0; coarser--) {
        line(
            xml,
            "    <Overview><SourceFilename"
                + " relativeToVRT=\"1\">%s</SourceFilename><SourceBand>%d</SourceBand></Overview>",
            pathOf(face, coarser),
            channel + 1);
      }
      line(xml, "  </VRTRasterBand>");
    }
    return xml.append("</VRTDataset>\n").toString();
  }

  private void describeBand(StringBuilder xml, int channel) {
    Bands bands = encoding.bands();
    if (channel == encoding.channels() - 1 && (encoding.mask() || bands.alpha())) {
      line(xml, "    <ColorInterp>Alpha</ColorInterp>");
      return;
    }
    if (bands.rgb() && channel < 3) {
      line(xml, "    <ColorInterp>%s</ColorInterp>", List.of("Red", "Green", "Blue").get(channel));
    }
    if (!bands.palette().isEmpty()) {
      line(xml, "    <ColorInterp>Palette</ColorInterp><ColorTable>");
      bands
          .palette()
          .forEach(
              argb ->
                  line(
                      xml,
                      "      <Entry c1=\"%d\" c2=\"%d\" c3=\"%d\" c4=\"%d\"/>",
                      argb >> 16 & 255,
                      argb >> 8 & 255,
                      argb & 255,
                      argb >>> 24));
      line(xml, "    </ColorTable>");
    }
    if (bands.nodata() != null) {
      line(xml, "    <NoDataValue>%s</NoDataValue>", Numbers.exact(bands.nodata()));
    }
    if (bands.isScaled()) {
      line(
          xml,
          "    <Offset>%s</Offset><Scale>%s</Scale>",
          Numbers.exact(bands.offset().get(channel)),
          Numbers.exact(bands.scale().get(channel)));
    }
  }

  private void addSource(StringBuilder xml, IndexRow row, int level, int channel) {
    TexelBox box = settings.grid().box(row.tile()).finer(level);
    String file =
        request.pyramid().folder().locateInside(row.path()).replaceFirst("^s3\\w*://", "/vsis3/");
    // GDAL before 3.7 has no Int8 and reads such a tile as bytes, so a table takes both readings to
    // Int16.
    boolean signedBytes = encoding.channelType() == DataType.INT8;
    String element = signedBytes ? "ComplexSource" : "SimpleSource";
    boolean relative =
        settings.layout() == Layout.FILES
            && Locations.isLocal(request.pyramid().folder().location())
            && Locations.isLocal(request.output());
    if (relative) {
      file =
          Path.of(request.output(), pathOf(box.face(), box.level()))
              .resolveSibling("")
              .relativize(Path.of(file))
              .toString();
    } else if (settings.layout() == Layout.PACKED) {
      file = "/vsisubfile/" + row.offset() + "_" + row.length() + "," + file;
    }
    line(
        xml,
        "    <%s%s><SourceFilename"
            + " relativeToVRT=\"%d\">%s</SourceFilename><SourceBand>%s</SourceBand>",
        element,
        row.tile().level() == level || settings.resampling() == Resampling.MODE
            ? ""
            : " resampling=\"bilinear\"",
        relative ? 1 : 0,
        Markup.escape(file),
        bandInTile(channel));
    // With these GDAL opens a tile only when it reads it.
    if (signedBytes) {
      line(xml, "      <LUT>-128:-128,127:127,128:-128,255:-1</LUT>");
    }
    line(
        xml,
        "      <SourceProperties RasterXSize=\"%1$d\" RasterYSize=\"%1$d\" DataType=\"%2$s\""
            + " BlockXSize=\"%1$d\" BlockYSize=\"1\"/>",
        settings.codec().side(),
        gdalType());
    line(
        xml,
        "      <SrcRect xOff=\"%1$d\" yOff=\"%1$d\" xSize=\"%2$d\" ySize=\"%2$d\"/><DstRect"
            + " xOff=\"%3$d\" yOff=\"%4$d\" xSize=\"%5$d\" ySize=\"%5$d\"/></%6$s>",
        settings.border(),
        settings.grid().tileSize(),
        box.column(),
        box.row(),
        box.width(),
        element);
  }

  /** A WebP has three bands also for grey, and a fourth only where that tile is not opaque. */
  private String bandInTile(int channel) {
    if (!encoding.format().isWebp()) {
      return String.valueOf(channel + 1);
    }
    boolean alpha = encoding.channels() % 2 == 0 && channel == encoding.channels() - 1;
    return alpha ? "mask,1" : String.valueOf(encoding.channels() < 3 ? 2 : channel + 1);
  }

  private String gdalType() {
    return switch (encoding.channelType()) {
      case UINT8 -> "Byte";
      case INT8 -> "Int16";
      case UINT16 -> "UInt16";
      case INT16 -> "Int16";
      case UINT32 -> "UInt32";
      case INT32 -> "Int32";
      case FLOAT32 -> "Float32";
      case FLOAT64 -> "Float64";
    };
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void line(StringBuilder xml, String pattern, Object... values) {
    xml.append(String.format(Locale.ROOT, pattern, values)).append('\n');
  }
}
