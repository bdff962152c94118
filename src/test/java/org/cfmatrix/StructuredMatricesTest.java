package org.cfmatrix;

import static org.cfmatrix.testing.Samples.assertSolves;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Embedding;
import org.cfmatrix.testing.Failures;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Triangular and other matrices far from normal, alone and inside 10,000 rows. */
class StructuredMatricesTest {
  private static final Options DEFAULTS = Options.defaults();
  private static final MatrixFunction EXP = MatrixFunction.named("exp");

  private static void assertExp(
      double[][] small, int rows, String method, double[] v, double... exact) {
    Embedding a = Embedding.forExp(small, rows);
    assertSolves(
        a.solve(EXP, v, DEFAULTS.withMethod(Method.named(method))), a.expand(Complex::exp, exact));
  }

  @ParameterizedTest
  @CsvSource({"1, auto", "1, direct", "10000, auto"})
  void aMotionModelRunsForADay(int rows, String method) {
    double t = 86400;
    double[][] motion = {{0, t, 0}, {0, 0, t}, {0, 0, 0}};
    assertExp(motion, rows, method, new double[] {1, 1, 1}, 1 + t + t * t / 2, 1 + t, 1);
    assertExp(new double[][] {{0, 3600}, {0, 0}}, rows, method, new double[] {1, 1}, 3601, 1);
  }

  @ParameterizedTest
  @CsvSource({"1, auto", "1, direct", "10000, auto", "10000, direct"})
  void theRatesOfADecayChainMayBeFarApart(int rows, String method) {
    double[][] chain = {{-1, 0, 0}, {1, -1e17, 0}, {0, 1e17, 0}};
    assertExp(
        chain, rows, method, new double[] {1, 0, 0}, 1 / Math.E, 1e-17 / Math.E, 1 - 1 / Math.E);
  }

