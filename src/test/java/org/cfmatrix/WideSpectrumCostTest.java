package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Counted;
import org.cfmatrix.testing.Dense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Eigenvalues over many decades, and entries far above them, cost little more than the plain way.
 */
class WideSpectrumCostTest {
  private static final Options DEFAULTS = Options.defaults();

  /** Eigenvalues 2^-k on Hadamard's vectors, after a shear. All entries are exact. */
  private static final class Sheared {
    final double[] eigenvalues;

    final int shear;

    Sheared(int size, int octaves, int shear) {
      this.shear = shear;
      eigenvalues =
          IntStream.range(0, size)
              .mapToDouble(k -> Math.scalb(1.0, -k * octaves / (size - 1)))
              .toArray();
    }

    private static double[] transform(double[] x) {
      double[] y = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        for (int j = 0; j < x.length; j++) {
          y[i] += Integer.bitCount(i & j) % 2 == 0 ? x[j] : -x[j];
        }
      }
      return y;
    }

    double[] exact(DoubleUnaryOperator f, double[] v) {
      double[] x = v.clone();
      x[0] -= shear * x[1];
      double[] c = transform(x);
      Arrays.setAll(c, k -> c[k] * f.applyAsDouble(eigenvalues[k]) / c.length);
      double[] y = transform(c);
      y[0] += shear * y[1];
      return y;
    }

