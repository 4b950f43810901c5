package org.cubetiler.geometry.cube;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cubetiler.geometry.mapping.CubeMapping;
import org.cubetiler.geometry.mapping.Method;

/**
 * The texels and tiles of a cube, and where they lie on the sphere.
 *
 * @param turn the longitude of the centre of the face pz, which is 0 in every pyramid. A {@link
 *     FacePoint} is in the cube's own frame, and a {@link LonLat} on the planet.
 */
public record CubeGrid(Method method, int tileSize, double turn) implements Serializable {
  public static final long MAX_TEXELS_PER_SIDE = 1L << 30;
  private static final int BOUNDS_STEPS_PER_EDGE = 16;

  public CubeGrid(Method method, int tileSize) {
    this(method, tileSize, 0);
  }

  public CubeMapping mapping() {
    return method.mapping();
  }

  public long texelsPerSide(int level) {
    return (long) tileSize << level;
  }

  /** The finest level that the format can address. */
  public int deepestLevel() {
    return 63 - Long.numberOfLeadingZeros(MAX_TEXELS_PER_SIDE / tileSize);
  }

  /** The first level whose equator has at least this many texels. */
  public int levelFor(double pixelsPerTurn) {
    int level = 0;
    // The slack forgives a pixel size that a header rounded down.
    while (level < deepestLevel() && 4.0 * texelsPerSide(level) < pixelsPerTurn * (1 - 1e-9)) {
      level++;
    }
    return level;
  }

  /** s or t of a position counted in texels from the face's left or top edge. */
  public double coordinate(int level, double texels) {
    double side = (double) texelsPerSide(level);
    return (2 * texels - side) / side;
  }

  public TexelBox box(TileAddress tile) {
    return new TexelBox(
        tile.face(),
        tile.level(),
        (long) tile.x() * tileSize,
        (long) tile.y() * tileSize,
        tileSize,
        tileSize);
  }

  public TileAddress tileOf(int level, Cell texel) {
    return new TileAddress(
        texel.face(), level, (int) (texel.column() / tileSize), (int) (texel.row() / tileSize));
  }

  /** The tiles that a box reaches into. */
  public List<TileAddress> tilesUnder(TexelBox box) {
    List<TileAddress> tiles = new ArrayList<>();
    for (long y = box.row() / tileSize; y * tileSize < box.endRow(); y++) {
      for (long x = box.column() / tileSize; x * tileSize < box.endColumn(); x++) {
        tiles.add(new TileAddress(box.face(), box.level(), (int) x, (int) y));
      }
    }
    return tiles;
  }

  public TexturePoint pointOf(LonLat place) {
    return TexturePoint.of(
        mapping(), FacePoint.of(new LonLat(place.lon() - turn, place.lat()).direction()));
  }

  /** The texel that holds a place. */
  public Cell texelAt(LonLat place, int level) {
    TexturePoint point = pointOf(place);
    return new Cell(point.face(), texelIndex(point.s(), level), texelIndex(point.t(), level));
  }

  private long texelIndex(double coordinate, int level) {
    long side = texelsPerSide(level);
    return Math.max(0, Math.min(side - 1, (long) Math.floor((coordinate + 1) / 2 * side)));
  }

  /** The point at a position counted in texels from the face's top left corner. */
  public FacePoint pointAt(Face face, int level, double column, double row) {
    return new TexturePoint(face, coordinate(level, column), coordinate(level, row))
        .gnomonic(mapping());
  }

  /** The place of a position counted in texels from the face's top left corner. */
  public LonLat placeAt(Face face, int level, double column, double row) {
    return placeOf(pointAt(face, level, column, row).direction());
  }

  /** The place that a direction of the cube's own frame points at. */
  public LonLat placeOf(double[] xyz) {
    LonLat own = LonLat.of(xyz);
    return new LonLat(LonLat.unwrap(own.lon() + turn, 0), own.lat());
  }

  /** A tile's range of longitude and latitude, from points along its outline. */
  public LonLatBox bounds(TileAddress tile) {
    TexelBox box = box(tile);
    double half = tileSize / 2.0;
    LonLat centre = placeAt(box.face(), box.level(), box.column() + half, box.row() + half);
    double west = centre.lon();
    double east = centre.lon();
    double south = centre.lat();
    double north = centre.lat();
    for (int step = 0; step <= BOUNDS_STEPS_PER_EDGE; step++) {
      double along = (double) step * tileSize / BOUNDS_STEPS_PER_EDGE;
      for (int edge = 0; edge < 4; edge++) {
        double across = (edge & 1) * tileSize;
        double column = box.column() + (edge < 2 ? along : across);
        double row = box.row() + (edge < 2 ? across : along);
        LonLat place = placeAt(box.face(), box.level(), column, row);
        south = Math.min(south, place.lat());
        north = Math.max(north, place.lat());
        if (Math.abs(place.lat()) < 90) {
          west = Math.min(west, LonLat.unwrap(place.lon(), centre.lon()));
          east = Math.max(east, LonLat.unwrap(place.lon(), centre.lon()));
        }
      }
    }
    return tile.level() == 0 && tile.face().isPolar()
        ? new LonLatBox(-180, south, 180, north)
        : new LonLatBox(west, south, east, north);
  }

  /** A tile's bounds, widened to hold all within some texels of a finer level around it. */
  public LonLatBox boundsAround(TileAddress tile, int level, long texels) {
    long side = texelsPerSide(level);
    long size = texelsPerSide(level - tile.level());
    long reach = Math.min(side, texels);
    double degrees = 0;
    for (int edge = 0; edge < 4; edge++) {
      long outward = edge % 2 == 0 ? -reach : reach;
      long across = edge % 2 * (size - 1);
      for (long along : new long[] {0, size / 2, size - 1}) {
        long column = tile.x() * size + (edge < 2 ? along : across);
        long row = tile.y() * size + (edge < 2 ? across : along);
        Cell outside =
            new Cell(
                tile.face(), column + (edge < 2 ? 0 : outward), row + (edge < 2 ? outward : 0));
        degrees =
            Math.max(
                degrees,
                centre(level, new Cell(tile.face(), column, row))
                    .degreesTo(centre(level, Objects.requireNonNull(outside.folded(side)))));
      }
    }
    // Past a corner the way is diagonal.
    return bounds(tile).widened(1.5 * degrees);
  }

  public LonLat centre(int level, Cell texel) {
    return placeAt(texel.face(), level, texel.column() + 0.5, texel.row() + 0.5);
  }

  /** A box that holds some texels and all within a few texels of them. It is quick, and loose. */
  public LonLatBox surroundings(TexelBox box) {
    LonLat centre =
        placeAt(
            box.face(),
            box.level(),
            box.column() + box.width() / 2.0,
            box.row() + box.height() / 2.0);
    double degrees = 0;
    for (int corner = 0; corner < 4; corner++) {
      double column = (double) (corner % 2 == 0 ? box.column() : box.endColumn());
      double row = (double) (corner < 2 ? box.row() : box.endRow());
      degrees = Math.max(degrees, centre.degreesTo(placeAt(box.face(), box.level(), column, row)));
    }
    // The largest texel of a plain cube map is 2 radians over the texels a side.
    return LonLatBox.at(centre)
        .widened(1.1 * degrees + Math.toDegrees(6 * 2.0 / texelsPerSide(box.level())));
  }

  /** The texels of its parent that a tile makes. */
  public TexelBox quarter(TileAddress tile) {
    return box(tile).coarser();
  }
}
