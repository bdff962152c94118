package org.cfmatrix.spark;

import static org.cfmatrix.spark.testing.Sample.real;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.spark.testing.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** exp of D A inv(D), whose discs are far too wide, against D times Taylor's series for A. */
class BadlyScaledTest extends DistributedTestBase {
  /** Returns the products that it took. */
  private static long assertScaled(
      Sample a, IntToDoubleFunction scale, DistributedOptions options, Complex... times) {
    Complex[][] exact = Arrays.stream(times).map(a::taylor).toArray(Complex[][]::new);
    a.changeUnits(scale, exact);
    try (DistributedResult y = solve(a, EXP, options, times)) {
      assertRight(a, y, exact);
      return y.products();
    }
  }

  @Test
  void randomUnitsAtSeveralTimes() {
    double[] scales = new Random(1).doubles(120).map(x -> Math.pow(1e6, x)).toArray();
    Complex[] times = {real(3), Complex.ZERO, real(0.1)};
    long products =
        assertScaled(Sample.chain(120, 30, 1), i -> scales[i], BLOCKS.withPartitions(3), times);
    assertTrue(products < 5000, products + " products");
  }

  /** Positions and velocities lie in different blocks, which must not both correct an entry. */
  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e9})
  void aSecondOrderSystem(double frequency) {
    Sample a = new Sample(160, 2);
    for (int i = 0; i < 80; i++) {
      a.add(i, 80 + i, real(frequency));
      a.add(80 + i, i, real(frequency * (-2.5 - 0.4 * Math.sin(i))));
      a.add(80 + i, (i + 1) % 80, real(frequency));
      a.add(80 + i, (i + 79) % 80, real(frequency));
    }
    long products =
        assertScaled(a, i -> i < 80 ? 1 : frequency, BLOCKS.withPartitions(3), real(5 / frequency));
    assertTrue(products < 5000, products + " products");
  }

  /** The real block computes the other's complex rows in its layers. */
  @Test
  void onlyOneBlockIsComplex() {
    Sample a = Sample.chain(60, 0, 3);
    for (int i = 45; i < 60; i++) {
      a.add(i, i, Complex.I);
    }
    a.add(59, 0, real(0.1));
    assertScaled(a, i -> i % 2 == 0 ? 1e5 : 1, BLOCKS, real(4));
  }

  /** Its first row and its last column are zero, so no entry can be balanced against another. */
  @Test
  void aChainOfIntegrators() {
    Sample a = new Sample(6, 6);
    for (int i = 1; i < 6; i++) {
      a.add(i, i - 1, real(1));
    }
    assertScaled(a, i -> Math.pow(1e4, i), BLOCKS, real(3));
  }

  /**
   * At the early time the unknowns with the large unit are still near zero, unlike their errors.
   */
  @Test
  void whereBalancingLosesTheToleranceTheMatrixIsTakenAsGiven() {
    Sample a = Sample.chain(10, 0, 5);
    Arrays.fill(a.v, 1, 10, Complex.ZERO);
    assertScaled(a, i -> i % 2 == 0 ? 1 : 1e12, BLOCKS, real(1e-12), real(1));
  }

  @Test
  void aMatrixThatFitsOneTaskGoesThereByDefault() {
    Sample a = Sample.chain(30_000, 0, 8);
    Complex[] exact = a.taylor(real(0.2));
    a.changeUnits(i -> i % 2 == 0 ? 1e6 : 1, exact);
    try (DistributedResult y = solve(a, EXP, DistributedOptions.defaults(), real(0.2))) {
      assertRight(a, y, exact);
      assertEquals(1, y.partitions());
    }
  }
}
