package org.cubetiler.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every current geographic and projected system of EPSG, against where PROJ puts a raster in it.
 */
@Tag("interop")
class RegistrySweepTest {
  private static final List<String> NOTATIONS = List.of("GeoTIFF", "WKT 1", "ESRI WKT", "WKT 2");

  @TempDir Path scratch;

  /** The lines of that file name a datum or a system, and then say what its registry changed. */
  private static List<String> newerThanProj() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/newer-than-proj.txt")).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(" \\| ", 2)[0])
        .toList();
  }

  private Path described(String[] columns, int notation) throws IOException {
    if (notation == 0) {
      return scratch.resolve(columns[0] + ".tif");
    }
    Files.writeString(
        scratch.resolve("plain.tif.aux.xml"),
        "<PAMDataset><SRS>"
            + columns[4 + notation].replace("&", "&amp;").replace("<", "&lt;")
            + "</SRS><GeoTransform>"
            + columns[2]
            + "</GeoTransform></PAMDataset>");
    return scratch.resolve("plain.tif");
  }

  @Test
  void nearlyAllAreWithinThreeMetresAndNoneIsFurtherOffInSilence() throws Exception {
    List<String[]> systems =
        Tool.run("/usr/bin/python3 src/test/python/every_system.py", scratch)
            .lines()
            .map(line -> line.split("\t", -1))
            .toList();
    assertThat(systems).hasSizeGreaterThan(5500);
    new TestTiff(2, 2, DataType.UINT8, 1, (x, y, band) -> 1)
        .without(33550, 33922, 34735)
        .write(scratch.resolve("plain.tif"));
    List<String> newer = newerThanProj();
    List<String> silent = new ArrayList<>();
    List<Double> shares = new ArrayList<>();
    for (int notation = 0; notation < NOTATIONS.size(); notation++) {
      Map<String, Integer> counts = new TreeMap<>();
      for (String[] columns : systems) {
        if (notation > 0 && columns[4 + notation].isEmpty()) {
          continue;
        }
        String outcome =
            outcomeOf(
                described(columns, notation),
                new LonLat(Double.parseDouble(columns[3]), Double.parseDouble(columns[4])));
        String kind = outcome.split(":", 2)[0];
        if (kind.equals("silent")
            && newer.stream()
                .anyMatch(name -> columns[1].equals(name) || columns[1].startsWith(name + " / "))) {
          kind = "newer";
        }
        String line =
            NOTATIONS.get(notation) + ", EPSG:" + columns[0] + ", " + columns[1] + ": " + outcome;
        if (kind.equals("silent")) {
          silent.add(line);
        }
        if (!kind.equals("near") && Boolean.getBoolean("verbose")) {
          System.out.println(line);
        }
        counts.merge(kind, 1, Integer::sum);
      }
      System.out.println(NOTATIONS.get(notation) + ": " + counts);
      shares.add(
          (double) counts.get("near") / counts.values().stream().mapToInt(count -> count).sum());
    }
    assertThat(silent).isEmpty();
    assertThat(shares).allMatch(share -> share >= 0.97);
  }

  private static String outcomeOf(Path raster, LonLat expected) throws IOException {
    try {
      SourceFile file = Sources.open(raster).files().get(0);
      double metres =
          Math.toRadians(file.grid().placeAt(1, 1).degreesTo(expected))
              * Body.EARTH.equatorialRadius();
      boolean noted = file.notes().stream().anyMatch(note -> note.contains("shift"));
      return (metres <= 3 ? "near" : noted ? "noted" : "silent")
          + ": "
          + Math.round(metres)
          + " m "
          + file.notes();
    } catch (BadInputException e) {
      return "refused: " + e.getMessage();
    }
  }
}
