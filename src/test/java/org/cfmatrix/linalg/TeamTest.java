package org.cfmatrix.linalg;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TeamTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8})
  void everyIndexIsVisitedOnce(int threads) {
    try (Team team = new Team(threads)) {
      for (int length = 0; length < 200; length++) {
        int[] visits = new int[length];
        team.forEach(
            length,
            7,
            (from, to) -> {
              for (int i = from; i < to; i++) {
                visits[i]++;
              }
            });
        assertTrue(Arrays.stream(visits).allMatch(count -> count == 1), "length " + length);
      }
    }
  }

  @Test
  void aFailureInAnyThreadReachesTheCaller() {
    try (Team team = new Team(3)) {
      Team.Range failing =
          (from, to) -> {
            if (from == 77) {
              throw new IllegalStateException();
            }
          };
      assertThrows(IllegalStateException.class, () -> team.forEach(100, 1, failing));
      assertEquals(100, team.reduce(100, 1, 1, (from, to, sums) -> sums[0] = to - from)[0]);
    }
  }
}
