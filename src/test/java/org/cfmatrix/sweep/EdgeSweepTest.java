package org.cfmatrix.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.cfmatrix.sweep.verdict.Outcome;
import org.cfmatrix.sweep.verdict.Report;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first cases of each family. {@code bin/sweep edges} runs more. */
class EdgeSweepTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cut",
        "faint",
        "handles",
        "near-identity",
        "null-space",
        "singular-mass",
        "driven"
      })
  void noCaseIsAFault(String family) throws Exception {
    Report report = new Sweep(family, "30").run(outcome -> {});
    assertEquals("", report.listFaults(Outcome::isFault));
    assertTrue(report.expected() >= 5, report::summary);
  }
}
