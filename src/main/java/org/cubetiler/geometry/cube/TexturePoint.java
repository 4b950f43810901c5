package org.cubetiler.geometry.cube;

import org.cubetiler.geometry.mapping.CubeMapping;

/** A point of the cube in a method's texture coordinates. */
public record TexturePoint(Face face, double s, double t) {
  public static TexturePoint of(CubeMapping mapping, FacePoint point) {
    double[] st = new double[2];
    mapping.forward(point.u(), point.v(), st);
    return new TexturePoint(point.face(), st[0], st[1]);
  }

  /**
   * The point at shares of a tile's width and height from its top left corner. One beyond an edge
   * of the face lies on the next face, as if the cube were unfolded there.
   */
  public static TexturePoint within(TileAddress tile, double across, double down) {
    double side = 2.0 / (1L << tile.level());
    double s = (tile.x() + across) * side - 1;
    double t = (tile.y() + down) * side - 1;
    double beyond = Math.max(Math.abs(s), Math.abs(t)) - 1;
    if (beyond <= 0) {
      return new TexturePoint(tile.face(), s, t);
    }
    double[] xyz = new double[3];
    tile.face()
        .direction(Math.max(-1, Math.min(1, s)), Math.max(-1, Math.min(1, t)), 1 - beyond, xyz);
    Face next = Face.under(xyz);
    return new TexturePoint(next, next.rightward(xyz), next.downward(xyz));
  }

  public FacePoint gnomonic(CubeMapping mapping) {
    double[] uv = new double[2];
    mapping.inverse(s, t, uv);
    return new FacePoint(face, uv[0], uv[1]);
  }

  /**
   * The same place, named by the first face that has it, so that it is equal from both sides of an
   * edge.
   */
  public TexturePoint canonical() {
    if (Math.abs(s) < 1 && Math.abs(t) < 1) {
      return this;
    }
    double[] xyz = new double[3];
    face.direction(s, t, 1, xyz);
    Face first = Face.under(xyz);
    return new TexturePoint(first, first.rightward(xyz) + 0.0, first.downward(xyz) + 0.0);
  }

  /** The tile of a level that holds this point. */
  public TileAddress tile(int level) {
    int tiles = 1 << level;
    return new TileAddress(
        face,
        level,
        Math.min(tiles - 1, (int) ((s + 1) / 2 * tiles)),
        Math.min(tiles - 1, (int) ((t + 1) / 2 * tiles)));
  }
}
