package org.cubetiler.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.testing.Cli;

/** What cubetiler is measured against: GDAL, and two scripts around GDAL and OpenCV. */
final class Peers {
  static final String DEFLATE = "COMPRESS=DEFLATE ZLEVEL=1 PREDICTOR=2";
  static final String FLOATS = "COMPRESS=DEFLATE ZLEVEL=1 PREDICTOR=3";
  static final String JPEG = "COMPRESS=JPEG JPEG_QUALITY=90 PHOTOMETRIC=YCBCR";

  private Peers() {}

  /** gdalwarp and gdaladdo for each face, two faces at a time, the slow polar ones first. */
  static Bench.Contender gdal(Path input, int faceSide, String compression) {
    return output -> {
      Files.createDirectories(output);
      List<Callable<String>> faces = new ArrayList<>();
      for (Face face : List.of(Face.PY, Face.NY, Face.NZ, Face.PX, Face.NX, Face.PZ)) {
        faces.add(
            () ->
                gdalFace(
                    input, face, faceSide, compression, output.resolve(face.label() + ".tif")));
      }
      ExecutorService two = Executors.newFixedThreadPool(2);
      try {
        for (Future<String> face : two.invokeAll(faces)) {
          face.get();
        }
      } finally {
        two.shutdown();
      }
    };
  }

  /** A script in src/test/python, which takes the input, the output and some numbers. */
  static Bench.Contender script(String name, Path input, String numbers) {
    // Debian's packages of GDAL and OpenCV serve only the system's own Python.
    return output ->
        Bench.launch("/usr/bin/python3", Path.of("src/test/python", name), input, output, numbers);
  }

  private static String gdalFace(Path input, Face face, int side, String compression, Path file)
      throws Exception {
    Cli.Word system =
        new Cli.Word(
            "+proj=qsc +R=6378137 +lon_0="
                + face.centre().lon()
                + " +lat_0="
                + face.centre().lat());

    Bench.launch(
        "gdalwarp -q -r bilinear -wm 512 -te -6378137 -6378137 6378137 6378137 -ts",
        side,
        side,
        "-t_srs",
        system,
        creation(compression),
        input,
        file);
    String levels =
        IntStream.iterate(2, factor -> side / factor >= 512, factor -> 2 * factor)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(" "));
    return Bench.launch(
        "gdaladdo -q -r average --config GDAL_TIFF_OVR_BLOCKSIZE 512",
        compression.replaceAll("(\\w+)=(\\w+)", "--config $1_OVERVIEW $2"),
        file,
        levels);
  }

  private static String creation(String compression) {
    return ("TILED=YES BLOCKXSIZE=512 BLOCKYSIZE=512 " + compression).replaceAll("\\S+", "-co $0");
  }

  /** The bytes that GDAL's encoder makes of every level of a qsc pyramid. */
  static long encoded(Bench bench, Path pyramid, String compression) throws Exception {
    Path faces = bench.measure("vrt", bench.export(pyramid, "vrt"), 1).output();
    Path file = faces.resolveSibling("encoded.tif");
    long bytes = 0;
    try (Stream<Path> files = Files.walk(faces)) {
      for (Path level :
          files
              .filter(
                  path ->
                      Files.isRegularFile(path) && !path.startsWith(faces.resolve(".cubetiler")))
              .toList()) {
        Bench.launch("gdal_translate -q -co NUM_THREADS=2", creation(compression), level, file);
        bytes += Files.size(file);
      }
    }
    return bytes;
  }
}
