package org.cfmatrix;

import static org.cfmatrix.testing.Failures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import no.uib.cipr.matrix.DenseMatrix;
import org.junit.jupiter.api.Test;

/** Real times, results as numbers, and what the public types print. */
class ConvenienceTest {
  private static final SquareMatrix A =
      SquareMatrix.of(new DenseMatrix(new double[][] {{-2, 0}, {0, 3}}));
  private static final Columns ONES = Columns.of(new double[] {1, 1});
  private static final Options DEFAULTS = Options.defaults();

  @Test
  void timesMayBeReal() {
    Result one = CFMatrixFunction.solve(A, ONES, MatrixFunction.exp(-0.01), DEFAULTS);
    assertEquals(Math.exp(0.02), one.value().real(0)[0], 1e-10);
    assertEquals(
        Math.exp(3), CFMatrixFunction.expmv(A, ONES, 1, DEFAULTS).value().real(0)[1], 1e-9);
    Result two = CFMatrixFunction.expmv(A, ONES, new double[] {0, 0.5}, DEFAULTS);
    assertEquals(Math.exp(-1), two.value().real(1)[0], 1e-10);
    Columns forcing = Columns.of(new double[2], new double[] {1, 1});
    assertEquals(
        Math.expm1(1.5) / 3,
        CFMatrixFunction.phimv(A, forcing, 0.5, DEFAULTS).value().real(0)[1],
        1e-10);
    assertRefused(
        "t is NaN", () -> CFMatrixFunction.phimv(A, ONES, new double[] {Double.NaN}, DEFAULTS));
  }

  @Test
  void oneNumberIsReadAsSuch() {
    assertEquals(13, Diagonals.trace(A, MatrixFunction.power(2), DEFAULTS).asDouble(), 1e-9);
    Result negative = Diagonals.logDeterminant(A, DEFAULTS);
    assertEquals(Math.PI, negative.asComplex().getImaginary());
    assertRefused("asComplex", negative::asDouble);
    assertRefused("2x1", () -> Diagonals.diagonal(A, MatrixFunction.power(2), DEFAULTS).asDouble());
  }

  @Test
  void thePublicTypesPrintReadably() {
    assertEquals(
        "2x2 [1.00000, 3.00000; 2.00000, 4.00000]",
        Columns.of(new double[] {1, 2}, new double[] {3, 4}).toString());
    assertEquals(
        "9x1 [0.00000; 0.00000; 0.00000; 0.00000; ...]", Columns.of(new double[9]).toString());
    assertEquals(
        "Options[Tolerance=1.0E-6, Method=krylov, Mass=2x2 real matrix]",
        DEFAULTS.withTolerance(1e-6).withMethod(Method.KRYLOV).withMass(A).toString());
    String trace = Diagonals.trace(A, MatrixFunction.power(2), DEFAULTS).toString();
    assertTrue(trace.startsWith("Result[1x1 [13.0000], converged, estimated error"), trace);
  }
}
