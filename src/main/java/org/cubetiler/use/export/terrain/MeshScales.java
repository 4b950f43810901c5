package org.cubetiler.use.export.terrain;

import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.MaxError;
import org.cubetiler.use.export.request.Terrain;

/**
 * The sizes and tolerances of adaptive meshes. They follow from the depth, so neighbours agree on
 * them.
 */
final class MeshScales {
  /** A mesh of this many texels a side fits 16-bit coordinates in steps of 1/200 of a texel. */
  private static final int MOST_CELLS = 128;

  /** The tolerance of a mesh that has children, in cells. What it lacks of them is usually more. */
  private static final double LOOSE = 1.0 / 16;

  /** The cells along a node's side. Where a node has its level's resolution, they are texels. */
  final int cells;

  /** The depth at which the cells are the texels of level 0. */
  final int firstDepth;

  private final ExportRequest request;
  private final MaxError maxError;

  MeshScales(ExportRequest request) {
    this.request = request;
    this.maxError = Objects.requireNonNull(request.maxError());
    this.cells = cellsFor(request.grid().tileSize());
    this.firstDepth = TerrainTree.depthOfHeights(request, 0);
  }

  /** A tile is halved for as long as that leaves whole texels. */
  static int cellsFor(int tileSize) {
    return tileSize > MOST_CELLS && tileSize % 2 == 0 ? cellsFor(tileSize / 2) : tileSize;
  }

  /** The finest level that a node reads. */
  int level(int depth) {
    return Math.max(0, Math.min(request.levelOrFinest(), depth - firstDepth));
  }

  /** The side of a mean cell, in metres. */
  double cell(int depth) {
    return Math.scalb(request.settings().groundResolution(0), firstDepth - depth);
  }

  /** The error in metres that a mesh of a depth may have, with children or without. */
  double tolerance(int depth, boolean split) {
    double asked = maxError.at(request.settings().groundResolution(level(depth)));
    return split ? Math.max(asked, LOOSE * cell(depth)) : asked;
  }

  private int firstLeafDepth() {
    return firstDepth + Math.min(request.levelOrFinest(), request.manifest().evenLevel());
  }

  /**
   * Every vertex of a depth lies on one lattice with this step, so meshes meet exactly. Rounding to
   * it moves a point by at most 0.87 steps. It is also the tolerance of the edges.
   */
  double step(int depth) {
    return tolerance(depth, depth < firstLeafDepth()) / 2;
  }

  /** Refuses an error that the coordinates of the largest leaf could not keep. */
  void requireReachableError() {
    DoubleSummaryStatistics heights = Terrain.range(request.manifest());
    // Along a diagonal, of cells that are up to 1.4 times the mean, and with the skirts.
    double extent =
        2.2 * cells * cell(firstLeafDepth()) + 2 * (heights.getMax() - heights.getMin());
    double least = 2 * extent / PackedGlb.MAX_STEPS;
    request.require(
        maxError.metres() == 0 || maxError.metres() >= least,
        "cannot keep so small a --max-error on this pyramid's coarsest leaves, as glTF has 32-bit"
            + " coordinates; give auto, or at least "
            + Numbers.rounded(least * 1.06, 2));
  }
}
