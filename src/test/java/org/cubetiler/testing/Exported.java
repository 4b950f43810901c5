package org.cubetiler.testing;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.use.viewer.ExportRoutes;
import org.cubetiler.use.viewer.ServedExport;
import org.cubetiler.use.viewer.WebServer;

/** Runs exports, and writes the files that the scripts hold them against. */
public final class Exported {
  public static final Path COLORADO = Cli.SAMPLE.resolveSibling("colorado.tif");

  private Exported() {}

  /** Exports to a new folder beside the pyramid. */
  public static Path of(Built built, String options) throws IOException {
    Path output = Files.createTempDirectory(built.folder.getParent(), "export").resolve("out");
    Cli.succeed("export", built.folder, "--output", output, "--as", options);
    return output;
  }

  public static long bytes(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }

  /** Each valid texel of a leaf, as triangles.js reads them. With 0 metres the error is auto. */
  public static Path texels(Built built, double metres) throws IOException {
    Path file = Files.createTempFile(built.folder.getParent(), "texels", ".bin");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      for (IndexRow row : built.rows()) {
        int level = row.tile().level();
        TexelBox box = built.settings.grid().box(row.tile());
        double side = (double) built.settings.grid().texelsPerSide(level);
        double texelSize = 6378137 * Math.sqrt(4 * Math.PI / 6) / side;
        for (int i = 0; row.leaf() && i < box.area(); i++) {
          Cell texel =
              new Cell(box.face(), box.column() + i % box.width(), box.row() + i / box.width());
          double height = built.value(level, texel, 0);
          if (!Double.isNaN(height)) {
            LonLat place = built.centre(level, texel);
            out.write(
                ByteBuffer.allocate(56)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putDouble(box.face().index())
                    .putDouble((texel.column() + 0.5) / side)
                    .putDouble((texel.row() + 0.5) / side)
                    .putDouble(place.lon())
                    .putDouble(place.lat())
                    .putDouble(height)
                    .putDouble(metres > 0 ? metres : texelSize / 100)
                    .array());
          }
        }
      }
    }
    return file;
  }

  /** Serves an export on a free port of loopback. */
  public static WebServer serve(Path export) throws IOException {
    return new WebServer(
        new ExportRoutes(ServedExport.find(Sources.LOCAL, export.toString()).orElseThrow()),
        new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
        System.err::println);
  }

  /**
   * Each file's checksum and length by its path, without the records that finished exports keep.
   */
  public static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> contents = Built.contents(folder);
    contents.keySet().removeIf(path -> path.matches("(.*\\.cubetiler/.*)(export\\.json|\\.gz)"));
    return contents;
  }

  /**
   * Leaves in a folder of records only the mark that 6439939 wrote for a form with its default
   * options.
   */
  public static void markAsStoppedByTheRelease(Path pyramid, String form, Path records)
      throws IOException {
    FileUtils.deleteDirectory(records.toFile());
    String options =
        "[" + form + ", null, null, ImageOptions[format=null, precision=null, quality=null], null]";
    Files.writeString(
        Files.createDirectories(records).resolve("unfinished"),
        new Digest()
            .add(options)
            .add(Files.readString(pyramid.resolve("pyramid.json")))
            .shortHex());
  }
}
