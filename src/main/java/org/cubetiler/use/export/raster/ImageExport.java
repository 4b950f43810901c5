package org.cubetiler.use.export.raster;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.use.export.job.WholeExport;
import org.cubetiler.use.export.request.ExportForm;
import org.cubetiler.use.export.request.ExportRequest;

/** One level as the unfolded cross, or as an image for each face. */
public final class ImageExport implements WholeExport {
  private final ExportRequest request;
  private final boolean cross;
  private final boolean png;
  private final TileEncoding encoding;

  public ImageExport(ExportRequest request) {
    this.request = request;
    this.cross = request.form() == ExportForm.CROSS;
    TileEncoding own = request.encoding();
    String name = request.output().toLowerCase(Locale.ROOT);

    double faces = cross ? 12 : 1;
    double pixelBytes = (own.channels() + 1.0) * own.channelType().bytes();
    IntPredicate fitsPng =
        level ->
            faces * pixelBytes * Math.pow((double) request.grid().texelsPerSide(level), 2)
                <= PictureFile.MAX_PNG_BYTES;
    this.png =
        cross
            ? name.endsWith(".png")
            : own.format() != TileFormat.TIFF && fitsPng.test(request.levelOrFinest());
    if (png) {
      Bands bands = own.bands();
      request.require(
          own.format() != TileFormat.TIFF
              || (bands.count() <= (bands.alpha() ? 4 : 3)
                  && (bands.rgb() || bands.count() != 2 || bands.alpha())
                  && (bands.type() == DataType.UINT8 || bands.type() == DataType.UINT16)),
          "cannot put " + bands.describe() + " in a PNG; give an --output that ends in .tif");
      request.requireSize(fitsPng, "256 MiB of pixels in a PNG, though not in a .tif");
    }
    request.requireSize(
        level -> request.grid().texelsPerSide(level) * (cross ? 4 : 1) <= PictureFile.MAX_TIFF_SIDE,
        PictureFile.MAX_TIFF_SIDE + " pixels a side");
    TileFormat format = !png ? TileFormat.TIFF : own.format().asPng();
    this.encoding = TileEncoding.choose(own.bands(), format, null, cross || own.marksGaps());
  }

  @Override
  public double texels() {
    return 6.0 * request.side() * request.side();
  }

  @Override
  public void writeFiles(Workers workers) throws IOException {
    if (cross) {
      write(List.of(Face.values()), request.output(), workers);
      return;
    }
    for (Face face : Face.values()) {
      write(List.of(face), request.locate(pathOf(face)), workers);
    }
  }

  private String pathOf(Face face) {
    return face.label() + (png ? ".png" : ".tif");
  }

  @Override
  public List<String> paths() {
    return cross
        ? List.of(Locations.name(request.output()))
        : Arrays.stream(Face.values()).map(this::pathOf).toList();
  }

  @Override
  public List<String> warnings() {
    return FineLayers.warnings(request);
  }

  @Override
  public String describe() {
    return cross
        ? "a cross of " + 4 * request.side() + " × " + 3 * request.side() + " pixels"
        : "six faces of " + request.side() + " × " + request.side() + " pixels";
  }

  private void write(List<Face> faces, String location, Workers workers) throws IOException {
    PictureFile file =
        new PictureFile(
            request.pyramid(),
            new FacesPicture(
                faces, request.levelOrFinest(), request.side(), request.options().mirror),
            encoding);
    if (png) {
      file.writePng(location, workers);
    } else {
      file.writeTiff(location, workers, writer -> {});
    }
  }
}
