package org.cubetiler.geometry.cube;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A rectangle of texels of one face and level. */
public record TexelBox(Face face, int level, long column, long row, int width, int height)
    implements Serializable {
  /** The smallest box that holds two texels of the same face. */
  public static TexelBox spanning(int level, Cell a, Cell b) {
    return new TexelBox(
        a.face(),
        level,
        Math.min(a.column(), b.column()),
        Math.min(a.row(), b.row()),
        (int) Math.abs(a.column() - b.column()) + 1,
        (int) Math.abs(a.row() - b.row()) + 1);
  }

  public int area() {
    return width * height;
  }

  public long endColumn() {
    return column + width;
  }

  public long endRow() {
    return row + height;
  }

  /** Where a texel of the face lies in an array that holds this box row by row. */
  public int indexOf(long faceColumn, long faceRow) {
    return (int) ((faceRow - row) * width + faceColumn - column);
  }

  /** A rectangle placed from this box's top left texel. It may reach outside the box. */
  public TexelBox part(int dx, int dy, int partWidth, int partHeight) {
    return new TexelBox(face, level, column + dx, row + dy, partWidth, partHeight);
  }

  /** The same area one level finer. */
  public TexelBox finer() {
    return new TexelBox(face, level + 1, 2 * column, 2 * row, 2 * width, 2 * height);
  }

  /** The same area at a level that is at least as fine. */
  public TexelBox finer(int finerLevel) {
    return finerLevel == level ? this : finer().finer(finerLevel);
  }

  /** The same area one level coarser. The box must start and end on even texels. */
  public TexelBox coarser() {
    return new TexelBox(face, level - 1, column / 2, row / 2, width / 2, height / 2);
  }

  /** The box cut in two along each side that is longer than one texel. */
  public List<TexelBox> quarters() {
    int left = (width + 1) / 2;
    int top = (height + 1) / 2;
    List<TexelBox> parts = new ArrayList<>(4);
    parts.add(part(0, 0, left, top));
    parts.add(part(left, 0, width - left, top));
    parts.add(part(left, top, width - left, height - top));
    parts.add(part(0, top, left, height - top));
    parts.removeIf(part -> part.area() == 0);
    return parts;
  }

  /** The texels that this box shares with another of its level, or null. */
  public @Nullable TexelBox intersection(TexelBox other) {
    long left = Math.max(column, other.column);
    long top = Math.max(row, other.row);
    long columns = Math.min(endColumn(), other.endColumn()) - left;
    long rows = Math.min(endRow(), other.endRow()) - top;
    return face == other.face && columns > 0 && rows > 0
        ? new TexelBox(face, level, left, top, (int) columns, (int) rows)
        : null;
  }

  /** The edge or corner of this box, {@code depth} texels deep, that faces direction (dx, dy). */
  public TexelBox strip(int dx, int dy, int depth) {
    return part(
        dx > 0 ? width - depth : 0,
        dy > 0 ? height - depth : 0,
        dx == 0 ? width : depth,
        dy == 0 ? height : depth);
  }

  public boolean contains(TexelBox other) {
    return other.equals(intersection(other));
  }

  /** This box as rows of squares of a side, which are smaller at its right and bottom edges. */
  public List<TexelBox> squares(int side) {
    List<TexelBox> squares = new ArrayList<>();
    for (int top = 0; top < height; top += side) {
      for (int left = 0; left < width; left += side) {
        squares.add(part(left, top, Math.min(side, width - left), Math.min(side, height - top)));
      }
    }
    return squares;
  }

  /** The box whose texels, from right to left, lie where this one's do when x is turned round. */
  public TexelBox mirrored(long texelsPerSide) {
    Face opposite = face == Face.PX ? Face.NX : face == Face.NX ? Face.PX : face;
    return new TexelBox(opposite, level, texelsPerSide - endColumn(), row, width, height);
  }
}
