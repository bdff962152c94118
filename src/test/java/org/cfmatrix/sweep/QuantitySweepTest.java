package org.cfmatrix.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.cfmatrix.sweep.verdict.Outcome;
import org.cfmatrix.sweep.verdict.Report;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A few of the sweep's cases for each quantity. {@code bin/sweep form} and the like run more. */
class QuantitySweepTest {
  @ParameterizedTest
  @ValueSource(strings = {"form", "derivative", "normalized", "prepared"})
  void noCaseIsAFault(String quantity) throws Exception {
    Report report = new Sweep(quantity, "24", "42").run(outcome -> {});
    assertEquals("", report.listFaults(Outcome::isFault));
    assertTrue(report.expected() >= 6, report::summary);
    assertTrue(report.cliffs.meetTargets(), report.cliffs::toString);
  }

  @ParameterizedTest
  @CsvSource({"entries, 16", "gradient, 60", "absolute, 24"})
  void noAutomaticCaseIsAFault(String family, String count) throws Exception {
    Report report =
        new Sweep(family, count, "42", "only=method=auto", "skip=call=(pade|given)")
            .run(outcome -> {});
    assertEquals("", report.listFaults(Outcome::isFault));
    assertTrue(report.expected() >= 4, report::summary);
  }

  /** Forced methods and given fractions take long on these, and few cases suit the last two. */
  @ParameterizedTest
  @CsvSource({"columns, 40", "times, 100", "large-diagonals, 200"})
  void noCaseOfManyResultsIsAFault(String family, String count) throws Exception {
    Report report =
        new Sweep(family, count, "only=method=auto", "skip=call=(pade|given)").run(outcome -> {});
    assertEquals("", report.listFaults(Outcome::isFault));
    assertTrue(report.expected() >= 4, report::summary);
    assertTrue(report.cliffs.meetTargets(), report.cliffs::toString);
  }
}
