package org.cubetiler.input.format.vrt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.layer.Source;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.testing.Zips;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which GDAL lets a VRT name and place its files. */
class VrtSourcesTest {
  @TempDir Path scratch;

  private Path vrt(String name, String more) throws IOException {
    return Files.writeString(
        scratch.resolve("a.vrt"),
        "<VRTDataset RASTERXSIZE='12'"
            + " rasterysize='8'><srs>EPSG:4326</srs><geotransform>0,1,0,8,0,-1</geotransform><vrtrasterband"
            + " datatype='float32'><simplesource><sourcefilename RelativeToVrt='1'>"
            + name
            + "</sourcefilename>"
            + more
            + "</simplesource></vrtrasterband></VRTDataset>");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.tif",
        "/vsizip/a.zip/in/a.tif",
        "/vsizip/FOLDER/a.zip/in/a.tif",
        "/vsizip/{FOLDER/a.zip}/in/a.tif",
        "/vsigzip/FOLDER/a.tif.gz"
      })
  void aSourceWithoutRectanglesLiesPixelOnPixel(String name) throws IOException {
    TestTiff.Pixels pixels = (x, y, band) -> x + 10 * y;
    Path tiff = new TestTiff(8, 4, DataType.FLOAT32, 1, pixels).write(scratch.resolve("a.tif"));
    Zips.write(scratch.resolve("a.zip"), Map.of("in/a.tif", tiff, "other.tif", "no raster"));
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(scratch.resolve("a.tif.gz")))) {
      Files.copy(tiff, out);
    }
    Source source = Sources.open(vrt(name.replace("FOLDER", scratch.toString()), ""));
    assertThat(source.extent()).isEqualTo(new LonLatBox(0, 4, 8, 8));
    Sources.assertPixels(source, pixels);
  }

  @Test
  void whatIsUnclearIsRefused() throws IOException {
    Zips.write(scratch.resolve("a.zip"), Map.of("b.tif", "no raster"));
    Cli.run("info", vrt("/vsizip/a.zip/a.tif", ""))
        .assertRefused("a.vrt", "a.zip", "holds no file a.tif");
    Cli.run("info", vrt("a.tif", "<dstrect xoff='0' yoff='0' xsize='1' ysize='1'/>"))
        .assertRefused("only one of");
  }
}
