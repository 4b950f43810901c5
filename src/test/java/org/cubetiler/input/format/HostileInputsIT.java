package org.cubetiler.input.format;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cubetiler.testing.Driver;
import org.cubetiler.testing.SmallRasters;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Inputs that promise far more than they hold, in a process with a heap of 256 MB. */
@Tag("interop")
class HostileInputsIT {
  @TempDir Path scratch;

  private void assertRefused(Path file, String cause) throws Exception {
    List<String> command =
        new ArrayList<>(Driver.command("build", file, "--output", scratch.resolve("out")));

    command.removeIf(word -> word.startsWith("-Xmx"));
    command.add(1, "-Xmx256m");
    Tool.capture(new ProcessBuilder(command), "")
        .assertRefused(file.getFileName().toString(), cause);
  }

  @Test
  void aBombIsRefused() throws Exception {
    try (ZipOutputStream zip =
            new ZipOutputStream(Files.newOutputStream(scratch.resolve("bomb.zip")));
        OutputStream gzip =
            new GZIPOutputStream(Files.newOutputStream(scratch.resolve("bomb.tif.gz")))) {
      zip.putNextEntry(new ZipEntry("bomb.tif"));
      for (int megabytes = 0; megabytes < 300; megabytes++) {
        zip.write(new byte[1 << 20]);
        gzip.write(new byte[1 << 20]);
      }
    }
    assertRefused(scratch.resolve("bomb.zip"), "limit");
    assertRefused(scratch.resolve("bomb.tif.gz"), "limit");
  }

  @Test
  void vrtsThatIncludeEachOtherAreRefused() throws Exception {
    Files.writeString(scratch.resolve("b.vrt"), SmallRasters.VRT.replace("grid.tif", "a.vrt"));
    assertRefused(
        Files.writeString(scratch.resolve("a.vrt"), SmallRasters.VRT.replace("grid.tif", "b.vrt")),
        "includes itself");
  }

  @Test
  void aLercHeaderThatLiesIsRefused() throws Exception {
    byte[] tiff = Files.readAllBytes(Path.of("src/test/resources/codecs/lerc-floats.tif"));
    int blob = new String(tiff, StandardCharsets.ISO_8859_1).indexOf("Lerc2 ");
    ByteBuffer.wrap(tiff)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(blob + 14, 60_000)
        .putInt(blob + 18, 30_000);
    assertRefused(Files.write(scratch.resolve("lie.tif"), tiff), "another size");
  }
}
