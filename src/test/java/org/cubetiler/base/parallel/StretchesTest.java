package org.cubetiler.base.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StretchesTest {
  @Test
  void aQuickThreadEndsItsStretchAndThenTakesTheFarHalfOfAnother() {
    Stretches stretches = new Stretches(8, 2);
    assertThat(IntStream.generate(() -> stretches.take(0)).limit(8))
        .containsExactly(0, 1, 2, 3, 6, 7, 5, 4);
  }

  @Test
  void eachTaskIsDealtOnceInAnyOrderOfAsking() {
    Random random = new Random(3);
    for (int trial = 0; trial < 200; trial++) {
      int tasks = random.nextInt(50);
      int threads = random.nextInt(1, 9);
      Stretches stretches = new Stretches(tasks, threads);
      List<Integer> dealt = new ArrayList<>();
      while (dealt.size() < tasks) {
        dealt.add(stretches.take(random.nextInt(threads)));
      }
      assertThat(dealt)
          .containsExactlyInAnyOrderElementsOf(IntStream.range(0, tasks).boxed().toList());
      assertThat(stretches.take(random.nextInt(threads))).isGreaterThanOrEqualTo(tasks);
    }
  }
}
