package org.cfmatrix.route;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.Matrix;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.Fraction;
import org.cfmatrix.LinearOperator;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.Preconditioner;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.testing.Embedding;
import org.cfmatrix.testing.Ring;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** For each route, a problem that takes it and its result in closed form. */
class EveryRouteTest {
  private static final MatrixFunction EXP = MatrixFunction.named("exp");

  private static Result assertTakes(String route, String method, String fn, Ring ring) {
    Options options = Options.defaults().withMethod(Method.named(method));
    Result result = ring.solve(MatrixFunction.named(fn), options);
    assertEquals(route, result.route());
    Samples.assertSolves(result, ring.times(fn.equals("exp") ? Complex::exp : Complex::log));
    return result;
  }

  @ParameterizedTest
  @CsvSource({
    "scalar, auto, exp, 50, 0, -2, 0",
    "chebyshev, auto, exp, 3000, 20, -40, 20",
    "faber, auto, exp, 3000, 30, -40, 10",
    "lanczos, auto, log, 3000, -1, 3, -1",
    "arnoldi, auto, log, 3000, -1, 3, -0.5",
    "full-lanczos, krylov, log, 200, -1, 3, -1",
    "full-arnoldi, krylov, log, 80, -1, 3, -0.5",
    "time-stepping, auto, exp, 1200, -1500, 0, 1500",
    "shift-invert, auto, exp, 3000, 1048576, -2097152, 1048576",
    "shift-invert, auto, exp, 3000, 131072, -262152, 131080",
    "taylor-steps, auto, exp, 1200, -1500, -0.01, 1500",
    "dense, auto, exp, 6, 30, -40, 10",
    "dense, direct, log, 3, -1, 3, -0.5",
    "dense-double, auto, exp, 80, -1500, -1, 1500",
    "eigen, direct, log, 40, -1, 3, -1",
    "multigrid-shift-invert, multigrid, exp, 3000, 1024, -2048, 1024",
    "multigrid, multigrid, log, 3000, -1, 2.015625, -1",
    "elimination, multigrid, log, 200, -1, 3, -1",
    "elimination, direct, log, 3000, -1, 3, -0.5",
    "partial-fractions, pfe, log, 3000, -1, 3, -1",
    "gmres, gmres, log, 3000, -1, 3, -1",
    "jacobi, jacobi, log, 300, -1, 5, -1",
    "gauss-seidel, gauss-seidel, log, 300, -1, 5, -1"
  })
  void isTakenAndRight(
      String route,
      String method,
      String fn,
      int size,
      double behind,
      double centre,
      double ahead) {
    Result result = assertTakes(route, method, fn, new Ring(size, behind, centre, ahead));
    assertTrue(method.equals("auto") || result.method() == Method.named(method));
  }

  /** Rates or scales so far apart that only componentwise errors leave a digit. */
  @Test
  void theRoutesWithComponentwiseSolvesAreTakenAndRight() {
    Embedding graded = Embedding.forPowers(new double[][] {{1e-30, 0}, {0, 1}}, 2000);
    Result root =
        graded.solve(MatrixFunction.named("invsqrt"), new double[] {1, 1}, Options.defaults());
    assertEquals("quadrature", root.route());
    Samples.assertSolves(root, graded.expand(z -> z.pow(-0.5), 1e15, 1));
    Embedding chain = Embedding.forExp(new double[][] {{-1, 0}, {1, -1e17}}, 2000);
    Result decay = chain.solve(EXP, new double[] {1, 0}, Options.defaults().withEntrywise(true));
    assertEquals("pade-steps", decay.route());
    Samples.assertSolvesEntrywise(
        decay, Samples.realParts(chain.expand(Complex::exp, 1 / Math.E, 1e-17 / Math.E)));
  }

  @Test
  void aZeroTimeDoesNotHideTheRouteOfTheOthers() {
    Ring ring = new Ring(3000, 20, -40, 20);
    Complex[] times = {Complex.ONE, Complex.ZERO};
    SquareMatrix a = SquareMatrix.of(ring.matrix());
    Result result = CFMatrixFunction.expmv(a, Columns.of(ring.vector()), times, Options.defaults());
    assertEquals("chebyshev", result.route());
  }

  /** With a given n, a second solve measures the error; and three products probe the operator. */
  @ParameterizedTest
  @CsvSource({"-1, 0", "-0.5, 0", "-1, 8", "-0.5, 8"})
  void everyProductIsCounted(double ahead, int degree) {
    Ring ring = new Ring(2000, -1, 3, ahead);
    Matrix a = ring.matrix();
    long[] calls = new long[1];
    LinearOperator counted =
        new LinearOperator() {
          @Override
          public int size() {
            return a.numRows();
          }

          @Override
          public void multiply(double[] x, double[] xIm, double[] y, double[] yIm) {
            calls[0]++;
            a.mult(new DenseVector(x, false), new DenseVector(y, false));
          }
        };
    Options options = degree == 0 ? Options.defaults() : Options.defaults().withDegree(degree);
    Result result =
        CFMatrixFunction.solve(SquareMatrix.of(counted), Columns.of(ring.vector()), EXP, options);
    assertEquals(calls[0], result.products());
  }

  @Test
  void solvesThatOnlyMeasureTheErrorCountAsIterations() {
    Options gmres = Options.defaults().withMethod(Method.GMRES);
    Result result = new Ring(300, -1, 3, -0.5).solve(MatrixFunction.named("log"), gmres);
    int[] history = result.residualIterations();
    assertTrue(result.iterations() > history[history.length - 1]);
  }

  /** For a cyclic shift, a Krylov space holds nothing of inv(A) e_1 until it is the whole space. */
  @ParameterizedTest
  @CsvSource({"gmres, 450", "krylov, 130"})
  void anInfiniteRestartNeverRestarts(String method, int size) {
    double[] first = new double[size];
    first[0] = 1;
    Options options =
        Options.defaults()
            .withMethod(Method.named(method))
            .withPreconditioner(Preconditioner.NONE)
            .withRestart(Integer.MAX_VALUE);
    Matrix shift = new Ring(size, 1, 0, 0).matrix();
    MatrixFunction inverse =
        MatrixFunction.of(Fraction.ofRatio(new double[] {1}, new double[] {0, 1}));
    Result result =
        CFMatrixFunction.solve(SquareMatrix.of(shift), Columns.of(first), inverse, options);
    assertTrue(result.converged(), result.message());
    assertEquals(1, result.value().real(0)[size - 1], 1e-10);
    assertEquals(size, result.iterations());
  }
}
