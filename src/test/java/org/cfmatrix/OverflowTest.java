package org.cfmatrix;

import static org.cfmatrix.testing.Failures.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.testing.Assembly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A plain overflow is told after few products, and a result that stays finite is returned. */
class OverflowTest {
  private static final Options DEFAULTS = Options.defaults();
  private static final MatrixFunction EXP = MatrixFunction.named("exp");

  private static Assembly convection(int side, double drift) {
    Assembly a = Assembly.laplacian(side);
    for (int i = 1; i < a.size(); i++) {
      a.add(i, i - 1, -drift, 0);
      a.add(i - 1, i, drift, 0);
    }
    return a;
  }

  private static double[] ones(int from, int to, int size) {
    double[] v = new double[size];
    Arrays.fill(v, from, to, 1);
    return v;
  }

  @ParameterizedTest
  @CsvSource({
    "10, 0, exp, 1e20",
    "10, 0.3, exp, 1e20",
    "100, 0, phi2, 1e8",
    "100, 0.3, exp, 1e300",
    "100, 0.3, cosh, -1e20"
  })
  void fewProductsShowAnOverflow(int side, double drift, String fn, double time) {
    Assembly a = convection(side, drift);
    AtomicInteger products = new AtomicInteger();
    LinearOperator counted =
        new LinearOperator() {
          @Override
          public int size() {
            return a.size();
          }

          @Override
          public void multiply(double[] x, double[] xIm, double[] y, double[] yIm) {
            assertTrue(products.incrementAndGet() < 1000, "too many products");
            double[] image = a.times(x);
            Arrays.setAll(y, i -> time * image[i]);
          }
        };
    Columns v = Columns.of(ones(0, a.size(), a.size()));
    for (SquareMatrix matrix : Arrays.asList(SquareMatrix.of(counted), a.matrix(time))) {
      assertFails(
          Kind.OVERFLOW,
          () -> CFMatrixFunction.solve(matrix, v, MatrixFunction.named(fn), DEFAULTS));
    }
  }

  @Test
  void everyQuantityOverflows() {
    SquareMatrix a = convection(30, 0.3).matrix(1e20);
    Columns v = Columns.of(ones(0, 900, 900));
    PreparedFunction exp = CFMatrixFunction.prepare(a, EXP, DEFAULTS);
    Complex[] times = {Complex.ofCartesian(1e-20, 0), Complex.ofCartesian(1, 1)};
    assertFails(Kind.OVERFLOW, exp::diagonal);
    assertFails(Kind.OVERFLOW, exp::trace);
    assertFails(Kind.OVERFLOW, () -> exp.form(v, v));
    assertFails(Kind.OVERFLOW, () -> exp.frechet(a, v));
    assertFails(Kind.OVERFLOW, () -> CFMatrixFunction.expmv(a, v, times, DEFAULTS));
  }

  /** Its eigenvalues fill a disc, so that they cancel in a trace. */
  @Test
  void aRandomNetworkOverflows() {
    Assembly a = new Assembly(1200);
    Random random = new Random(1);
    for (int k = 0; k < 6000; k++) {
      a.add(random.nextInt(1200), random.nextInt(1200), random.nextGaussian(), 0);
    }
    Columns v = Columns.of(ones(0, 1200, 1200));
    assertFails(Kind.OVERFLOW, () -> CFMatrixFunction.solve(a.matrix(1e9), v, EXP, DEFAULTS));
  }

  /** The chain takes v to 1e410 on the way, and to exp(-t) (22 t)^119 / 119! times v. */
  @Test
  void aTransientBeyondTheRangeIsNoOverflow() {
    Assembly a = new Assembly(120).plusIdentity(-1);
    double log = -600;
    for (int i = 1; i < 120; i++) {
      a.add(i - 1, i, 22, 0);
      log += Math.log(13_200.0 / i);
    }
    double[] v = new double[120];
    v[119] = 1e250;
    Result y = CFMatrixFunction.solve(a.matrix(600), Columns.of(v), EXP, DEFAULTS);
    assertTrue(y.converged(), y.message());
    assertEquals(1, y.value().real(0)[0] / 1e250 / Math.exp(log), 1e-10);
  }

  @Test
  void aFormLeavesOutThePartThatOverflows() {
    Assembly a = new Assembly(600);
    for (int i = 1; i < 300; i++) {
      a.connect(i - 1, i, 1e9);
      a.connect(299 + i, 300 + i, -1);
    }
    a.add(0, 0, 1e9, 0);
    Result form =
        CFMatrixFunction.prepare(a.matrix(), EXP, DEFAULTS)
            .form(Columns.of(ones(300, 310, 600)), Columns.of(ones(0, 600, 600)));
    assertTrue(form.converged(), form.message());
    assertEquals(10, form.value().real(0)[0], 1e-9);
  }
}
