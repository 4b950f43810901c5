package org.cubetiler.tiling.reduce;

/** The solid angles of a box of texels. Row y starts at y·rowStep, so 0 repeats the first row. */
final class TexelWeights {
  final double[] values;
  final int rowStep;

  TexelWeights(double[] values, int rowStep) {
    this.values = values;
    this.rowStep = rowStep;
  }
}
