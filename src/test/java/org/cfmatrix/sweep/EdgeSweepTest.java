package org.cfmatrix.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The first cases of each family. {@code bin/sweep edges} runs more. */
class EdgeSweepTest {
  static Set<String> families() {
    return EdgeSweep.FAMILIES.keySet();
  }

  @ParameterizedTest
  @MethodSource("families")
  void noCaseIsAFault(String family) throws InterruptedException {
    Report report = EdgeSweep.run(family, IntStream.range(0, 30), 180, outcome -> {});
    assertEquals("", report.listFaults(Outcome::isFault));
    assertTrue(report.expected() >= 5, report::summary);
  }
}
