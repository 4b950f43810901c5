package org.cubetiler.use.viewer;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.cubetiler.base.codec.PngWriter;
import org.cubetiler.base.codec.WebpImage;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.raster.PixelBox;

/**
 * Makes the tiles that a map of uneven depth lacks. Each zoom is taken as one image, which is the
 * zoom above at twice its size wherever it has no tile of its own. So heights run on smoothly
 * across the edges of tiles, also where their nearest stored tiles are of different zooms.
 */
record MagnifiedTiles(ServedExport map, String extension, int side) {
  private static final Pattern TILE =
      Pattern.compile("/(\\d{1,2})/(\\d{1,9})/(\\d{1,9})\\.(png|jpg|webp)");

  /**
   * The weights of the cubic through four pixels, a quarter of the way from the second to the
   * third. Doubling by them again and again keeps slope and curvature continuous, as Dyn, Floater
   * and Hormann showed.
   */
  private static final double[] SMOOTH = {-7 / 128.0, 105 / 128.0, 35 / 128.0, -5 / 128.0};

  /** Colours may be classes, and are repeated. */
  private static final double[] REPEATED = {0, 1, 0, 0};

  private static final int HIGHEST_CODE = (1 << 24) - 1;

  /** A PNG; empty if the path is that of no tile within the map's zooms. */
  static Optional<byte[]> find(ServedExport map, String path) throws IOException {
    Matcher tile = TILE.matcher(path);
    if (!tile.matches()) {
      return Optional.empty();
    }
    int zoom = Integer.parseInt(tile.group(1));
    long x = Long.parseLong(tile.group(2));
    long y = Long.parseLong(tile.group(3));
    MagnifiedTiles tiles =
        new MagnifiedTiles(map, tile.group(4), map.json().path("tileSize").asInt());
    return zoom > map.json().path("maxzoom").asInt()
            || (x | y) >> zoom > 0
            || tiles.file(0, 0, 0).isEmpty()
        ? Optional.empty()
        : Optional.of(tiles.encode(zoom, x, y));
  }

  private byte[] encode(int zoom, long x, long y) throws IOException {
    byte[] rgba = new byte[4 * side * side];
    ByteBuffer out = ByteBuffer.wrap(rgba);
    for (double value : pixels(zoom, new PixelBox(x * side, y * side, side, side))) {
      out.putInt(
          map.isTerrain()
              ? (int) Math.max(0, Math.min(HIGHEST_CODE, Math.round(value))) << Byte.SIZE | 255
              : (int) value);
    }
    return PngWriter.encodeRgba(rgba, side, side);
  }

  /**
   * A box of a zoom's image, which goes round in longitude and repeats its first and last row. A
   * value is a height's code, or a colour as 0xRRGGBBAA.
   */
  private double[] pixels(int zoom, PixelBox box) throws IOException {
    long size = (long) side << zoom;
    double[] values = new double[(int) box.area()];
    double[] doubled = {};
    // The box is cut at the edges of tiles.
    long left = Math.floorDiv(box.x(), side) * side;
    long top = Math.floorDiv(box.y(), side) * side;
    for (PixelBox square :
        new PixelBox(left, top, box.endX() - left, box.endY() - top).cut(side, side)) {
      PixelBox part = Objects.requireNonNull(square.intersection(box));
      int[] tile = read(zoom, Math.floorMod(part.x(), size) / side, within(part.y(), size) / side);
      doubled = tile.length == 0 && doubled.length == 0 ? doubled(zoom, box) : doubled;
      for (long y = part.y(); y < part.endY(); y++) {
        for (long x = part.x(); x < part.endX(); x++) {
          int at = (int) ((y - box.y()) * box.width() + x - box.x());
          values[at] =
              tile.length == 0
                  ? doubled[at]
                  : tile[(int) (within(y, size) % side * side + x - square.x())];
        }
      }
    }
    return values;
  }

  private static long within(long row, long size) {
    return Math.max(0, Math.min(size - 1, row));
  }

  /** A box of a zoom's image, made from the zoom above alone. */
  private double[] doubled(int zoom, PixelBox box) throws IOException {
    PixelBox half =
        new PixelBox(
            (box.x() >> 1) - 2, (box.y() >> 1) - 2, box.width() / 2 + 5, box.height() / 2 + 5);
    double[] rows = doubleAndTurn(pixels(zoom - 1, half), half.width(), box.x(), box.width());
    return doubleAndTurn(rows, half.height(), box.y(), box.height());
  }

  /**
   * Doubles each row to {@code count} pixels from {@code first} on, and makes the rows columns. A
   * row begins two pixels before the one that holds the first.
   */
  private double[] doubleAndTurn(double[] values, long width, long first, long count) {
    double[] weights = map.isTerrain() ? SMOOTH : REPEATED;
    int rows = (int) (values.length / width);
    double[] turned = new double[(int) (count * rows)];
    for (int i = 0; i < count; i++) {
      int holder = (int) (((first + i) >> 1) - (first >> 1)) + 2;
      int towards = ((first + i) & 1) == 0 ? -1 : 1;
      for (int row = 0; row < rows; row++) {
        for (int tap = 0; tap < weights.length; tap++) {
          turned[i * rows + row] +=
              weights[tap] * values[(int) (row * width) + holder + (tap - 1) * towards];
        }
      }
    }
    return turned;
  }

  private Optional<FileInfo> file(int zoom, long x, long y) throws IOException {
    return map.storage()
        .find(Locations.child(map.folder(), zoom + "/" + x + "/" + y + "." + extension));
  }

  /** A stored tile's values; none if there is no such tile. */
  private int[] read(int zoom, long x, long y) throws IOException {
    Optional<FileInfo> found = file(zoom, x, y);
    if (found.isEmpty()) {
      return new int[0];
    }
    byte[] file = map.storage().read(found.get(), 1 << 26);
    int[] pixels = new int[side * side];
    if (extension.equals("webp")) {
      ByteBuffer.wrap(WebpImage.decode(file, side, side, 4)).asIntBuffer().get(pixels);
    } else {
      ImageIO.read(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)))
          .getRGB(0, 0, side, side, pixels, 0, side);
      Arrays.setAll(pixels, i -> Integer.rotateLeft(pixels[i], Byte.SIZE));
    }
    return map.isTerrain()
        ? Arrays.stream(pixels).map(rgba -> rgba >>> Byte.SIZE).toArray()
        : pixels;
  }
}
