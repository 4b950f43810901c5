package org.cubetiler.use.viewer;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.cubetiler.base.codec.PngWriter;
import org.cubetiler.base.codec.WebpImage;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;

/** Makes the tiles that a map of uneven depth lacks, from the nearest tile above each. */
final class MagnifiedTiles {
  private static final Pattern TILE =
      Pattern.compile("/(\\d{1,2})/(\\d{1,9})/(\\d{1,9})\\.(png|jpg|webp)");

  private MagnifiedTiles() {}

  /** A PNG; empty if the path is that of no tile within the map's zooms. */
  static Optional<byte[]> find(ServedExport map, String path) throws IOException {
    Matcher tile = TILE.matcher(path);
    int zoom = tile.matches() ? Integer.parseInt(tile.group(1)) : 0;
    for (int up = 1; up <= zoom && zoom <= map.json().path("maxzoom").asInt(); up++) {
      int x = Integer.parseInt(tile.group(2));
      int y = Integer.parseInt(tile.group(3));
      Optional<FileInfo> above =
          map.storage()
              .find(
                  Locations.child(
                      map.folder(),
                      (zoom - up) + "/" + (x >> up) + "/" + (y >> up) + "." + tile.group(4)));
      if (above.isPresent()) {
        int side = map.json().path("tileSize").asInt();
        int[] pixels = read(map.storage().read(above.get(), 1 << 26), tile.group(4), side);
        return Optional.of(
            PngWriter.encodeRgba(
                magnify(pixels, side, up, x % (1 << up), y % (1 << up), map.isTerrain()),
                side,
                side));
      }
    }
    return Optional.empty();
  }

  /** As 0xRRGGBBAA. */
  private static int[] read(byte[] file, String extension, int side) throws IOException {
    int[] pixels = new int[side * side];
    if (extension.equals("webp")) {
      ByteBuffer.wrap(WebpImage.decode(file, side, side, 4)).asIntBuffer().get(pixels);
      return pixels;
    }
    ImageIO.read(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)))
        .getRGB(0, 0, side, side, pixels, 0, side);
    return Arrays.stream(pixels).map(argb -> Integer.rotateLeft(argb, Byte.SIZE)).toArray();
  }

  /**
   * Heights are interpolated, as one number of three bytes. Colours may be classes, and are
   * repeated.
   */
  private static byte[] magnify(
      int[] pixels, int side, int up, int left, int top, boolean terrain) {
    byte[] rgba = new byte[4 * pixels.length];
    ByteBuffer out = ByteBuffer.wrap(rgba);
    for (int row = 0; row < side; row++) {
      double y = place(top, row, side, up);
      for (int column = 0; column < side; column++) {
        double x = place(left, column, side, up);
        out.putInt(
            terrain
                ? (int) Math.round(code(pixels, side, x, y)) << Byte.SIZE | 255
                : pixels[(int) (Math.round(y) * side + Math.round(x))]);
      }
    }
    return rgba;
  }

  private static double place(int tile, int pixel, int side, int up) {
    return Math.max(
        0, Math.min(side - 1, Math.scalb((double) tile * side + pixel + 0.5, -up) - 0.5));
  }

  private static double code(int[] pixels, int side, double x, double y) {
    int column = Math.min(side - 2, (int) x);
    int row = Math.min(side - 2, (int) y);
    double sum = 0;
    for (int corner = 0; corner < 4; corner++) {
      int right = corner % 2;
      int lower = corner / 2;
      sum +=
          (1 - Math.abs(x - column - right))
              * (1 - Math.abs(y - row - lower))
              * (pixels[(row + lower) * side + column + right] >>> Byte.SIZE);
    }
    return sum;
  }
}
