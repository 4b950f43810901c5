package org.cubetiler.base.codec.tile;

import java.util.Locale;
import java.util.Objects;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/** The file format of a pyramid's tiles. */
public enum TileFormat {
  TIFF("tif", 0, 0),
  PNG("png", 0, 0),
  JPEG("jpg", 0, 0),
  WEBP("webp", 0, 0),
  TERRAIN_RGB("png", -10000, 10),
  TERRARIUM("png", -32768, 256),
  TERRAIN_RGB_WEBP("webp", -10000, 10),
  TERRARIUM_WEBP("webp", -32768, 256);

  public static final int DEFAULT_QUALITY = 90;

  private final String extension;

  /** For terrain: the height of code 0, in metres. The code is R·65536 + G·256 + B. */
  final double lowestHeight;

  final double codesPerMetre;

  TileFormat(String extension, double lowestHeight, double codesPerMetre) {
    this.extension = extension;
    this.lowestHeight = lowestHeight;
    this.codesPerMetre = codesPerMetre;
  }

  public String extension() {
    return extension;
  }

  public boolean isTerrain() {
    return codesPerMetre > 0;
  }

  public boolean isWebp() {
    return extension.equals("webp");
  }

  public boolean isLossy() {
    return this == JPEG || this == WEBP;
  }

  /** The format that holds the same samples in a PNG. */
  public TileFormat asPng() {
    return switch (this) {
      case TERRAIN_RGB, TERRAIN_RGB_WEBP -> TERRAIN_RGB;
      case TERRARIUM, TERRARIUM_WEBP -> TERRARIUM;
      case TIFF, PNG, JPEG, WEBP -> PNG;
    };
  }

  /** Settles {@code --quality}, and refuses one that this format does not take. */
  public int quality(@Nullable Integer asked) {
    if (asked != null && !isLossy()) {
      throw new BadInputException(
          "--quality is for --format jpeg and webp, but the tiles are " + this);
    }
    if (asked != null && (asked < 1 || asked > 100)) {
      throw new BadInputException("--quality must be from 1 to 100, not " + asked);
    }
    return Objects.requireNonNullElse(asked, DEFAULT_QUALITY);
  }

  double height(double code) {
    return (code + lowestHeight * codesPerMetre) / codesPerMetre;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
