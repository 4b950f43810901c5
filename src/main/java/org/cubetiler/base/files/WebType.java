package org.cubetiler.base.files;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a browser must be told of a file that an export writes. */
public record WebType(String contentType, @Nullable String contentEncoding) {
  private static final Map<String, String> BY_EXTENSION =
      Map.of(
          "json", "application/json",
          "glb", "model/gltf-binary",
          "terrain", "application/vnd.quantized-mesh",
          "png", "image/png",
          "jpg", "image/jpeg",
          "webp", "image/webp",
          "pmtiles", "application/vnd.pmtiles");

  /** The type of a file, by its name and first bytes; empty if it is not for browsers. */
  public static Optional<WebType> of(String name, byte[] head) {
    boolean gzip =
        name.endsWith(".terrain")
            && head.length >= 3
            && head[0] == 0x1f
            && head[1] == (byte) 0x8b
            && head[2] == 8;
    return Optional.ofNullable(
            BY_EXTENSION.get(name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)))
        .map(type -> new WebType(type, gzip ? "gzip" : null));
  }

  /** Whether a store records these, or leaves them to a web server of the user's. */
  public static boolean canBeToldAt(String location) {
    return Locations.isLocal(location) || Locations.isS3(location);
  }
}
