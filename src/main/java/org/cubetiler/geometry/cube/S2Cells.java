package org.cubetiler.geometry.cube;

/** The cells of the S2 geometry library that the texels of the {@code s2} method are. */
public final class S2Cells {
  private static final int MAX_LEVEL = 30;

  /** By the curve's orientation, and then by a child's bits of i and j: its place on the curve. */
  private static final int[][] PLACE = {{0, 1, 3, 2}, {0, 3, 1, 2}, {2, 3, 1, 0}, {2, 1, 3, 0}};

  /** By that place: how the orientation changes. Bit 0 swaps the axes, and bit 1 inverts them. */
  private static final int[] TURN = {1, 0, 0, 3};

  private S2Cells() {}

  /**
   * The id of a texel's cell. Where a face's side is no power of two, it is the cell that holds the
   * texel's centre, on the last level whose cells are larger than the texels.
   */
  public static long idOf(Cell texel, long texelsPerSide) {
    long right = texel.column();
    long down = texel.row();
    long left = texelsPerSide - 1 - right;
    long up = texelsPerSide - 1 - down;
    return switch (texel.face()) {
      case PZ -> id(0, right, up, texelsPerSide);
      case PX -> id(1, right, up, texelsPerSide);
      case PY -> id(2, up, left, texelsPerSide);
      case NZ -> id(3, down, right, texelsPerSide);
      case NX -> id(4, down, right, texelsPerSide);
      case NY -> id(5, right, up, texelsPerSide);
    };
  }

  private static long id(int face, long i, long j, long texelsPerSide) {
    int level = 63 - Long.numberOfLeadingZeros(texelsPerSide);
    long cellI = ((2 * i + 1) << level) / (2 * texelsPerSide);
    long cellJ = ((2 * j + 1) << level) / (2 * texelsPerSide);
    long id = face;
    int orientation = face & 1;
    for (int bit = level - 1; bit >= 0; bit--) {
      int place = PLACE[orientation][(int) (2 * (cellI >> bit & 1) + (cellJ >> bit & 1))];
      id = 4 * id + place;
      orientation ^= TURN[place];
    }
    return (2 * id + 1) << (2 * (MAX_LEVEL - level));
  }
}
