package org.cubetiler.testing;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes archives for tests. */
public final class Zips {
  private Zips() {}

  /** Each entry's path, and the file or the text that it holds. */
  public static Path write(Path zip, Map<String, ?> entries) throws IOException {
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      for (Map.Entry<String, ?> entry : new TreeMap<>(entries).entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(
            entry.getValue() instanceof Path file
                ? Files.readAllBytes(file)
                : entry.getValue().toString().getBytes(StandardCharsets.UTF_8));
      }
    }
    return zip;
  }
}
