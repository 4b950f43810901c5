package org.cubetiler.use.export.request;

import java.util.Locale;

/** What {@code export --as} takes. */
public enum ExportForm {
  EQUIRECT,
  CROSS,
  FACES,
  VRT,
  KTX2,
  PANNELLUM,
  TILES_3D,
  QUANTIZED_MESH,
  XYZ;

  /** Whether its tiles go as deep as the pyramid does at each place. */
  public boolean followsTree() {
    return this == TILES_3D || this == QUANTIZED_MESH || this == XYZ;
  }

  @Override
  public String toString() {
    return this == TILES_3D ? "3d-tiles" : name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
