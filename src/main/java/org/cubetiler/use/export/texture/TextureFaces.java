package org.cubetiler.use.export.texture;

import ar.com.hjg.pngj.FilterType;
import ar.com.hjg.pngj.ImageInfo;
import ar.com.hjg.pngj.ImageLineInt;
import ar.com.hjg.pngj.PngWriter;
import ar.com.hjg.pngj.PngjOutputException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.use.export.job.WholeExport;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * The largest mip of a cube texture as a PNG for each face. Rows are streamed, as a face may not
 * fit in memory.
 */
public final class TextureFaces implements WholeExport {
  private final ExportRequest request;
  private final CubeTexture texture;

  public TextureFaces(ExportRequest request) {
    this.request = request;
    this.texture = CubeTexture.of(request);
  }

  @Override
  public double texels() {
    // The driver compresses the rows, so a cluster would gain little.
    return 0;
  }

  @Override
  public void writeFiles(Workers workers) throws IOException {
    for (Face face : Face.values()) {
      request
          .storage()
          .write(
              request.locate(pathOf(face)),
              texture.bytesOf(0) / 3,
              out -> {
                try {
                  write(face, out, workers);
                } catch (PngjOutputException e) {
                  throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
                }
              });
    }
  }

  private void write(Face face, OutputStream out, Workers workers) throws IOException {
    TexelFormat format = texture.format();
    int side = texture.mips().side();
    ImageInfo image =
        new ImageInfo(
            side, side, 8 * format.channelBytes, texture.hasAlpha(), format.channels == 1, false);
    PngWriter png = new PngWriter(out, image);
    png.setShouldCloseStream(false);
    png.setFilterType(FilterType.FILTER_PAETH);
    png.setCompLevel(1);
    new TreeMap<>(texture.keys())
        .forEach(
            (key, value) -> png.getMetadata().setText(key, value, true, false).setPriority(true));
    ImageLineInt line = new ImageLineInt(image);
    int[] samples = line.getScanline();
    texture.paint(
        texture.bandsOf(0, face),
        workers,
        rows -> {
          for (int start = 0; start < rows.length; start += side * format.blockBytes()) {
            for (int i = 0; i < samples.length; i++) {
              int at = start + i / image.channels * format.blockBytes() + i % image.channels;
              samples[i] =
                  format.channelBytes == 2 ? Samples.getShort(rows, at) & 0xffff : rows[at] & 0xff;
            }
            png.writeRow(line);
          }
        });
    png.end();
  }

  private static String pathOf(Face face) {
    return face.label() + ".png";
  }

  @Override
  public List<String> paths() {
    return Arrays.stream(Face.values()).map(TextureFaces::pathOf).toList();
  }

  @Override
  public List<String> warnings() {
    return TextureNotes.warnings(request, texture);
  }

  @Override
  public String describe() {
    return "six faces of "
        + request.side()
        + " × "
        + request.side()
        + " pixels"
        + TextureNotes.contentOf(request, texture);
  }
}
