package org.cubetiler.input.format.image;

import ar.com.hjg.pngj.ImageInfo;
import ar.com.hjg.pngj.ImageLineInt;
import ar.com.hjg.pngj.PngReader;
import ar.com.hjg.pngj.PngjException;
import ar.com.hjg.pngj.PngjExceptionInternal;
import ar.com.hjg.pngj.chunks.ChunkLoadBehaviour;
import ar.com.hjg.pngj.chunks.PngChunkGAMA;
import ar.com.hjg.pngj.chunks.PngChunkPLTE;
import ar.com.hjg.pngj.chunks.PngChunkTRNS;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.codec.ByteSourceStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.NoData;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.SequentialReader;
import org.jspecify.annotations.Nullable;

/** PNG of any depth and colour type, decoded a row at a time. */
public final class PngFileReader extends SequentialReader {
  private static final String SIGNATURE = "\u0089PNG\r\n\u001a\n";
  private static final int MAX_DEFLATE_RATIO = 1032;

  private final ByteSource file;
  private final Header header;

  /** The RGB that stands for a transparent pixel; empty if there is none. */
  private final int[] transparent;

  public static @Nullable RasterReader open(Opening opening) throws IOException {
    try {
      return opening.headText().startsWith(SIGNATURE) ? new PngFileReader(opening.file()) : null;
    } catch (PngjException | PngjExceptionInternal | IndexOutOfBoundsException e) {
      throw damaged(e);
    }
  }

  private PngFileReader(ByteSource file) {
    this.file = file;
    PngReader png = start();
    try {
      ImageInfo info = png.imgInfo;
      if (info == null) {
        throw new BadInputException("is a truncated or damaged PNG: it has no header");
      }
      Bands bands =
          Bands.of(info.bitDepth == 16 ? DataType.UINT16 : DataType.UINT8, info.channels)
              .withColour(info.channels >= 3, info.alpha);
      bands = bands.withDeepSrgb(!isLinear(png));
      PngChunkTRNS transparency = png.getMetadata().getTRNS();
      if (info.indexed) {
        bands = bands.withPalette(palette(png.getMetadata().getPLTE(), transparency));
      } else if (transparency != null && info.channels == 1) {
        bands = bands.withNodata(NoData.asSample(transparency.getGray(), bands.type()));
      }
      transparent = transparency != null && info.channels == 3 ? transparency.getRGB() : new int[0];
      header = Header.sequential("PNG", info.cols, info.rows, bands, transparent.length > 0);
      if ((double) info.cols * info.rows * info.bitspPixel / 8
          > (double) file.length() * MAX_DEFLATE_RATIO) {
        throw new BadInputException(
            "is truncated or damaged: "
                + file.length()
                + " bytes cannot hold "
                + info.cols
                + " × "
                + info.rows
                + " pixels");
      }
      if (png.isInterlaced()
          && header.box().area() * info.channels * Integer.BYTES > Header.MAX_PIECE_BYTES) {
        throw new BadInputException(
            "is an interlaced PNG above the limit of 67 million samples; save it without"
                + " interlacing");
      }
    } finally {
      png.close();
    }
  }

  /** A gamma of 1 says so, unless an sRGB chunk overrides it. */
  private static boolean isLinear(PngReader png) {
    return png.getChunksList().getById("sRGB").isEmpty()
        && png.getChunksList().getById("gAMA").stream()
            .anyMatch(chunk -> Math.abs(((PngChunkGAMA) chunk).getGamma() - 1) < 0.05);
  }

  @Override
  public @Nullable Georeference georeference() throws IOException {
    return PhotoTags.georeference(file, header);
  }

  private PngReader start() {
    PngReader png = new PngReader(new ByteSourceStream(file, 0, file.length()));
    png.setMaxTotalBytesRead(0);
    png.setChunksToSkip("iCCP", "iTXt", "tEXt", "zTXt", "sPLT", "hIST");
    png.setChunkLoadBehaviour(ChunkLoadBehaviour.LOAD_CHUNK_ALWAYS);
    return png;
  }

  private static List<Integer> palette(
      @Nullable PngChunkPLTE colours, @Nullable PngChunkTRNS transparency) {
    if (colours == null) {
      throw new BadInputException("is damaged: it has no palette for its classes");
    }
    int[] alpha = transparency == null ? new int[0] : transparency.getPalletteAlpha();
    return IntStream.range(0, colours.getNentries())
        .mapToObj(i -> (i < alpha.length ? alpha[i] : 255) << 24 | colours.getEntry(i))
        .toList();
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public void stream(RowSink sink) throws IOException {
    PngReader png = start();
    try {
      for (int y = 0; y < header.height(); y++) {
        emitRow(sink, y, ((ImageLineInt) png.readRow()).getScanline());
      }
      png.end();
    } catch (PngjException | PngjExceptionInternal | IndexOutOfBoundsException e) {
      throw damaged(e);
    } finally {
      png.close();
    }
  }

  private void emitRow(RowSink sink, int y, int[] values) throws IOException {
    boolean deep = header.bands().type() == DataType.UINT16;
    byte[] samples = new byte[header.width() * header.bands().pixelBytes()];
    for (int i = 0; i < header.width() * header.bands().count(); i++) {
      if (deep) {
        Samples.putShort(samples, 2 * i, values[i]);
      } else {
        samples[i] = (byte) values[i];
      }
    }
    byte[] mask = new byte[header.masked() ? header.width() : 0];
    for (int x = 0; x < mask.length; x++) {
      mask[x] = (byte) (Arrays.equals(values, 3 * x, 3 * x + 3, transparent, 0, 3) ? 0 : 1);
    }
    emit(sink, y, samples, mask);
  }

  private static BadInputException damaged(RuntimeException cause) {
    return new BadInputException("is a truncated or damaged PNG (" + cause.getMessage() + ")");
  }
}