  @ParameterizedTest
  @CsvSource({"1, auto", "1, direct", "10000, auto", "10000, direct"})
  void aTransitChainLeavesAResultFarBelowItsVector(int rows, String method) {
    double[][] chain = new double[30][30];
    double[] v = new double[30];
    double[] exact = new double[30];
    for (int k = 0; k < 30; k++) {
      chain[k][Math.max(0, k - 1)] = 200;
      chain[k][k] = -200;
      exact[k] = k == 0 ? Math.exp(-200) : exact[k - 1] * 200 / k;
    }
    v[0] = 1;
    assertExp(chain, rows, method, v, exact);
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 100})
  void anOverflowFromModesThatTheVectorHardlyHoldsIsAnError(int side) {
    SquareMatrix a = Assembly.laplacian(side).plusIdentity(1).matrix(1e3);
    Columns v = Columns.of(IntStream.rangeClosed(1, side * side).asDoubleStream().toArray());
    Failures.assertFails(
        CFMatrixException.Kind.OVERFLOW, () -> CFMatrixFunction.solve(a, v, EXP, DEFAULTS));
  }

  @ParameterizedTest
  @CsvSource({"1, exp", "1, cosh", "10000, exp", "10000, cosh"})
  void anOverflowOfATriangularMatrixIsAnError(int rows, String fn) {
    Embedding a = Embedding.forExp(new double[][] {{2000, 1e-30}, {0, -1}}, rows);
    Failures.assertFails(
        CFMatrixException.Kind.OVERFLOW,
        () -> a.solve(MatrixFunction.named(fn), new double[] {0, 1}, DEFAULTS));
  }

  @ParameterizedTest
  @CsvSource({"1, auto", "1, direct", "10000, auto"})
  void aNilpotentMatrixHasNoRoot(int rows, String method) {
    Embedding a = Embedding.forPowers(new double[][] {{0, 1, 0}, {0, 0, 1}, {0, 0, 0}}, rows);
    Options options = DEFAULTS.withMethod(Method.named(method));
    Failures.assertFails(
        CFMatrixException.Kind.DOMAIN,
        () -> a.solve(MatrixFunction.named("sqrt"), new double[] {1, 1, 1}, options));
  }

  @Test
  void theLogarithmOfAJordanBlockHasAZeroColumn() {
    Embedding a = Embedding.forPowers(new double[][] {{1, 2}, {0, 1}}, 1);
    MatrixFunction log = MatrixFunction.named("log");
    Samples.assertSolvesEntrywise(a.solve(log, new double[] {1, 0}, DEFAULTS), 0, 0);
    Samples.assertSolvesEntrywise(a.solve(log, new double[] {0, 1}, DEFAULTS), 2, 0);
  }

  /** The poles are -1, -2, -4 and so on, and v is the sum of their Vandermonde eigenvectors. */
  @ParameterizedTest
  @ValueSource(ints = {1, 10_000})
  void aCompanionFormNeedsNoWarning(int rows) {
    int order = 7;
    double[] polynomial = new double[order + 1];
    polynomial[0] = 1;
    double[] v = new double[order];
    double[] exact = new double[order];
    for (int k = 0; k < order; k++) {
      double pole = -Math.scalb(1.0, k);
      for (int i = order; i >= 0; i--) {
        polynomial[i] = (i > 0 ? polynomial[i - 1] : 0) - pole * polynomial[i];
      }
      for (int i = 0; i < order; i++) {
        double entry = Math.pow(pole, i) / Math.pow(pole, 2);
        v[i] += entry;
        exact[i] += entry * Math.exp(pole);
      }
    }
    double[][] companion = new double[order][order];
    for (int i = 0; i < order; i++) {
      companion[Math.max(0, i - 1)][i] = i > 0 ? 1 : 0;
      companion[order - 1][i] = -polynomial[i];
    }
    assertExp(companion, rows, "auto", v, exact);
  }

  /** Far from its ends, an unequal hopping chain spreads as Bessel's J_k(2 t) times 2^k. */
  @ParameterizedTest
  @ValueSource(ints = {161, 10_001})
  void aNonHermitianHoppingChainNeedsNoWarning(int size) {
    Assembly a = new Assembly(size);
    for (int i = 1; i < size; i++) {
      a.add(i, i - 1, 0, -20);
      a.add(i - 1, i, 0, -5);
    }
    double[] v = new double[size];
    v[size / 2] = 1;
    double[] bessel = besselJ(20, 150);
    Complex[] exact = Samples.complex(new double[size]);
    for (int k = -80; k <= 80; k++) {
      Complex phase = Complex.ofCis(-Math.PI / 2 * Math.abs(k));
      exact[size / 2 + k] = phase.multiply(Math.scalb(bessel[Math.abs(k)], k));
    }
    assertSolves(CFMatrixFunction.solve(a.matrix(), Columns.of(v), EXP, DEFAULTS), exact);
  }

  /** Miller's downward recurrence, scaled by J_0 + 2 J_2 + 2 J_4 + ... = 1. */
  private static double[] besselJ(double x, int orders) {
    double[] j = new double[orders + 2];
    j[orders] = 1;
    double sum = 0;
    for (int k = orders; k > 0; k--) {
      j[k - 1] = 2 * k / x * j[k] - j[k + 1];
      sum += k % 2 == 0 ? 2 * j[k] : 0;
    }
    double total = sum + j[0];
    return Arrays.stream(j).map(value -> value / total).toArray();
  }

  @ParameterizedTest
  @CsvSource({"10, direct", "10, auto", "10, krylov", "10, gmres", "10000, direct"})
  void aLongFractionIsNotCutShort(int size, String method) {
    double[][] denominators = new double[401][];
    double[][] numerators = new double[400][];
    Arrays.fill(denominators, new double[] {0, 1});
    Arrays.fill(numerators, new double[] {-1});
    Assembly a = new Assembly(size);
    double[] v = new double[size];
    double[] exact = new double[size];
    for (int i = 0; i < size; i++) {
      double d = 2.0001 + 0.9999 * i / (size - 1);
      a.add(i, i, d, 0);
      v[i] = 1;
      exact[i] = d;
      for (int level = 0; level < 400; level++) {
        exact[i] = d - 1 / exact[i];
      }
    }
    MatrixFunction g = MatrixFunction.of(Fraction.of(denominators, numerators));
    Options options = DEFAULTS.withMethod(Method.named(method));
    assertSolves(
        CFMatrixFunction.solve(a.matrix(), Columns.of(v), g, options), Samples.complex(exact));
  }
}
