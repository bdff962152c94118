package org.cfmatrix.spark;

import static org.cfmatrix.spark.testing.Sample.real;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.spark.testing.Sample;
import org.junit.jupiter.api.Test;

/** exp of matrices that are not Hermitian, in several blocks, against Taylor's series. */
class GeneralExpTest extends DistributedTestBase {
  private static void assertExp(Sample a, Complex... times) {
    try (DistributedResult y = solve(a, EXP, BLOCKS.withPartitions(3), times)) {
      assertRight(a, y, Arrays.stream(times).map(a::taylor).toArray(Complex[][]::new));
      assertEquals("faber", y.route());
    }
  }

  @Test
  void aMarkovChainAtSeveralTimes() {
    assertExp(Sample.chain(300, 20, 1), real(40), real(0.01), Complex.ZERO, real(7));
  }

  @Test
  void backwardsAndAtComplexTimes() {
    assertExp(Sample.chain(100, 0, 2), real(-2), Complex.I, Complex.ofCartesian(2, -1));
  }

  @Test
  void aComplexMatrixWithRandomEntries() {
    Sample a = new Sample(150, 3);
    Random random = new Random(3);
    for (int k = 0; k < 700; k++) {
      Complex entry = Complex.ofCartesian(random.nextGaussian(), random.nextGaussian());
      a.add(random.nextInt(150), random.nextInt(150), entry);
    }
    assertExp(a, real(3));
  }

  /** The spectrum is imaginary, while the discs allow growth. */
  @Test
  void undampedOscillators() {
    Sample a = new Sample(200, 4);
    for (int i = 0; i < 100; i++) {
      a.add(2 * i, 2 * i + 1, real(1));
      a.add(2 * i + 1, 2 * i, real(-5 - Math.sin(i)));
      a.add(2 * i + 1, (2 * i + 2) % 200, real(2));
      a.add(2 * i + 1, (2 * i + 198) % 200, real(2));
    }
    assertExp(a, real(20));
  }

  /** A Jordan block, whose result has Poisson's weights. */
  @Test
  void pureTransportHasItsClosedForm() {
    Sample a = new Sample(200, 5);
    Complex[] exact = new Complex[200];
    for (int i = 0; i < 200; i++) {
      a.add(i, i, real(-1));
      a.add(i, Math.max(0, i - 1), real(Math.min(i, 1)));
      a.v[i] = real(i == 0 ? 1 : 0);
      exact[i] = i == 0 ? real(Math.exp(-80)) : exact[i - 1].multiply(80.0 / i);
    }
    try (DistributedResult y = solve(a, EXP, BLOCKS, real(80))) {
      assertRight(a, y, exact);
      assertTrue(y.isReal());
    }
  }

  @Test
  void aTimeBeyondTheLimitIsReportedAndTheEarlierOneIsRight() {
    Sample a = Sample.chain(50, 5, 6);
    try (DistributedResult y = solve(a, EXP, BLOCKS, real(1), real(1e12))) {
      assertFalse(y.converged());
      assertTrue(y.message().contains("raise MaxIterations"), y.message());
      assertTrue(Sample.relativeError(a.taylor(real(1)), a.collect(y.value(0))) < TOLERANCE);
    }
  }

  @Test
  void anotherFunctionNeedsOneTask() {
    Sample a = Sample.chain(40, 5, 7);
    assertFails(Kind.INVALID_INPUT, "set Partitions to 1", () -> solve(a, named("cosh"), BLOCKS));
    Complex[] forwards = a.taylor(real(1));
    Complex[] cosh = a.taylor(real(-1));
    Arrays.setAll(cosh, i -> cosh[i].add(forwards[i]).divide(2));
    try (DistributedResult y = solve(a, named("cosh"), DistributedOptions.defaults())) {
      assertRight(a, y, cosh);
      assertEquals(1, y.partitions());
    }
  }
}
