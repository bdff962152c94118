package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Dense;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Matrices with entries at the ends of the range of doubles, or subnormal ones. */
class ExtremeScalesTest {
  private static Assembly chain(int size) {
    Assembly a = new Assembly(size);
    for (int i = -1; i < size; i++) {
      a.connect(i, i + 1 < size ? i + 1 : -1, 1);
    }
    return a.plusIdentity(1);
  }

  private static MatrixFunction function(String name) {
    return name.equals("1/z")
        ? MatrixFunction.of(Fraction.ofRatio(new double[] {1}, new double[] {0, 1}))
        : MatrixFunction.named(name);
  }

  /** Returns z to f(2^twos z) / 2^(power twos). */
  private static DoubleUnaryOperator unscaled(String name, int twos, double power) {
    return z -> name.equals("log") ? Math.log(z) + twos * Math.log(2) : Math.pow(z, power);
  }

  private static void assertSolved(double[] expected, int twos, Result result) {
    assertTrue(result.converged(), result.message());
    double[] y = Arrays.stream(result.value().real(0)).map(x -> Math.scalb(x, -twos)).toArray();
    assertTrue(Dense.error(expected, y) < 1e-10, "error " + Dense.error(expected, y));
  }

  @ParameterizedTest
  @CsvSource({
    "1/z, -1, -1020, 300",
    "1/z, -1, -1060, 10000",
    "1/z, -1, -1060, 5",
    "1/z, -1, 1010, 300",
    "sqrt, 0.5, -1060, 300",
    "sqrt, 0.5, -1070, 5",
    "invsqrt, -0.5, -1060, 10000",
    "log, 0, -1060, 300",
    "tanh, 1, -1060, 2000",
    "sin, 1, -1060, 300"
  })
  void aProduct(String name, double power, int twos, int size) {
    int ofVector = (int) (-power * twos / 2);
    double[] v = new double[size];
    double[] expected = new double[size];
    for (int mode = 1; mode <= size; mode += 1 + size / 20) {
      double angle = Math.PI * mode / (size + 1);
      double value = unscaled(name, twos, power).applyAsDouble(3 - 2 * Math.cos(angle));
      for (int i = 0; i < size; i++) {
        v[i] += Math.scalb(Math.sin(angle * (i + 1)), ofVector);
        expected[i] += value * Math.sin(angle * (i + 1));
      }
    }
    Assembly a = chain(size);
    LinearOperator products =
        new LinearOperator() {
          @Override
          public int size() {
            return size;
          }

          @Override
          public void multiply(double[] x, double[] xIm, double[] y, double[] yIm) {
            double[] image = a.times(x);
            Arrays.setAll(y, i -> Math.scalb(image[i], twos));
          }
        };
    for (SquareMatrix matrix :
        Arrays.asList(a.matrix(Math.scalb(1.0, twos)), SquareMatrix.of(products))) {
      assertSolved(
          expected,
          (int) (power * twos) + ofVector,
          CFMatrixFunction.solve(matrix, Columns.of(v), function(name), Options.defaults()));
    }
  }

  @ParameterizedTest
  @CsvSource({"1/z, -1, -1010", "sqrt, 0.5, -1040", "log, 0, -1040"})
  void aTrace(String name, double power, int twos) {
    double[] sum = {0};
    for (int mode = 1; mode <= 3000; mode++) {
      sum[0] += unscaled(name, twos, power).applyAsDouble(3 - 2 * Math.cos(Math.PI * mode / 3001));
    }
    SquareMatrix a = chain(3000).matrix(Math.scalb(1.0, twos));
    Result trace = Diagonals.trace(a, function(name), Options.defaults());
    assertSolved(sum, (int) (power * twos), trace);
    assertTrue(trace.products() < 1000, "products " + trace.products());
  }
}
