package org.cubetiler.tiling.resample;

import java.util.Arrays;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.crs.projection.Projector;

/** Probes a projected grid. Within one texel its pixels are taken to be of one size. */
final class ProjectedProbe extends Probe {
  /** The share of a texel over which the projection's Jacobian is taken. */
  private static final double DIFFERENCE = 1 / 16.0;

  private final ProjectedGrid source;
  private final Projector projector;
  private final double pixelAngle;
  private final double[] point = new double[2];
  private final double[] beside = new double[3];
  private final double[] turned = new double[3];
  private final double cosTurn;
  private final double sinTurn;

  ProjectedProbe(CubeGrid cube, int level, ProjectedGrid source, Detail detail) {
    super(cube, level, detail, Math.toRadians(source.widestStep()));
    this.source = source;
    this.projector = source.projection().projector();
    this.pixelAngle = Math.toRadians(source.widestStep());
    this.cosTurn = StrictMath.cos(Math.toRadians(cube.turn()));
    this.sinTurn = StrictMath.sin(Math.toRadians(cube.turn()));
  }

  /** Writes the projection's own angles of a direction in the cube's frame to {@link #point}. */
  private void findAngles(double[] direction) {
    turned[0] = direction[0] * cosTurn + direction[2] * sinTurn;
    turned[1] = direction[1];
    turned[2] = direction[2] * cosTurn - direction[0] * sinTurn;
    projector.anglesOf(turned, point);
  }

  private double ownLon(TexelBox box, double across, double down, double near) {
    findAngles(
        cube.pointAt(
                box.face(),
                level,
                box.column() + across * box.width(),
                box.row() + down * box.height())
            .direction());
    return Projector.unwrap(point[0], near);
  }

  @Override
  double referenceLon(TexelBox box) {
    return ownLon(box, 0.5, 0.5, source.middleLon());
  }

  @Override
  double lonBeyondCut(double referenceLon) {
    return referenceLon - Math.copySign(2 * Math.PI, referenceLon - source.middleLon());
  }

  @Override
  boolean crossesCut(TexelBox box) {
    if (!projector.hasCut()) {
      return false;
    }
    double reference = referenceLon(box);
    // A corner itself may be a pole, so the corner texels' centres are tried, or places just
    // inside.
    double inset = detail == Detail.TRUE_OUTLINES ? 1e-6 : 0.5;
    double across = inset / box.width();
    double down = inset / box.height();
    for (int corner = 0; corner < 4; corner++) {
      double lon =
          ownLon(
              box, corner % 2 == 0 ? across : 1 - across, corner < 2 ? down : 1 - down, reference);
      if (Math.abs(lon - source.middleLon()) > Math.PI) {
        return true;
      }
    }
    return false;
  }

  private void locate(double[] direction, double referenceLon) {
    findAngles(direction);
    point[0] = Math.abs(point[1]) == Math.PI / 2 ? referenceLon : point[0];
    projector.project(point, referenceLon);
    source.transform().invert(point);
  }

  @Override
  void evaluate(Face face, double column, double row, double referenceLon, double[] fields) {
    double s = cube.coordinate(level, column);
    double t = cube.coordinate(level, row);
    cube.mapping().inverse(s, t, uv);
    face.direction(uv[0], uv[1], 1, xyz);
    locate(xyz, referenceLon);
    fields[X] = point[0];
    fields[Y] = point[1];
    if (detail.hasOutlines()) {
      fields[AREA_Y] = point[1];
    } else if (detail == Detail.FOOTPRINTS) {
      fields[KERNEL_Y] = point[1];
      cube.mapping().jacobian(s, t, jacobian);
      measureFootprint(face, referenceLon, fields);
    }
  }

  private void measureFootprint(Face face, double referenceLon, double[] fields) {
    double length = DIFFERENCE * 2 / cube.texelsPerSide(level);
    double acrossSquared = 0;
    double downSquared = 0;
    for (int axis = 0; axis < 2; axis++) {
      face.direction(jacobian[axis], jacobian[2 + axis], 0, step);
      Arrays.setAll(beside, i -> xyz[i] + length * step[i]);
      locate(beside, referenceLon);
      acrossSquared += (point[0] - fields[X]) * (point[0] - fields[X]);
      downSquared += (point[1] - fields[Y]) * (point[1] - fields[Y]);
    }
    fields[SIZE_X] = Math.sqrt(acrossSquared) / DIFFERENCE;
    fields[SIZE_Y] = Math.sqrt(downSquared) / DIFFERENCE;
  }

  @Override
  double areaCoordinate(Face face, double y) {
    return y;
  }

  @Override
  double unitArea() {
    return pixelAngle * pixelAngle;
  }

  @Override
  double error(double[] exact, double[] other) {
    return pixelAngle * StrictMath.hypot(other[X] - exact[X], other[Y] - exact[Y]);
  }

  @Override
  boolean spreadsPoles() {
    return false;
  }
}
