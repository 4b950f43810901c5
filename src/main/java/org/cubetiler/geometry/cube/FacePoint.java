package org.cubetiler.geometry.cube;

/** A point of the cube in gnomonic coordinates. */
public record FacePoint(Face face, double u, double v) {
  public static FacePoint of(double[] xyz) {
    Face face = Face.under(xyz);
    double depth = face.depth(xyz);
    return new FacePoint(face, face.rightward(xyz) / depth, face.downward(xyz) / depth);
  }

  public double[] direction() {
    double[] xyz = new double[3];
    face.direction(u, v, 1, xyz);
    return xyz;
  }

  public double[] unitDirection() {
    double[] xyz = direction();
    double length = Math.sqrt(xyz[0] * xyz[0] + xyz[1] * xyz[1] + xyz[2] * xyz[2]);
    return new double[] {xyz[0] / length, xyz[1] / length, xyz[2] / length};
  }

  public LonLat lonLat() {
    return LonLat.of(direction());
  }
}
