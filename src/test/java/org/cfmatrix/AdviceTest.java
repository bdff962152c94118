package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.cfmatrix.testing.Ring;
import org.junit.jupiter.api.Test;

/** A warning advises only what the call does not do already. */
class AdviceTest {
  private static void assertAdvice(String expected, int rows, Options options) {
    String message =
        new Ring(rows, 30, -60, 30).solve(MatrixFunction.named("exp"), options).message();
    assertTrue(message.contains(": " + expected + "."), message);
  }

  @Test
  void theRemediesFollowTheOptions() {
    Options brief = Options.defaults().withMaxIterations(2);
    assertAdvice("raise MaxIterations", 1000, brief);
    assertAdvice(
        "use Method 'auto', or raise MaxIterations", 1000, brief.withMethod(Method.KRYLOV));
    assertAdvice("leave out n, or raise MaxIterations", 1000, brief.withDegree(40));
    assertAdvice("raise Tolerance", 4, Options.defaults().withTolerance(1e-17));
  }
}
