package org.cubetiler.use.export.texture;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.Objects;
import org.cubetiler.base.raster.Body;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.use.export.mesh.Globe;
import org.cubetiler.use.export.mesh.Vector3;

/**
 * The terrain's unit normals in the cube's frame: the planes x, y and z, and a fourth that is 1, or
 * 0 where the height is missing and the normal is that of the bare ellipsoid. Each mip is made from
 * the heights of that mip.
 *
 * <p>A slope comes from the true places of the neighbouring texels, on the next face too. So it
 * depends on neither the method nor the face, and level ground has the ellipsoid's normal exactly.
 */
record NormalMips(PyramidMips heights) implements CubeMips {
  @Override
  public int side() {
    return heights.side();
  }

  @Override
  public int squareSide() {
    return heights.squareSide();
  }

  @Override
  public double cost() {
    return 8;
  }

  @Override
  public Reader open() {
    Reader reader = heights.open();
    return box -> new Ground(box, reader).normals();
  }

  /** The texels of a box and of the ring around it. */
  private final class Ground {
    private final TexelBox box;
    private final TexelBox ringed;
    private final double[] metres;

    /** Each texel's direction, and its place on the ellipsoid. */
    private final Vector3[] ups;

    private final Vector3[] feet;
    private final Body body = heights.pyramid().settings().body();
    private final Slope slope = new Slope();

    Ground(TexelBox box, Reader reader) throws IOException {
      this.box = box;
      this.ringed = box.part(-1, -1, box.width() + 2, box.height() + 2);
      this.metres = new double[ringed.area()];
      this.ups = new Vector3[ringed.area()];
      this.feet = new Vector3[ringed.area()];
      Arrays.fill(metres, Double.NaN);
      int side = sideOf(box.level());
      // The face itself, and those beyond its four edges. Beyond a corner there is nothing.
      for (int[] step : new int[][] {{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}}) {
        TexelBox part =
            ringed.intersection(
                new TexelBox(
                    box.face(),
                    box.level(),
                    (long) step[0] * side,
                    (long) step[1] * side,
                    side,
                    side));
        if (part != null) {
          load(part, side, reader);
        }
      }
    }

    private void load(TexelBox part, int side, Reader reader) throws IOException {
      PyramidSettings settings = heights.pyramid().settings();
      CubeGrid grid = new CubeGrid(settings.grid().method(), side);
      Globe globe = new Globe(body, settings.figure().latitude());
      double metresPerUnit = heights.pyramid().manifest().vertical().heightPerUnit();
      TexelBox stored =
          TexelBox.spanning(
              box.level(),
              folded(part.column(), part.row(), side),
              folded(part.endColumn() - 1, part.endRow() - 1, side));
      double[] values = reader.read(stored)[0];
      for (long row = part.row(); row < part.endRow(); row++) {
        for (long column = part.column(); column < part.endColumn(); column++) {
          Cell texel = folded(column, row, side);
          int at = ringed.indexOf(column, row);
          metres[at] = values[stored.indexOf(texel.column(), texel.row())] * metresPerUnit;
          ups[at] =
              Vector3.along(
                  grid.pointAt(texel.face(), 0, texel.column() + 0.5, texel.row() + 0.5)
                      .direction());
          feet[at] = globe.position(ups[at], 0);
        }
      }
    }

    private Cell folded(long column, long row, int side) {
      return Objects.requireNonNull(new Cell(box.face(), column, row).folded(side));
    }

    double[][] normals() {
      double[][] planes = new double[4][box.area()];
      for (int i = 0; i < box.area(); i++) {
        int at = (i / box.width() + 1) * ringed.width() + i % box.width() + 1;
        Vector3 normal = normalAt(at);
        planes[0][i] = normal.y();
        planes[1][i] = normal.z();
        planes[2][i] = normal.x();
        planes[3][i] = Double.isNaN(metres[at]) ? 0 : 1;
      }
      return planes;
    }

    private Vector3 normalAt(int at) {
      double squash = body.equatorialRadius() / body.polarRadius();
      Vector3 level =
          new Vector3(feet[at].x(), feet[at].y(), feet[at].z() * squash * squash).unit();
      if (Double.isNaN(metres[at])) {
        return level;
      }
      Vector3 first = level.cross(Vector3.AXES.get(Math.abs(level.z()) < 0.5 ? 2 : 0)).unit();
      Vector3 second = level.cross(first);
      int width = ringed.width();
      slope.clear();
      for (int beside : new int[] {-1, 1, -width, width}) {
        addNeighbour(at, at + beside, first, second);
      }
      if (!slope.fitEvenly()) {
        for (int diagonal : new int[] {-width - 1, -width + 1, width - 1, width + 1}) {
          addNeighbour(at, at + diagonal, first, second);
        }
        slope.fitAnyhow();
      }
      return level
          .minus(first.times(slope.alongFirst))
          .minus(second.times(slope.alongSecond))
          .unit();
    }

    /** Distances are taken at the texel's own height. */
    private void addNeighbour(int at, int other, Vector3 first, Vector3 second) {
      if (Double.isNaN(metres[other])) {
        slope.addMissing();
      } else {
        Vector3 way = feet[other].minus(feet[at]).plus(ups[other].minus(ups[at]).times(metres[at]));
        slope.add(way.dot(first), way.dot(second), metres[other] - metres[at]);
      }
    }
  }
}
