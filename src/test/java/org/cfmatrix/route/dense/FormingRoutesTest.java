package org.cfmatrix.route.dense;

import static org.cfmatrix.route.dense.Diagonalizable.SIZE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.PreparedFunction;
import org.cfmatrix.Result;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.Failures;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes that form f(A) in double precision, against matrices with exact eigenvectors. */
class FormingRoutesTest {
  private static final MatrixFunction EXP = MatrixFunction.named("exp");

  private static UnaryOperator<Complex> scalar(String name) {
    switch (name) {
      case "exp":
        return Complex::exp;
      case "cos":
        return Complex::cos;
      case "sinh":
        return Complex::sinh;
      case "tanh":
        return Complex::tanh;
      case "sqrt":
        return Complex::sqrt;
      case "invsqrt":
        return z -> Complex.ONE.divide(z.sqrt());
      case "sign":
        return z -> Dense.real(Math.signum(z.getReal()));
      default:
        return Complex::log;
    }
  }

  private static Result whole(Dense a, MatrixFunction f, Options options) {
    return CFMatrixFunction.solve(a.toMatrix(), Dense.identity(a.rows()).toColumns(), f, options);
  }

  private static void assertColumns(Result result, Dense exact) {
    Complex[][] columns = new Complex[exact.columns()][exact.rows()];
    for (int j = 0; j < columns.length; j++) {
      int column = j;
      Arrays.setAll(columns[j], i -> exact.get(i, column));
    }
    Samples.assertSolves(result, columns);
  }

  private static void assertWhole(
      String route, Diagonalizable a, MatrixFunction f, UnaryOperator<Complex> scalar) {
    Result result = whole(a.matrix(), f, Options.defaults());
    assertEquals(route, result.route());
    assertColumns(result, a.apply(scalar));
  }

