package org.cubetiler.use.export.raster;

import java.io.IOException;
import java.util.List;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.query.TileReader;

/**
 * Faces of one level, side by side: one alone, or all as the unfolded cross. One alone may be of
 * the cube with x turned round.
 */
record FacesPicture(List<Face> faces, int level, long faceSide, boolean mirror) implements Picture {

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
      TexelBox box =
          new TexelBox(
              face,
              level,
              left - step * face.columnInCross(),
              top - step * face.rowInCross(),
              side,
              side);
      tiles.copy(mirror ? box.mirrored(faceSide) : box, planes);
    }
    if (mirror) {
      Samples.reverseRows(planes, side);
    }
  }
}
