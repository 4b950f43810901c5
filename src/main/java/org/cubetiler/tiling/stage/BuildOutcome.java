package org.cubetiler.tiling.stage;

import org.cubetiler.pyramid.store.Manifest;

/**
 * How a build ended.
 *
 * @param changed false if the pyramid was up to date
 * @param tilesRemoved tile files that the pyramid no longer has
 * @param faults how many {@code --repair} found
 */
public record BuildOutcome(
    Manifest manifest,
    boolean changed,
    long tilesWritten,
    long tilesRemoved,
    long blocksComputed,
    long blocksKept,
    long faults) {
  static BuildOutcome upToDate(Manifest manifest) {
    return new BuildOutcome(manifest, false, 0, 0, 0, 0, 0);
  }

  public long tilesKept() {
    return manifest.tiles() - tilesWritten;
  }
}
