package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Counted;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The cost of gradients, and their values against closed forms. */
class GradientsTest {
  /** Along A itself, the derivative of u' f(A) v is u' A f'(A) v. */
  @ParameterizedTest
  @CsvSource({"exp, -2, 1", "inv, 1, -1", "sqrt, 1, 0.5"})
  void theGradientCostsAFewProducts(String name, double sign, double slope) {
    Assembly grid = Assembly.rough(60).plusIdentity(0.01);
    SquareMatrix a = grid.matrix(sign);
    double[] u = Samples.realParts(Samples.random(a.size(), false, 1));
    Columns v = Samples.columns(Samples.random(a.size(), false, 2));
    MatrixFunction f = MatrixFunction.named(name);
    double product = Counted.work(() -> CFMatrixFunction.solve(a, v, f, Options.defaults()));
    Result g =
        Counted.within(
            20 * product,
            () -> CFMatrixFunction.prepare(a, f, Options.defaults()).gradient(Columns.of(u), v));
    assertTrue(g.converged(), g::message);

    double[] entries = grid.compressed(sign).re;
    double along = Kernels.dot(g.value().real(0), entries, 0, entries.length);
    double[] left =
        name.equals("exp") ? Arrays.stream(grid.times(u)).map(x -> sign * x).toArray() : u;
    double exact =
        slope
            * CFMatrixFunction.prepare(a, f, Options.defaults())
                .form(Columns.of(left), v)
                .asDouble();
    assertEquals(
        exact,
        along,
        1e-10
            * (Math.abs(exact)
                + Vec.wrap(entries, null).norm() * Vec.wrap(g.value().real(0), null).norm()));
  }

  /** A counter that steps up at this rate, from state 0. */
  private static SquareMatrix counter(int size, double rate) {
    return Dense.of(size, size, (i, j) -> Dense.real(j - i == 1 ? rate : i.equals(j) ? -rate : 0))
        .toMatrix();
  }

  /**
   * The weights are those of a log-likelihood with one count in each of the first states. Given
   * state k, the time is shared evenly by the states up to k, and each of the k steps is taken
   * once.
   */
  @ParameterizedTest
  @CsvSource({"400, 100, 1", "400, 100, -1", "150, 30, 1"})
  void aLikelihoodCostsLittleMoreThanItsProduct(int size, double rate, double sign) {
    int seen = (int) (rate + 7 * Math.sqrt(rate));
    double[] weights = new double[size];
    double probability = Math.exp(-rate);
    for (int k = 0; k <= seen; k++, probability *= rate / k) {
      weights[k] = sign / probability;
    }
    double[] start = new double[size];
    start[0] = 1;
    SquareMatrix q = counter(size, rate);
    Result g = Counted.within(3e7, () -> gradient(q, MatrixFunction.exp(1), start, weights));
    EntriesTest.assertEntries(
        Dense.of(
            size,
            size,
            (i, j) ->
                Dense.real(
                    sign
                        * IntStream.rangeClosed(j, seen)
                            .mapToDouble(k -> i.equals(j) ? 1.0 / (k + 1) : 1 / rate)
                            .sum())),
        g);
  }

  private static Result gradient(SquareMatrix a, MatrixFunction f, double[] u, double[] v) {
    return CFMatrixFunction.prepare(a, f, Options.defaults())
        .gradient(Columns.of(u), Columns.of(v));
  }

  private static Result betweenTwoPaths(double diagonal, String name) {
    Dense a =
        Dense.of(
            120,
            120,
            (i, j) ->
                Dense.real(
                    i.equals(j) ? diagonal : Math.abs(i - j) == 1 && i / 60 == j / 60 ? -1 : 0));
    double[] u = new double[120];
    double[] v = new double[120];
    u[0] = 1;
    v[119] = 1;
    return gradient(a.toMatrix(), MatrixFunction.named(name), u, v);
  }

  @ParameterizedTest
  @CsvSource({"sqrt", "inv", "exp"})
  void withoutAPathTheGradientIsExactlyZero(String name) {
    Result g = Counted.within(1e6, () -> betweenTwoPaths(3, name));
    assertTrue(g.converged(), g::message);
    assertTrue(Vec.wrap(g.value().real(0), null).isZero());
  }

  @Test
  void withoutAPathTheFunctionStillHasToExist() {
    assertEquals(
        CFMatrixException.Kind.DOMAIN,
        assertThrows(CFMatrixException.class, () -> betweenTwoPaths(-3, "log")).kind());
  }

  /** For R = inv(I + A^2), the form changes by -u' R (A E + E A) R v. */
  @ParameterizedTest
  @CsvSource({"7, false", "7, true", "40, false"})
  void aBlackBoxOfASmallGeneralMatrixTakesItsEigenvectors(int size, boolean complex) {
    Random random = new Random(3);
    Dense a = EntriesTest.general(size, complex);
    Dense u = Dense.random(size, 1, false, random);
    Dense v = Dense.random(size, 1, false, random);
    Dense r = EntriesTest.lorentzian(a);
    Dense outer = r.times(v).times(u.adjoint()).times(r);
    Result g =
        Counted.within(
            5e7,
            () ->
                gradient(
                    a.toMatrix(),
                    EntriesTest.LORENTZIAN,
                    IntStream.range(0, size).mapToDouble(i -> u.get(i, 0).getReal()).toArray(),
                    IntStream.range(0, size).mapToDouble(i -> v.get(i, 0).getReal()).toArray()));
    assertEquals("eigen", g.route());
    EntriesTest.assertEntries(
        a.times(outer).plus(outer.times(a)).transpose().times(Dense.real(-1)), g);
  }

  @Test
  void aBlackBoxWithoutAComplexSlopeIsNotTakenFromTheEigenvectors() {
    SquareMatrix a = Dense.of(2, 2, (i, j) -> Dense.real(i.equals(j) ? 1 : 3 * i - j)).toMatrix();
    double[] u = {1, 2};
    assertFalse(gradient(a, MatrixFunction.elementwise(Complex::conj), u, u).converged());
  }
}
