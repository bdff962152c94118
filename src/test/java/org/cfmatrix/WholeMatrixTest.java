package org.cfmatrix;

import static org.cfmatrix.testing.Failures.assertFails;
import static org.cfmatrix.testing.Failures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.sweep.arithmetic.Wide;
import org.cfmatrix.sweep.arithmetic.WideMatrix;
import org.cfmatrix.sweep.dense.DenseFunctions;
import org.cfmatrix.sweep.request.Scalar;
import org.cfmatrix.sweep.request.Scalar.Family;
import org.cfmatrix.testing.Dense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole of f(A) is accurate to rounding in each column, against the sweep's oracle. */
class WholeMatrixTest {
  private static final double EPSILON = Math.ulp(1.0);
  private static final MatrixFunction EXP = MatrixFunction.named("exp");
  private static final MatrixFunction LOG = MatrixFunction.named("log");
  private static final Options ABOVE = Options.defaults().withCut(Cut.ABOVE);

  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    "exp, EXP, 0",
    "phi2, PHI, 2",
    "cos, COS, 0",
    "sinh, SINH, 0",
    "tanh, TANH, 0",
    "sqrt, POWER, 0.5",
    "invsqrt, POWER, -0.5",
    "log, LOG, 0"
  })
  void everyKindOfMatrix(String name, Family family, double parameter) {
    MatrixFunction fn = MatrixFunction.named(name);
    Scalar f = Scalar.of(family, parameter);
    for (int size : new int[] {3, 12}) {
      for (boolean complex : new boolean[] {false, true}) {
        WideMatrix g = gaussian(size, complex).times(0.3 / Math.sqrt(size));
        WideMatrix shifted = g.plusIdentity(Wide.ONE);
        WideMatrix[] kinds = {
          shifted,
          shifted.times(100),
          shifted.times(1e-9),
          g.times(1e-9).plusIdentity(Wide.ONE),
          shifted.plus(shifted.adjoint()),
          shifted
              .minus(shifted.adjoint())
              .times(50)
              .plusIdentity(Wide.of(family.isEntire() ? 0 : 1)),
          WideMatrix.of(
              size, size, (i, j) -> i < j ? g.get(i, j).times(30) : i == j ? Wide.of(2) : Wide.ZERO)
        };
        for (WideMatrix kind : kinds) {
          WideMatrix a = kind.map(Wide::rounded);
          Result result = funm(a, fn, Options.defaults());
          assertRounded(DenseFunctions.evaluate(f, a), result);
          assertEquals(a.isReal(), result.value().isReal());
        }
        WideMatrix a = shifted.map(Wide::rounded);
        WideMatrix exact = graded(DenseFunctions.evaluate(f, a));
        assertRounded(exact, funm(graded(a), fn, Options.defaults()));
        if (size == 3) {
          // Products with vectors share the dense methods.
          SquareMatrix stored = dense(graded(a)).toMatrix();
          Columns identity = Dense.identity(size).toColumns();
          Result products = CFMatrixFunction.solve(stored, identity, fn, Options.defaults());
          assertColumns(exact, products, 1e-10);
        }
      }
    }
  }

  @Test
  void ordinaryMatricesTakeDoublesAndNoProducts() {
    WideMatrix g = gaussian(24, false);
    WideMatrix covariance = g.times(g.transpose()).plusIdentity(Wide.of(10)).map(Wide::rounded);
    Result exp = funm(g, EXP, Options.defaults());
    Result log = funm(covariance, LOG, Options.defaults());
    assertEquals("dense-double eigen", exp.route() + " " + log.route());
    assertEquals(0, exp.products() + log.products());
    Dense symmetric = Dense.of(log.value());
    assertEquals(0, symmetric.minus(symmetric.adjoint()).norm());
  }

  /** The asymmetry is rounding beside the norm, but not beside the small eigenvalues. */
  @ParameterizedTest
  @CsvSource({"false, 1, 0", "true, 1, 0", "false, 1e-5, 0", "true, 1e-5, 0", "false, 1, 1"})
  void productThatIsHermitianButForRounding(boolean complex, double least, int grading) {
    WideMatrix g = gaussian(16, complex);
    WideMatrix thin = WideMatrix.of(16, 16, (i, j) -> j < 12 ? g.get(i, j) : Wide.ZERO);
    WideMatrix c = thin.times(thin.adjoint()).plusIdentity(Wide.of(least));
    WideMatrix a =
        WideMatrix.of(
            16,
            16,
            (i, j) ->
                c.get(i, j).times(i < j ? 1 + 2 * EPSILON : 1).rounded().scalb(-grading * (i + j)));
    Result root = funm(a, MatrixFunction.named("sqrt"), Options.defaults());
    assertRounded(DenseFunctions.evaluate(Scalar.of(Family.POWER, 0.5), a), root);
    assertRounded(
        DenseFunctions.evaluate(Scalar.of(Family.LOG, 0), a), funm(a, LOG, Options.defaults()));
    assertTrue(grading > 0 || root.route().equals("eigen"), root.route());
  }

  @Test
  void illConditionedTriangleAndCovarianceWithScales() {
    WideMatrix g = gaussian(24, false);
    WideMatrix triangle =
        WideMatrix.of(24, 24, (i, j) -> i < j ? g.get(i, j) : Wide.of(i == j ? 0.1 : 0));
    WideMatrix c = g.times(g.transpose()).plusIdentity(Wide.of(24)).map(Wide::rounded);
    WideMatrix covariance = WideMatrix.of(24, 24, (i, j) -> c.get(i, j).scalb(-i - j));
    for (WideMatrix a : new WideMatrix[] {triangle, covariance}) {
      Result root = funm(a, MatrixFunction.named("sqrt"), Options.defaults());
      assertRounded(DenseFunctions.evaluate(Scalar.of(Family.POWER, 0.5), a), root);
      assertEquals(0, root.products());
    }
  }

  @Test
  void nearlySingularMatrixThatIsHermitianButForRounding() {
    double h = 0x1p-42;
    Columns a = Columns.of(new double[] {1, 1}, new double[] {1 + EPSILON, 1 + h});
    Columns log = CFMatrixFunction.funm(a, LOG, Options.defaults()).value();
    // The trace is the logarithm of the determinant.
    assertEquals(Math.log(h - EPSILON), log.real(0)[0] + log.real(1)[1], 64 * EPSILON);
  }

  @Test
  void timeAndMass() {
    WideMatrix a = gaussian(10, false);
    WideMatrix mass = gaussian(10, true);
    Options options = Options.defaults().withMass(dense(mass).toMatrix());
    assertRounded(
        DenseFunctions.evaluate(
            Scalar.of(Family.EXP, 0), mass.inverse().times(a).times(Wide.of(0.3, -2))),
        funm(a, MatrixFunction.exp(Complex.ofCartesian(0.3, -2)), options));
  }

  @Test
  void logarithmNearOneBesideANegativeEigenvalue() {
    double h = 0x1p-40;
    Columns a =
        Columns.of(new double[][] {{1, h, 0, 0}, {h, 1, 0, 0}, {0, 0, -2, 0}, {0, 0, 1, -3}});
    Columns log = CFMatrixFunction.funm(a, LOG, ABOVE).value();
    assertEquals(h, log.real(0)[1], 2 * EPSILON * h);
    assertEquals(-h * h / 2, log.real(0)[0], 2 * EPSILON * h);
    assertEquals(0, log.imaginary(0)[0], 2 * EPSILON * h);
    assertEquals(Math.PI, log.imaginary(2)[2], 4 * EPSILON);
    Columns first = Columns.of(new double[] {1, 0, 0, 0});
    Result product = CFMatrixFunction.solve(Dense.of(a).toMatrix(), first, LOG, ABOVE);
    assertTrue(product.converged());
    assertEquals(0, product.value().imaginary(0)[0], 1e-10 * h);
    assertFails(Kind.DOMAIN, () -> CFMatrixFunction.funm(a, LOG, Options.defaults()));
  }

  @Test
  void columnThatUnderflowsLeavesTheOthersAccurate() {
    Columns a = Columns.of(new double[][] {{-900, 1, 0}, {1, -900, 0}, {0, 1, 0.5}});
    Result result = CFMatrixFunction.funm(a, EXP, Options.defaults());
    assertTrue(result.converged());
    assertEquals(0, result.value().real(0)[0]);
    assertEquals(Math.exp(0.5), result.value().real(2)[2], 2 * EPSILON);
  }

  @Test
  void shapesAndInterruption() {
    Options options = Options.defaults();
    assertEquals(0, CFMatrixFunction.funm(Columns.of(), EXP, options).value().count());
    assertRefused("square", () -> CFMatrixFunction.funm(Columns.of(new double[2]), EXP, options));
    WideMatrix a = gaussian(4, false);
    Thread.currentThread().interrupt();
    try {
      assertFails(Kind.INTERRUPTED, () -> funm(a, EXP, options));
    } finally {
      assertTrue(Thread.interrupted());
    }
  }

  private WideMatrix gaussian(int size, boolean complex) {
    return WideMatrix.of(size, size, (i, j) -> Wide.gaussian(random, complex).rounded());
  }

  /** An exact similarity, which spreads the entries over 60 digits or more. */
  private static WideMatrix graded(WideMatrix a) {
    return WideMatrix.of(a.rows, a.rows, (i, j) -> a.get(i, j).scalb(150 / a.rows * (i - j)));
  }

  private static Result funm(WideMatrix a, MatrixFunction fn, Options options) {
    return CFMatrixFunction.funm(dense(a).toColumns(), fn, options);
  }

  private static Dense dense(WideMatrix a) {
    return Dense.of(
        a.rows, a.columns, (i, j) -> Complex.ofCartesian(a.get(i, j).re.hi, a.get(i, j).im.hi));
  }

  private static void assertRounded(WideMatrix exact, Result result) {
    assertColumns(exact, result, 2 * exact.rows * EPSILON);
  }

  private static void assertColumns(WideMatrix exact, Result result, double tolerance) {
    assertTrue(result.converged(), result.message());
    Dense actual = Dense.of(result.value());
    for (int j = 0; j < exact.rows; j++) {
      int column = j;
      Dense expected = dense(WideMatrix.vector(exact.rows, i -> exact.get(i, column)));
      Dense.assertClose(
          expected, Dense.of(exact.rows, 1, (i, k) -> actual.get(i, column)), tolerance);
    }
  }
}
