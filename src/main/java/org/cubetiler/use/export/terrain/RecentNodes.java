package org.cubetiler.use.export.terrain;

import java.io.IOException;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.geometry.cube.TileAddress;

/** Keeps what was made of a node until its parent needs it. */
final class RecentNodes<T> {
  /** Three siblings wait on each level of a walk, and more have gone to other tasks' parents. */
  private static final int MAX_KEPT = 24;

  interface Source<T> {
    T make(TileAddress node) throws IOException;
  }

  private final Source<T> source;
  private final RecentlyUsed<TileAddress, T> kept;

  /** {@code dropped} gets what no parent took in time. */
  RecentNodes(Source<T> source, RecentlyUsed.Disposal<T> dropped) {
    this.kept = new RecentlyUsed<>(made -> 1.0 / MAX_KEPT, dropped);
    this.source = source;
  }

  T make(TileAddress node) throws IOException {
    T made = source.make(node);
    kept.put(node, made);

    return made;
  }

  T take(TileAddress node) throws IOException {
    T known = kept.take(node);
    return known == null ? source.make(node) : known;
  }
}
