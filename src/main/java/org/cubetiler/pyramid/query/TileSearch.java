package org.cubetiler.pyramid.query;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cubetiler.geometry.cube.TileAddress;

/** Walks down the quadtrees, so that a small area costs little however large the pyramid. */
public final class TileSearch {
  /** Says whether a node, or any under it, may be wanted. */
  public interface Wanted {
    boolean test(TileAddress node) throws IOException;
  }

  private TileSearch() {}

  /** The wanted nodes of a level under some roots, with neighbours together. */
  public static List<TileAddress> under(List<TileAddress> roots, int level, Wanted wanted)
      throws IOException {
    List<TileAddress> found = new ArrayList<>();
    for (TileAddress root : roots) {
      if (wanted.test(root)) {
        found.addAll(root.level() == level ? List.of(root) : under(root.children(), level, wanted));
      }
    }
    return found;
  }

  /** The first of the nodes that {@link #under} finds. */
  public static Optional<TileAddress> first(List<TileAddress> roots, int level, Wanted wanted)
      throws IOException {
    for (TileAddress root : roots) {
      if (wanted.test(root)) {
        Optional<TileAddress> found =
            root.level() == level ? Optional.of(root) : first(root.children(), level, wanted);
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return Optional.empty();
  }
}
