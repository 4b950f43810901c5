package org.cubetiler.tiling.stage;

import java.util.List;
import java.util.stream.Stream;
import org.cubetiler.pyramid.check.Finding;

/**
 * What {@code verify} found.
 *
 * @param findings all of them, or as many as the driver can well hold
 * @param checkedTiles false if the index could not be read, so that no tile was looked at
 */
public record Verdict(long count, List<Finding> findings, boolean checkedTiles) {
  static final Verdict SOUND = new Verdict(0, List.of(), true);

  Verdict plus(List<Finding> more) {
    return new Verdict(
        count + more.size(),
        Stream.concat(findings.stream(), more.stream()).toList(),
        checkedTiles);
  }

  /** Whether the findings name all that is wrong. */
  boolean isComplete() {
    return checkedTiles && count == findings.size();
  }

  boolean blamesTables() {
    return !isComplete() || findings.stream().anyMatch(finding -> finding.tiles().isEmpty());
  }
}
