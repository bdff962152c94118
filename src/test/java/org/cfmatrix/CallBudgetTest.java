package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Counted;
import org.cfmatrix.testing.Dense;
import org.junit.jupiter.api.Test;

/** Everyday calls that a pessimistic bound could send on a long way, and calls without hope. */
class CallBudgetTest {
  /**
   * An extra unknown feeds the first of a row of tanks, and the front underflows far downstream.
   * Tank i then holds the source times the chance of more than i events of a Poisson process.
   */
  @Test
  void aStrongSourceDoesNotAmplifyUnderflow() {
    int n = 3000;
    double source = 8;
    double time = 200;
    Assembly a = new Assembly(n + 1);
    for (int i = 0; i < n; i++) {
      a.add(i, i, -1, 0);
      a.add(i, i > 0 ? i - 1 : n, i > 0 ? 1 : source, 0);
    }
    double[] chances = new double[n + 1];
    chances[0] = Math.exp(-time);
    for (int i = 1; i <= n; i++) {
      chances[i] = chances[i - 1] * time / i;
    }
    double[] exact = new double[n + 1];
    for (int i = n - 2; i >= 0; i--) {
      exact[i] = exact[i + 1] + source * chances[i + 1];
    }
    exact[n] = 1;
    double[] v = new double[n + 1];
    v[n] = 1;
    Complex[] times =
        IntStream.range(0, 16).mapToObj(k -> Dense.real(time / (1 + k))).toArray(Complex[]::new);
    Result result =
        Counted.within(
            1e8,
            () -> CFMatrixFunction.expmv(a.matrix(), Columns.of(v), times, Options.defaults()));
    assertTrue(result.converged(), result.message());
    assertEquals("taylor-steps", result.route());
    assertEquals(0, Dense.error(exact, result.value().real(0)), 1e-10);
  }

  /** The states count the events of a Poisson process. */
  @Test
  void aMildProblemOfFewRowsPaysOnlyForItsProducts() {
    int n = 200;
    Assembly a = new Assembly(n);
    double[] exact = new double[n];
    for (int i = 0; i < n; i++) {
      a.add(i, i, -3, 0);
      a.add((i + 1) % n, i, 3, 0);
      exact[i] = i == 0 ? Math.exp(-3) : exact[i - 1] * 3 / i;
    }
    double[] v = new double[n];
    v[0] = 1;
    Result result =
        Counted.within(
            5e5,
            () ->
                CFMatrixFunction.solve(
                    a.matrix(), Columns.of(v), MatrixFunction.named("exp"), Options.defaults()));
    assertEquals("taylor-steps", result.route());
    assertEquals(0, Dense.error(exact, result.value().real(0)), 1e-14);
  }

  /** Arnoldi's first estimates lie far to the right, where the discs allow no eigenvalue. */
  @Test
  void aDecayNetworkIsNotSearchedForOverflow() {
    int n = 3000;
    Random random = new Random(3);
    Assembly a = new Assembly(n);
    for (int i = 1; i + 1 < n; i++) {
      double decay = Math.pow(10, 6 - 22 * random.nextDouble());
      double capture = Math.pow(10, -7 - 4 * random.nextDouble());
      a.add(Math.max(0, i - 1 - random.nextInt(40)), i, decay, 0);
      a.add(i + 1, i, capture, 0);
      a.add(i, i, -decay - capture, 0);
    }
    double[] v = random.doubles(n).toArray();
    Complex[] time = {Dense.real(1e7)};
    Result result =
        Counted.within(
            2e7, () -> CFMatrixFunction.expmv(a.matrix(), Columns.of(v), time, Options.defaults()));
    assertTrue(result.converged(), result.message());
    assertEquals(1, Arrays.stream(result.value().real(0)).sum() / Arrays.stream(v).sum(), 1e-10);
  }

  /** Heat is put into the smallest cell of a graded, insulated rod, and in the end is even. */
  @Test
  void aGradedMassIsMeasuredAndNotDistrusted() {
    int n = 2500;
    Assembly stiffness = new Assembly(n);
    Assembly mass = new Assembly(n);
    double[] lengths =
        IntStream.range(0, n).mapToDouble(i -> Math.scalb(1.0, -12 + i / 200)).toArray();
    for (int i = 0; i < n; i++) {
      mass.add(i, i, lengths[i], 0);
      if (i > 0) {
        stiffness.connect(i - 1, i, 1);
      }
    }
    double[] v = new double[n];
    v[0] = 1 / lengths[0];
    double[] even = new double[n];
    Arrays.fill(even, 1 / Arrays.stream(lengths).sum());
    Result result =
        Counted.within(
            3e8,
            () ->
                CFMatrixFunction.solve(
                    stiffness.matrix(-1),
                    Columns.of(v),
                    MatrixFunction.exp(Dense.real(1e7)),
                    Options.defaults().withMass(mass.matrix())));
    assertTrue(result.converged(), result.message());
    assertEquals("shift-invert", result.route());
    assertEquals(0, Dense.error(even, result.value().real(0)), 1e-10);
  }

  private static void assertEndsSoon(Assembly a, Complex time) {
    double[] v = new Random(1).doubles(a.size(), -1, 1).toArray();
    MatrixFunction exp = MatrixFunction.exp(time);
    Result result =
        Counted.within(
            2e9, () -> CFMatrixFunction.solve(a.matrix(), Columns.of(v), exp, Options.defaults()));
    assertFalse(result.converged());
    assertTrue(result.message().contains("oscillates too many times"), result.message());
  }

  @Test
  void aBillionOscillationsEndSoon() {
    assertEndsSoon(Assembly.laplacian(100), Complex.ofCartesian(0, 1e9));
  }

  @Test
  void soDoThoseOfASecondOrderSystem() {
    int n = 1500;
    Assembly a = new Assembly(2 * n);
    for (int i = 0; i < n; i++) {
      a.add(i, n + i, 1, 0);
      for (int j = Math.max(0, i - 1); j < Math.min(n, i + 2); j++) {
        a.add(n + i, j, i == j ? -2e18 : 1e18, 0);
      }
    }
    assertEndsSoon(a, Complex.ONE);
  }
}
