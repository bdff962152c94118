package org.cfmatrix;

import static org.cfmatrix.testing.Dense.assertClose;
import static org.cfmatrix.testing.Dense.real;
import static org.cfmatrix.testing.Failures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.function.UnaryOperator;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.Matrix;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.Toeplitz;
import org.junit.jupiter.api.Test;

/** The promise of {@link CFMatrix}: the first block is f(A)v, however the core scales A and f. */
class FirstBlockTest {
  private static final Dense V = Dense.random(4, 1, false, new Random(1));
  private static final Toeplitz MILD = Toeplitz.symmetric(4, 3, -1);

  private static void check(
      Toeplitz problem, MatrixFunction fn, UnaryOperator<Complex> f, Options options) {
    CFMatrix t = CFMatrix.fitted(problem.matrix.toMatrix(), fn, options);
    Dense assembled = Dense.of(t.assembleParts(problem.matrix.toMatrix(), null));
    assertClose(problem.exact(f, V), assembled.firstBlock(V), 1e-10);
  }

  private static void check(Toeplitz problem, String name, UnaryOperator<Complex> f) {
    check(problem, MatrixFunction.named(name), f, Options.defaults());
  }

  @Test
  void holdsForEveryFamily() {
    Options pade = Options.defaults().withApproximant(Approximant.PADE);
    for (Options options : new Options[] {Options.defaults(), pade, pade.withDegree(22)}) {
      check(MILD, MatrixFunction.exp(Complex.I), z -> z.multiplyImaginary(1).exp(), options);
      check(MILD, MatrixFunction.phi(1), z -> z.exp().subtract(1).divide(z), options);
      check(MILD, MatrixFunction.power(2.3), z -> z.pow(2.3), options);
      check(MILD, MatrixFunction.power(-2), z -> z.pow(-2), options);
      check(MILD, MatrixFunction.named("sqrt"), Complex::sqrt, options);
      check(MILD, MatrixFunction.named("log"), Complex::log, options);
      check(MILD, MatrixFunction.named("sin"), Complex::sin, options);
      check(MILD, MatrixFunction.named("cosh"), Complex::cosh, options);
      check(MILD, MatrixFunction.named("tanh"), Complex::tanh, options);
    }
    check(Toeplitz.symmetric(4, 0.1, 1), "sign", z -> real(Math.signum(z.getReal())));
  }

  @Test
  void holdsWhereTheCoreTakesFactorsOut() {
    check(Toeplitz.symmetric(4, 200, 1), "exp", Complex::exp);
    check(Toeplitz.symmetric(4, -200, 1), "exp", Complex::exp);
    check(Toeplitz.symmetric(4, 3e40, 1e40), "sqrt", Complex::sqrt);
    check(Toeplitz.symmetric(4, 3e-40, 1e-40), "log", Complex::log);
    check(new Toeplitz(4, Complex.I.multiply(2), Complex.I, Complex.ONE, 0), "exp", Complex::exp);
  }

  @Test
  void holdsWithMassForPolynomialTerms() {
    Toeplitz problem = new Toeplitz(4, real(3), real(-1), Complex.ONE, 0.2);
    Fraction g = Fraction.of(new double[][] {{1, 0, 1}, {2, 0, 0, 1}}, new double[][] {{1, 1}});
    Dense t =
        Dense.of(CFMatrix.of(g).assembleParts(problem.matrix.toMatrix(), problem.mass.toMatrix()));
    assertClose(problem.exact(g::value, V), t.firstBlock(problem.mass.times(V)), 1e-13);
  }

  @Test
  void realMatricesComeAsOne() {
    Matrix a = new DenseMatrix(new double[][] {{2, 1}, {0, 3}});
    Matrix t = CFMatrix.pade(MatrixFunction.named("invsqrt"), 1).assemble(a);
    double[][] expected = {{1, 0, -1, 0}, {0, 1, 0, -1}, {0.5, 0.5, 1.25, 0.25}, {0, 1, 0, 1.5}};
    assertEquals(0, new DenseMatrix(expected).add(-1, t).norm(Matrix.Norm.One));
    assertRefused("complex", () -> CFMatrix.pade(MatrixFunction.exp(Complex.I), 2).assemble(a));
    assertRefused("j is 2", () -> CFMatrix.pade(MatrixFunction.named("exp"), 2).coefficient(2));
  }
}
