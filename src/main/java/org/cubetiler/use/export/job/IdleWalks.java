package org.cubetiler.use.export.job;

import java.io.IOException;
import java.io.Serializable;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.cubetiler.use.export.request.ExportRequest;
import org.jspecify.annotations.Nullable;

/**
 * Lends a {@link NodeWalk} to each piece of an export. A walk holds up to 100 MB of decoded tiles,
 * so the next piece takes it over, and in the driver's JVM also that of a later round.
 */
final class IdleWalks<N extends Serializable> implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1;

  interface Use<N extends Serializable, R> {
    R apply(NodeWalk<N> walk) throws IOException;
  }

  private final ExportRequest request;
  private final TiledFolder<N> folder;
  private final NodeWalk.Knowledge known;

  /** The walk that came back last is first. The copy that an executor gets has null. */
  private final transient @Nullable Deque<NodeWalk<N>> idle = new ConcurrentLinkedDeque<>();

  IdleWalks(ExportRequest request, TiledFolder<N> folder, NodeWalk.Knowledge known) {
    this.request = request;
    this.folder = folder;
    this.known = known;
  }

  /** An executor's task has walks of its own, as nothing there would free shared ones. */
  IdleWalks<N> forTask() {
    return idle == null ? new IdleWalks<>(request, folder, known) : this;
  }

  /** A walk whose use fails is not lent again. */
  <R> R lend(Use<N, R> use) throws IOException {
    Deque<NodeWalk<N>> walks = Objects.requireNonNull(idle);
    NodeWalk<N> walk =
        Objects.requireNonNullElseGet(walks.poll(), () -> new NodeWalk<>(request, folder, known));
    R result = use.apply(walk);
    walks.push(walk);
    return result;
  }

  @Override
  public void close() {
    Objects.requireNonNull(idle).clear();
  }
}
