package org.cubetiler.input.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cubetiler.testing.SmallRasters.BIL;
import static org.cubetiler.testing.SmallRasters.ENVI;
import static org.cubetiler.testing.SmallRasters.ISIS;
import static org.cubetiler.testing.SmallRasters.PDS;
import static org.cubetiler.testing.SmallRasters.VALUES;
import static org.cubetiler.testing.SmallRasters.VRT;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.input.layer.Source;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.SmallRasters;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LabelledFormatsTest {
  private static final Grid GLOBE = new Grid(8, 4, 0, 90, 45, 45);

  @TempDir Path scratch;

  private Path write(String name, String label) throws IOException {
    return SmallRasters.write(scratch, name, label);
  }

  private static void assertGlobe(Path file) throws IOException {
    Source source = Sources.open(file);
    assertThat(source.files()).hasSize(1);
    assertThat(Sources.grid(source)).isEqualTo(GLOBE);
    Sources.assertPixels(source, VALUES);
  }

  static Stream<Arguments> labels() {
    return Stream.of(
        Arguments.of("grid.lbl", PDS),
        Arguments.of("grid.LBL", ISIS),
        Arguments.of("grid.hdr", ENVI),
        Arguments.of("grid.HDR", BIL));
  }

  @ParameterizedTest
  @MethodSource("labels")
  void theLabelTheDataOrTheirFolderMayBeNamed(String name, String text) throws IOException {
    for (String lineEnd : List.of("\n", "\r\n")) {
      Path label = write(name, text.replace("\n", lineEnd));
      assertGlobe(label);
      assertGlobe(label.resolveSibling("grid.img"));
      assertGlobe(label.getParent());
      Files.write(label.resolveSibling("grid.img"), new byte[63]);
      Cli.run("info", label).assertRefused("grid.", "truncated");
    }
  }

  @Test
  void aPdsLabelMayBeAttached() throws IOException {
    for (String pointer : List.of("129", "2049 <BYTES>")) {
      byte[] file =
          Arrays.copyOf(
              PDS.replace("(\"GRID.IMG\", 1)", pointer).getBytes(StandardCharsets.US_ASCII),
              2048 + 64);
      System.arraycopy(SmallRasters.bigEndian(), 0, file, 2048, 64);
      assertGlobe(Files.write(scratch.resolve("attached"), file));
    }
  }

  @ParameterizedTest
  @CsvSource({"1.5,3.5", "2.0,4.0", "2.5,4.5"})
  void pdsOffsetsAreCheckedAgainstTheStatedExtent(String line, String sample) throws IOException {
    String regional =
        PDS.replace("= 2.5", "= " + line)
            .replace("= 4.5", "= " + sample)
            .replace("0.022222222222222223", "1");
    regional =
        regional
            .replace("= 90.0", "= 2")
            .replace("= -90.0", "= -2")
            .replace("= 0.0\n", "= 176\n")
            .replace("= 360.0", "= 184");
    assertThat(Sources.grid(Sources.open(write("grid.lbl", regional))))
        .isEqualTo(new Grid(8, 4, 176, 2, 1, 1));
    Cli.run(
            "info",
            write(
                "grid.lbl",
                regional.replace("LINE_PROJECTION_OFFSET = ", "LINE_PROJECTION_OFFSET = 1")))
        .assertRefused("LINE_PROJECTION_OFFSET", "extent");
  }

  @Test
  void westPositiveLongitudesAreTurnedEast() throws IOException {
    String west =
        PDS.replace("\"EAST\"", "WEST")
            .replace("0.022222222222222223", "1")
            .replace("= 180.0", "= 30");
    west =
        west.replace("= 90.0", "= 2")
            .replace("= -90.0", "= -2")
            .replace("= 0.0\n", "= 34\n")
            .replace("= 360.0", "= 26");
    Source source = Sources.open(write("grid.lbl", west));
    assertThat(Sources.grid(source)).isEqualTo(new Grid(8, 4, -34, 2, 1, 1));
    Sources.assertPixels(source, VALUES);
  }

  @ParameterizedTest
  @CsvSource({"3396000,METER,0", "3396.0,KILOMETER,0", "3396.0,METER,3396"})
  void anOffsetThatIsTheRadiusIsDropped(String offset, String unit, double kept)
      throws IOException {
    Source source =
        Sources.open(
            write(
                "grid.lbl",
                PDS.replace("LINES = 4", "LINES = 4\nOFFSET = " + offset + "\nUNIT = " + unit)));
    assertThat(source.bands().offset()).containsExactly(kept);
    assertThat(source.files().get(0).notes().toString().contains("heights above"))
        .isEqualTo(kept == 0);
  }

  @Test
  void specialPixelsAreMissing() throws IOException {
    Path cube = write("grid.lbl", ISIS);
    ByteBuffer data = ByteBuffer.wrap(SmallRasters.bigEndian());
    IntStream.range(0, 5).forEach(i -> data.putShort((short) (-32768 + i)));
    Files.write(cube.resolveSibling("grid.img"), data.array());
    Sources.assertPixels(
        Sources.open(cube), (x, y, band) -> y == 0 && x < 5 ? Double.NaN : VALUES.at(x, y, 0));
    Source pds =
        Sources.open(
            write(
                "grid.lbl",
                PDS.replace(
                    "LINES = 4", "LINES = 4\nMISSING_CONSTANT = 16#000B#\nINVALID_CONSTANT = 12")));
    Sources.assertPixels(
        pds, (x, y, band) -> y == 1 && (x == 1 || x == 2) ? Double.NaN : VALUES.at(x, y, 0));
  }

  @Test
  void aWorldFileOrAVrtPlacesAPlainImage() throws IOException {
    assertGlobe(
        write("grid.tfw", "\uFEFF45\r\n0\r\n0\r\n-45\r\n22.5\r\n67.5\r\n")
            .resolveSibling("grid.tif"));
    assertGlobe(write("grid.vrt", VRT));
    Source cut =
        Sources.open(
            write(
                "grid.vrt",
                VRT.replace("rasterXSize=\"8\"", "rasterXSize=\"3\"")
                    .replace("<DstRect xOff=\"0\"", "<DstRect xOff=\"-2\"")));
    assertThat(Sources.grid(cut)).isEqualTo(new Grid(3, 4, 0, 90, 45, 45));
    Sources.assertPixels(cut, (x, y, band) -> VALUES.at(x + 2, y, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<SourceBand>1|<LUT>0:1</LUT><SourceBand>1|LUT",
        "<SourceBand>1|<SourceBand>2|asks for band 2",
        "band=\"1\"|band=\"1\" subClass=\"VRTDerivedRasterBand\"|VRTDerivedRasterBand",
        "SimpleSource|KernelFilteredSource|KernelFilteredSource",
        "Int16|CInt16|band types",
        "grid.tif|/vsicurl/x.tif|/vsicurl/",
        "grid.tif|grid.vrt|includes itself",
        "grid.tif|lost.tif|lost.tif: no such file",
        "EPSG:4326|EPSG:5880|gdalwarp",
        "<VRTDataset |<!DOCTYPE a [<!ENTITY e SYSTEM 'grid.img'>]><VRTDataset |DOCTYPE"
      })
  void otherVrtFeaturesAreRefusedByName(String from, String to, String named) throws IOException {
    Cli.run("info", write("grid.vrt", VRT.replace(from, to))).assertRefused("grid.vrt", named);
  }

  @Test
  void aHeaderThatPromisesTooMuchIsRefusedAtOnce() throws IOException {
    Cli.run("info", write("grid.hdr", ENVI.replace("lines = 4", "lines = 16000000")))
        .assertRefused("truncated");
    Cli.run("info", write("grid.hdr", ENVI.replace("lines = 4", "lines = 99999999")))
        .assertRefused("16777216");
    Cli.run("info", write("grid.hdr", ENVI.replace("bands = 1", "bands = 2000000000")))
        .assertRefused("256");
    Cli.run("info", write("grid.lbl", PDS.replace("SIMPLE CYLINDRICAL", "ROBINSON")))
        .assertRefused("ROBINSON", "gdalwarp", "+a=3396000");
  }

  @Test
  void aProjectionThatOnlyTheSideFileNamesIsRefused() throws IOException {
    Path file = TestTiff.globe(8, DataType.INT16, (lon, lat) -> 1).write(scratch.resolve("a.tif"));
    String wkt = "PROJCS[\"a\"," + SmallRasters.WKT + ",PROJECTION[\"Equal_Earth\"]]";
    Files.writeString(
        scratch.resolve("a.tif.aux.xml"), "<PAMDataset><SRS>" + wkt + "</SRS></PAMDataset>");
    Cli.run("info", file).assertRefused("a.tif", "Equal_Earth");
  }

  @Test
  void anSrtmTileIsPlacedByItsName() throws IOException {
    Source source =
        Sources.open(Files.write(scratch.resolve("s03w072.hgt"), new byte[2 * 1201 * 1201]));
    assertThat(List.of(Sources.grid(source).lon(0.5), Sources.grid(source).lat(1200.5)))
        .zipSatisfy(
            List.of(-72.0, -3.0),
            (ours, exact) -> assertThat(ours).isCloseTo(exact, within(1e-12)));
    Cli.run("info", Files.write(scratch.resolve("N01E001.hgt"), new byte[1000]))
        .assertRefused("truncated");
  }
}
