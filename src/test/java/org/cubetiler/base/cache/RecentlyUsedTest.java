package org.cubetiler.base.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecentlyUsedTest {
  private final List<Double> disposed = new ArrayList<>();
  private final RecentlyUsed<String, Double> cache =
      new RecentlyUsed<>(share -> share, disposed::add);

  @Test
  void theLeastRecentlyUsedValuesMakeWayAndAreDisposedOf() {
    cache.put("a", 0.4);
    cache.put("b", 0.3);
    cache.put("c", 0.2);
    assertThat(cache.get("a", () -> 0.0)).isEqualTo(0.4);
    cache.put("d", 0.5);
    assertThat(disposed).containsExactly(0.3, 0.2);
    assertThat(cache.take("a")).isEqualTo(0.4);
    assertThat(disposed).hasSize(2);
  }

  @Test
  void theNewestValueStaysWhateverItsSize() {
    cache.put("small", 0.1);
    cache.put("huge", 7.0);
    assertThat(cache.values()).containsExactly(7.0);
  }
}
