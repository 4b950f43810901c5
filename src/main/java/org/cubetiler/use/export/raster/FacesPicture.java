package org.cubetiler.use.export.raster;

import java.io.IOException;
import java.util.List;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.query.TileReader;

/** Faces of one level, side by side: one alone, or all as the unfolded cross. */
record FacesPicture(List<Face> faces, int level, long faceSide) implements Picture {

  boolean isCross() {
    return faces.size() > 1;
  }

  @Override
  public long width() {
    return isCross() ? 4 * faceSide : faceSide;
  }

  @Override
  public long height() {
    return isCross() ? 3 * faceSide : faceSide;
  }

  @Override
  public Painter painter(TileReader tiles) {
    return (left, top, side, planes) -> paint(tiles, left, top, side, planes);
  }

  private void paint(TileReader tiles, long left, long top, int side, double[][] planes)
      throws IOException {
    long step = isCross() ? faceSide : 0;
    for (Face face : faces) {
      tiles.copy(
          new TexelBox(
              face,
              level,
              left - step * face.columnInCross(),
              top - step * face.rowInCross(),
              side,
              side),
          planes);
    }
  }
}