  private static void assertEveryKind(
      MatrixFunction f, UnaryOperator<Complex> scalar, double shift) {
    for (boolean complex : new boolean[] {false, true}) {
      assertWhole(
          "eigen", new Diagonalizable(complex, false, j -> Dense.real(shift + j / 8.0)), f, scalar);
      Diagonalizable general =
          new Diagonalizable(
              complex, true, j -> Complex.ofCartesian(shift + j / 8.0, complex ? j % 3 / 4.0 : 0));
      assertWhole("dense-double", general, f, scalar);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"exp", "cos", "sinh", "tanh", "sqrt", "invsqrt", "log", "sign"})
  void formsEveryNamedFunction(String name) {
    assertEveryKind(
        MatrixFunction.named(name), scalar(name), name.equals("sign") ? -3.0625 : 0.0625);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, -1.7, 2.5, -3})
  void formsPowers(double alpha) {
    assertEveryKind(MatrixFunction.power(alpha), z -> z.pow(alpha), 0.5);
  }

  @Test
  void formsPhiAndReciprocals() {
    assertEveryKind(
        MatrixFunction.phi(2), z -> z.exp().subtract(z).subtract(1).divide(z.multiply(z)), -9);
    Diagonalizable a = new Diagonalizable(false, true, j -> Dense.real(1 + j / 16.0));
    PreparedFunction sinh =
        CFMatrixFunction.prepare(
            a.matrix().toMatrix(), MatrixFunction.named("sinh"), Options.defaults());
    Result inverse = sinh.inverse().solve(Dense.identity(SIZE).toColumns());
    assertEquals("dense-double", inverse.route());
    assertColumns(inverse, a.apply(z -> Complex.ONE.divide(z.sinh())));
  }

  /** The rounding of the decomposition alone would leave an error of 1e-8. */
  @ParameterizedTest
  @CsvSource({"invsqrt, false", "log, false", "invsqrt, true", "log, true"})
  void smallEigenvaluesKeepTheirDigits(String name, boolean complex) {
    Diagonalizable a =
        new Diagonalizable(complex, false, j -> Dense.real(Math.scalb(1.0, -(j % 26))));
    assertWhole("eigen", a, MatrixFunction.named(name), scalar(name));
  }

  @Test
  void aSemidefiniteMatrixHasARootButNoLogarithm() {
    Diagonalizable a = new Diagonalizable(false, false, j -> Dense.real(j % 3 == 0 ? 0 : j));
    assertWhole("eigen", a, MatrixFunction.named("sqrt"), Complex::sqrt);
    Failures.assertFails(
        Kind.DOMAIN, () -> whole(a.matrix(), MatrixFunction.named("log"), Options.defaults()));
  }

  @ParameterizedTest
  @CsvSource({
    "sqrt, -1, false",
    "sqrt, -1, true",
    "log, -1, true",
    "sign, 0, false",
    "sign, 0, true"
  })
  void anEigenvalueOutsideTheDomainIsAnError(String name, double value, boolean sheared) {
    Dense a = new Diagonalizable(true, sheared, j -> Dense.real(j == 5 ? value : 1 + j)).matrix();
    Failures.assertFails(
        Kind.DOMAIN, () -> whole(a, MatrixFunction.named(name), Options.defaults()));
  }

  /** The last column decays to 1e-9 of the others, and so below the rounding of exp(A). */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aColumnThatCancelsIsLeftToOtherRoutes(boolean sheared) {
    Diagonalizable a =
        new Diagonalizable(false, sheared, j -> Dense.real(j == 63 ? -21 : -j / 64.0));
    Result result =
        CFMatrixFunction.solve(
            a.matrix().toMatrix(), a.vectors.toColumns(), EXP, Options.defaults());
    assertColumns(
        result,
        Dense.of(
            SIZE,
            SIZE,
            (i, j) -> a.vectors.get(i, j).multiply(Math.exp(j == 63 ? -21 : -j / 64.0))));
  }

  /** Scaling for the fast rate rounds the slow ones, in every run alike. */
  @Test
  void squaringDoesNotPassOffALostSlowRate() {
    Dense a =
        Dense.of(
            40,
            40,
            (i, j) -> Dense.real(i.equals(j) ? (i == 39 ? -3e9 : -0.1) : i == 1 && j == 0 ? 1 : 0));
    Result result = whole(a, EXP, Options.defaults());
    assertNotEquals("dense-double", result.route());
    assertEquals(Math.exp(-0.1), result.value().real(5)[5], 1e-10);
  }

  /** Uncoupled springs in position and velocity, whose norm is the square of their frequency. */
  @Test
  void oneVectorOfABadlyScaledOscillationTakesNoKrylovStep() {
    int half = 80;
    Dense a =
        Dense.of(
            2 * half,
            2 * half,
            (i, j) ->
                Dense.real(j == i + half ? 1 : i == j + half ? -25.0 * (j + 1) * (j + 1) : 0));
    double[] v = new double[2 * half];
    Arrays.fill(v, 0, half, 1);
    double[] exact = new double[2 * half];
    Arrays.setAll(
        exact,
        i -> i < half ? Math.cos(5 * (i + 1)) : -5 * (i - half + 1) * Math.sin(5 * (i - half + 1)));
    Result result = CFMatrixFunction.solve(a.toMatrix(), Columns.of(v), EXP, Options.defaults());
    assertEquals("dense-double", result.route());
    assertEquals(1, result.iterations());
    Samples.assertSolves(result, Samples.complex(exact));
  }

  @Test
  void aMassMatrixIsDividedOut() {
    Diagonalizable a = new Diagonalizable(false, true, j -> Dense.real(-j / 8.0));
    Dense mass = new Diagonalizable(false, false, j -> Dense.real(1 + j % 4)).matrix();
    Result result =
        whole(mass.times(a.matrix()), EXP, Options.defaults().withMass(mass.toMatrix()));
    assertEquals("dense-double", result.route());
    assertColumns(result, a.apply(Complex::exp));
  }

  @ParameterizedTest
  @CsvSource({"exp, true", "exp, false", "log, false"})
  void bitsDependNeitherOnThreadsNorOnEarlierCalls(String name, boolean hermitian) {
    int size = 171;
    Dense x = Dense.random(size, size, true, new Random(3)).times(Dense.real(0.02));
    Dense a = (hermitian ? x.plus(x.adjoint()) : x).plus(Dense.identity(size).times(Dense.real(2)));
    MatrixFunction f = MatrixFunction.named(name);
    Result alone = whole(a, f, Options.defaults().withThreads(1));
    PreparedFunction used =
        CFMatrixFunction.prepare(a.toMatrix(), f, Options.defaults().withThreads(3));
    used.solve(Dense.identity(size).block(size, 7).toColumns());
    Result again = used.solve(Dense.identity(size).toColumns());
    assertEquals(hermitian ? "eigen" : "dense-double", again.route());
    for (int j = 0; j < size; j++) {
      assertArrayEquals(alone.value().real(j), again.value().real(j));
    }
  }
}
