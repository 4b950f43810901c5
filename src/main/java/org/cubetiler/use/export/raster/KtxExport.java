package org.cubetiler.use.export.raster;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.ScreenColours;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.job.WholeExport;
import org.cubetiler.use.export.request.ExportRequest;

/** A cube map with its whole mip chain. The pyramid's levels are its first mips. */
public final class KtxExport implements WholeExport, Serializable {
  private static final long serialVersionUID = 1;

  /** The largest cube map that GPUs commonly take. */
  private static final int MAX_SIDE = 16384;

  private final ExportRequest request;
  private final Bands bands;
  private final KtxHeader.Format format;

  public KtxExport(ExportRequest request) {
    this.request = request;
    this.bands = request.encoding().bands();
    request.require(
        bands.count() <= 4, "holds up to 4 bands, not " + bands.count() + "; use --as faces");
    request.requireSize(
        level -> request.grid().texelsPerSide(level) <= MAX_SIDE, MAX_SIDE + " texels a side");
    this.format =
        ScreenColours.areExact(bands)
            ? KtxHeader.Format.SRGB_ALPHA
            : KtxHeader.Format.ofFloats(bands.count());
  }

  @Override
  public double texels() {
    // The one file is written by the driver, so a cluster would gain nothing.
    return 0;
  }

  @Override
  public void writeFiles(Workers workers) throws IOException {
    int tileSize = request.grid().tileSize();
    byte[] header = KtxHeader.of(format, (int) request.side(), request.grid().method().toString());
    request
        .storage()
        .write(
            request.output(),
            8 * request.side() * request.side() * format.bytes + header.length,
            out -> {
              out.write(header);
              // The file has its mips from the smallest on, and in each the faces in the order of
              // Face.
              List<List<byte[]>> tails = new ArrayList<>();
              workers.forEach(
                  new Load(6, (double) tileSize * tileSize),
                  (double) tileSize * tileSize * format.bytes,
                  this::tails,
                  tails::add);
              for (int mip = tails.get(0).size() - 1; mip >= 0; mip--) {
                for (List<byte[]> face : tails) {
                  out.write(face.get(mip));
                }
              }
              for (int level = 0; level <= request.levelOrFinest(); level++) {
                int current = level;
                workers.forEach(
                    new Load(6 << level, Math.scalb((double) tileSize * tileSize, level)),
                    Math.scalb((double) tileSize * tileSize * format.bytes, level),
                    () -> rowsOfTiles(current),
                    out::write);
              }
            });
  }

  @Override
  public List<String> paths() {
    return List.of(Locations.name(request.output()));
  }

  @Override
  public List<String> warnings() {
    return FineLayers.warnings(request);
  }

  @Override
  public String describe() {
    return "a cube map of " + request.side() + " texels a side, as " + format.vulkanName;
  }

  private Workers.Worker<byte[]> rowsOfTiles(int level) {
    TileReader tiles = new TileReader(request.pyramid());
    CubeGrid grid = request.grid();
    int rowBytes = grid.tileSize() * format.bytes;
    return piece -> {
      byte[] rows = new byte[(rowBytes << level) * grid.tileSize()];
      for (int x = 0; x < 1 << level; x++) {
        byte[] tile =
            pack(
                tiles.read(
                    grid.box(
                        new TileAddress(
                            Face.withIndex(piece >> level), level, x, piece % (1 << level)))));
        for (int row = 0; row < grid.tileSize(); row++) {
          System.arraycopy(tile, row * rowBytes, rows, ((row << level) + x) * rowBytes, rowBytes);
        }
      }
      return rows;
    };
  }

  /** Gives each face's mips below level 0, from the largest on. */
  private Workers.Worker<List<byte[]>> tails() {
    TileReader tiles = new TileReader(request.pyramid());
    CubeGrid grid = request.grid();
    return face -> {
      TexelBox box = grid.box(TileAddress.FACES.get(face));
      SmallMips mips =
          new SmallMips(request.settings(), tiles.read(box), new SolidAngles(grid).of(box));
      return IntStream.iterate(grid.tileSize() / 2, side -> side > 0, side -> side / 2)
          .mapToObj(side -> pack(mips.ofSide(side)))
          .toList();
    };
  }

  private byte[] pack(double[][] planes) {
    if (format == KtxHeader.Format.SRGB_ALPHA) {
      return new ScreenColours(request.manifest()).toRgba(planes);
    }
    byte[] bytes = new byte[planes[0].length * format.bytes];
    ByteBuffer texels = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    boolean withAlpha = format.channels == 4 && (bands.alpha() || bands.count() == 3);
    for (int i = 0; i < planes[0].length; i++) {
      // Filtering spreads a NaN, so alpha marks a gap where there is alpha.
      boolean clear = withAlpha && Double.isNaN(planes[0][i]);
      for (int channel = 0; channel < format.channels; channel++) {
        double value =
            channel >= planes.length
                ? 1
                : planes[channel][i]
                    / (bands.alpha() && channel == planes.length - 1 ? bands.opaque() : 1);
        texels.putFloat(
            clear ? 0 : (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value)));
      }
    }
    return bytes;
  }
}
