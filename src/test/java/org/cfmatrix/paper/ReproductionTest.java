package org.cfmatrix.paper;

import static org.cfmatrix.testing.Assembly.laplacian;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.cfmatrix.Approximant;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.Preconditioner;
import org.cfmatrix.Result;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.SineModes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper's experiments at their own size, against the Laplacian's sine transform. */
class ReproductionTest {
  private static final int GRID = 100;
  private static final double[] V = new Random(1).doubles(GRID * GRID).toArray();
  private static final MatrixFunction DECAY = MatrixFunction.exp(Dense.real(-1));
  private static final MatrixFunction INVSQRT = MatrixFunction.named("invsqrt");

  /** GMRES aims at a tenth of the tolerance, so this asks for a residual of 1e-12. */
  private static final Options PAPER =
      Options.defaults()
          .withMethod(Method.GMRES)
          .withApproximant(Approximant.PADE)
          .withDegree(20)
          .withRestart(Integer.MAX_VALUE)
          .withTolerance(2e-11);

  /** The relative error against f(L) v, for the unshifted Laplacian L. */
  private static double error(Result result, DoubleUnaryOperator f) {
    return Dense.error(SineModes.ofLaplacian(f, V), result.value().real(0));
  }

  private static Result solve(Assembly a, MatrixFunction fn, Options options) {
    return CFMatrixFunction.solve(a.matrix(), Columns.of(V), fn, options);
  }

  private static int iterationsTo(double residual, Result result) {
    for (int i = 0; i < result.residuals().length; i++) {
      if (result.residuals()[i] <= residual) {
        return result.residualIterations()[i];
      }
    }
    return Integer.MAX_VALUE;
  }

  private static void assertWithinFactor(double expected, double actual, double factor) {
    assertTrue(actual < expected * factor && actual > expected / factor, "found " + actual);
  }

  @Test
  void exponentialWithIlu() {
    Result result = solve(laplacian(GRID), DECAY, PAPER);
    assertTrue(result.converged(), result.message());
    assertEquals(17, iterationsTo(1e-12, result), 1);
    assertWithinFactor(2e-13, error(result, z -> Math.exp(-z)), 4);
  }

  @Test
  void exponentialWithoutPreconditioner() {
    Options plain = PAPER.withPreconditioner(Preconditioner.NONE).withMaxIterations(100);
    Result result = solve(laplacian(GRID), DECAY, plain);
    assertFalse(result.converged());
    assertWithinFactor(7e-7, result.residuals()[99], 2);
  }

  @Test
  void smallResidualProvesNothingForInvsqrt() {
    Result result = solve(laplacian(GRID), INVSQRT, PAPER.withMaxIterations(150));
    assertEquals(120, iterationsTo(2e-12, result), 12);
    double error = error(result, z -> 1 / Math.sqrt(z));
    assertWithinFactor(5e-2, error, 1.3);
    assertTrue(result.errorEstimate() >= error && !result.converged(), result.message());
  }

  @ParameterizedTest
  @CsvSource({"20, 4e-4", "40, 1e-7"})
  void errorSettlesOnThePlateauOfTheFraction(int n, double plateau) {
    Options options = PAPER.withDegree(n).withTolerance(plateau / 100).withMaxIterations(150);
    Result result = solve(laplacian(GRID).plusIdentity(0.1).squared(), INVSQRT, options);
    assertWithinFactor(plateau, error(result, z -> 1 / (z + 0.1)), 1.5);
    assertTrue(result.degreeTooLow(), result.message());
  }
}
