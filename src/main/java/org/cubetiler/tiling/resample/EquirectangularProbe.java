package org.cubetiler.tiling.resample;

import org.cubetiler.base.raster.Grid;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexelBox;

/** Probes a grid of longitude and latitude, on which a pole is a line. */
final class EquirectangularProbe extends Probe {
  private final Grid source;
  private final double lonStep;

  EquirectangularProbe(CubeGrid cube, int level, Grid source, Detail detail) {
    super(cube, level, detail, Math.toRadians(source.finestStep()));
    this.source = source;
    this.lonStep = Math.toRadians(source.lonStep());
  }

  @Override
  boolean spreadsPoles() {
    return true;
  }

  @Override
  boolean crossesCut(TexelBox box) {
    return false;
  }

  @Override
  double unitArea() {
    return lonStep;
  }

  /** The longitude of a box's centre, in the turn that is nearest to the source. */
  @Override
  double referenceLon(TexelBox box) {
    double column = box.column() + box.width() / 2.0;
    double row = box.row() + box.height() / 2.0;
    return LonLat.unwrap(
        cube.placeAt(box.face(), level, column, row).lon(), source.lon(source.width() / 2.0));
  }

  @Override
  void evaluate(Face face, double column, double row, double referenceLon, double[] fields) {
    double s = cube.coordinate(level, column);
    double t = cube.coordinate(level, row);
    cube.mapping().inverse(s, t, uv);
    face.direction(uv[0], uv[1], 1, xyz);
    double fromAxis = Math.sqrt(xyz[0] * xyz[0] + xyz[2] * xyz[2]);
    double length = Math.sqrt(1 + uv[0] * uv[0] + uv[1] * uv[1]);
    double lon =
        fromAxis == 0
            ? referenceLon
            : Math.toDegrees(StrictMath.atan2(xyz[0], xyz[2])) + cube.turn();
    fields[X] = source.x(LonLat.unwrap(lon, referenceLon));
    fields[Y] = source.y(Math.toDegrees(StrictMath.atan2(xyz[1], fromAxis)));
    if (detail.hasOutlines()) {
      fields[AREA_Y] =
          face.isPolar()
              ? xyz[1] * fromAxis * fromAxis / (length * (length + 1))
              : -xyz[1] / length;
    } else if (detail == Detail.FOOTPRINTS) {
      cube.mapping().jacobian(s, t, jacobian);
      measureFootprint(face, fromAxis, length, fields);
    }
  }

  private void measureFootprint(Face face, double fromAxis, double length, double[] fields) {
    double lonSquared = 0;
    double latSquared = 0;
    for (int axis = 0; axis < 2; axis++) {
      face.direction(jacobian[axis], jacobian[2 + axis], 0, step);
      double lon = (xyz[2] * step[0] - xyz[0] * step[2]) / (fromAxis * fromAxis);
      double outward = (xyz[0] * step[0] + xyz[2] * step[2]) / fromAxis;
      double lat = (fromAxis * step[1] - xyz[1] * outward) / (length * length);
      lonSquared += lon * lon;
      latSquared += lat * lat;
    }
    double texel = 2.0 / cube.texelsPerSide(level);
    double latStep = Math.toRadians(source.latStepAt(fields[Y]));
    double arc = Math.min(Math.PI, Math.sqrt(lonSquared) * texel);
    fields[SIZE_X] = arc / lonStep;
    fields[SIZE_Y] = Math.sqrt(latSquared) * texel / latStep;
    // A kernel that is wide in longitude curls round the pole, which pulls its centroid poleward.
    double shrink = Math.max(0, chordShrink(arc) - chordShrink(Math.min(Math.PI, lonStep)));
    double pull = xyz[1] * fromAxis * shrink / (length * length - shrink * xyz[1] * xyz[1]);
    fields[KERNEL_Y] = fields[Y] + pull / latStep;
  }

  /** One minus the mean cosine over a tent of this radius, as a series. */
  private static double chordShrink(double radius) {
    double square = radius * radius;
    return square / 12 * (1 - square / 30 * (1 - square / 56));
  }

  /**
   * A coordinate that grows with y and in which area is plain: -sin(lat). On a polar face it is
   * counted from that pole, where it would otherwise have no digits left.
   */
  @Override
  double areaCoordinate(Face face, double y) {
    double lat = Math.max(-90, Math.min(90, source.lat(y)));
    if (!face.isPolar()) {
      return -StrictMath.sin(Math.toRadians(lat));
    }
    int sign = face == Face.PY ? 1 : -1;
    double halfChord = StrictMath.sin(Math.toRadians(90 - sign * lat) / 2);
    return sign * 2 * halfChord * halfChord;
  }

  @Override
  double error(double[] exact, double[] other) {
    double cosLat = StrictMath.cos(Math.toRadians(source.lat(exact[Y])));
    double latStep = Math.toRadians(source.latStepAt(exact[Y]));
    double east = (other[X] - exact[X]) * lonStep * cosLat;
    double south = Math.abs(other[Y] - exact[Y]) * latStep;
    if (detail.hasOutlines()) {
      south = Math.max(south, Math.abs(other[AREA_Y] - exact[AREA_Y]) / cosLat);
    }
    return Math.sqrt(east * east + south * south);
  }
}