    Assembly entries() {
      Assembly a = new Assembly(eigenvalues.length);
      for (int j = 0; j < a.size(); j++) {
        double[] column = exact(x -> x, unit(a.size(), j));
        for (int i = 0; i < a.size(); i++) {
          a.add(i, j, column[i], 0);
        }
      }
      return a;
    }
  }

  private static double[] unit(int size, int j) {
    double[] unit = new double[size];
    unit[j] = 1;
    return unit;
  }

  private static double[][] random(int size, int count) {
    Random random = new Random(size);
    double[][] v = new double[count][];
    Arrays.setAll(v, j -> random.ints(size, -8, 9).asDoubleStream().toArray());
    return v;
  }

  private static Result solve(
      double work, SquareMatrix a, double[][] v, MatrixFunction f, Options options) {
    Result result =
        Counted.within(work, () -> CFMatrixFunction.solve(a, Columns.of(v), f, options));
    assertTrue(result.converged(), result::message);
    return result;
  }

  private static Assembly band(int size, double below, double diagonal, double above) {
    Assembly a = new Assembly(size).plusIdentity(diagonal);
    for (int i = 1; i < size; i++) {
      a.add(i, i - 1, below, 0);
      a.add(i - 1, i, above, 0);
    }
    return a;
  }

  /** For A = S T S, two inverse roots take S T w to inv(S) w. */
  @ParameterizedTest
  @CsvSource({
    "60, 8, -1, true, 5e7",
    "60, 8, -2, true, 5e7",
    "120, 1, -1, false, 2.5e7",
    "4000, 1, -2, false, 3e8"
  })
  void aGradedMatrixKeepsItsSmallEigenvalues(
      int size, int columns, double above, boolean handle, double work) {
    double[] scales =
        new Random(1)
            .ints(size, -36, 1)
            .mapToDouble(k -> Math.scalb(1.0, size > 1000 ? k / 2 : k))
            .toArray();
    Assembly t = band(size, -1, 5, above);
    SquareMatrix a = t.scaled(scales).matrix();
    double[][] w = random(size, columns);
    double[][] v = new double[columns][];
    for (int j = 0; j < columns; j++) {
      double[] image = t.times(w[j]);
      v[j] = IntStream.range(0, size).mapToDouble(i -> scales[i] * image[i]).toArray();
    }
    MatrixFunction f =
        handle
            ? MatrixFunction.elementwise(z -> Complex.ONE.divide(z.sqrt()))
            : MatrixFunction.named("invsqrt");
    for (int root = 0; root < 2; root++) {
      Arrays.setAll(v, solve(work, a, v, f, DEFAULTS).value()::real);
    }
    for (int j = 0; j < columns; j++) {
      double[] own = w[j];
      double[] exact = IntStream.range(0, size).mapToDouble(i -> own[i] / scales[i]).toArray();
      assertEquals(0, Dense.error(exact, v[j]), 2e-10);
    }
  }

  @ParameterizedTest
  @CsvSource({"32, 46, true, 5e7", "128, 24, false, 1e8"})
  void anIllConditionedLogarithmTakesTheEigenvectors(
      int size, int octaves, boolean handle, double work) {
    Sheared a = new Sheared(size, octaves, 1);
    double[][] v = random(size, 32);
    MatrixFunction log =
        handle ? MatrixFunction.elementwise(Complex::log) : MatrixFunction.named("log");
    Result result = solve(work, a.entries().matrix(), v, log, DEFAULTS);
    for (int j = 0; j < v.length; j++) {
      assertEquals(0, Dense.error(a.exact(Math::log, v[j]), result.value().real(j)), 1e-10);
    }
  }

  /** The truth is the dense route's, in double-double. */
  @Test
  void aMatrixThatIsHermitianButForRoundingTakesTheEigenvectors() {
    Sheared a = new Sheared(32, 46, 0);
    Assembly rounded = a.entries();
    for (int i = 1; i < rounded.size(); i++) {
      rounded.add(i, i - 1, Math.ulp(a.exact(x -> x, unit(32, i - 1))[i]), 0);
    }
    double[][] v = random(32, 4);
    Result result =
        solve(1e8, rounded.matrix(), v, MatrixFunction.elementwise(Complex::log), DEFAULTS);
    Result precise =
        solve(1e10, rounded.matrix(), v, MatrixFunction.named("log"), DEFAULTS.withEntrywise(true));
    assertEquals("dense", precise.route());
    for (int j = 0; j < v.length; j++) {
      assertEquals(0, Dense.error(precise.value().real(j), result.value().real(j)), 1e-10);
    }
  }

  @Test
  void aJumpAtAResolvedEigenvalueStillWarns() {
    Sheared a = new Sheared(32, 46, 1);
    double edge = a.eigenvalues[24];
    MatrixFunction cut =
        MatrixFunction.elementwise(z -> z.getReal() > edge ? z.log() : z.log().multiply(2));
    assertFalse(
        CFMatrixFunction.solve(a.entries().matrix(), Columns.of(random(32, 1)), cut, DEFAULTS)
            .converged());
  }

  /** The series of a Jordan block ends. */
  @ParameterizedTest
  @CsvSource({"1, 8e7", "16, 5e8"})
  void aHandleOnALongJordanBlockGoesStraightToItsContour(int columns, double work) {
    int size = 24;
    double[][] v = random(size, columns);
    Result result =
        solve(
            work,
            band(size, 0, 1, 4096).matrix(),
            v,
            MatrixFunction.elementwise(Complex::sqrt),
            DEFAULTS);
    assertEquals("contour", result.route());
    for (int j = 0; j < columns; j++) {
      double[] exact = new double[size];
      double weight = 1;
      for (int k = 0; k < size; weight *= 4096 * (0.5 - k) / (k + 1), k++) {
        for (int i = 0; i + k < size; i++) {
          exact[i] += weight * v[j][i + k];
        }
      }
      assertEquals(0, Dense.error(exact, result.value().real(j)), 1e-10);
    }
  }

  @Test
  void aResultNearUnderflowTakesNoDecimalArithmetic() {
    Sheared a = new Sheared(16, 7, 1);
    double[][] v = random(16, 1);
    Result result =
        solve(
            2e7, a.entries().plusIdentity(-650).matrix(), v, MatrixFunction.named("exp"), DEFAULTS);
    double[] y = Arrays.stream(result.value().real(0)).map(x -> x / Math.exp(-650)).toArray();
    assertEquals(0, Dense.error(a.exact(Math::exp, v[0]), y), 1e-10);
  }
}
