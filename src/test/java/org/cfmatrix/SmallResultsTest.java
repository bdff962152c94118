package org.cfmatrix;

import static org.cfmatrix.testing.Samples.assertSolves;

import java.util.Arrays;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Results that are small because v belongs to eigenvalues beside a zero of f. */
class SmallResultsTest {
  private static Result solve(Assembly a, double[] v, String name) {
    return CFMatrixFunction.solve(
        a.matrix(), Columns.of(v), MatrixFunction.named(name), Options.defaults());
  }

  /** The first unit vector is an eigenvector of a triangular matrix. */
  @ParameterizedTest
  @CsvSource({"log, 12", "log, 30", "log, 10000", "sin, 30", "sinh, 30", "tanh, 30"})
  void oneEigenvalueIsBesideTheZero(String name, int size) {
    double first = name.equals("log") ? 1 + 1e-9 : 1e-9;
    Assembly a = new Assembly(size);
    for (int i = 0; i < size; i++) {
      a.add(i, i, i == 0 ? first : Math.pow(0.8, 1 + (i - 1) % 11), 0);
      for (int j = i + 1; j < Math.min(size, size > 100 ? i + 2 : i + 12); j++) {
        a.add(i, j, size > 12 ? 0.03 : 0.3, 0);
      }
    }
    double[] v = new double[size];
    v[0] = 1;
    double[] exact = new double[size];
    exact[0] = name.equals("log") ? Math.log(first) : first;
    assertSolves(solve(a, v, name), Samples.complex(exact));
  }

  /** For B of norm 1e-8, log(I + B) is B - B^2 / 2 to 16 digits. */
  @ParameterizedTest
  @ValueSource(ints = {4, 100})
  void allEigenvaluesAreNearOne(int side) {
    double[] scales = new double[side * side];
    Arrays.fill(scales, 0x1p-15);
    Assembly b = Assembly.laplacian(side).scaled(scales);
    double[] v = new double[scales.length];
    Arrays.setAll(v, i -> Math.cos((double) i * i));
    double[] once = b.times(v);
    double[] twice = b.times(once);
    Complex[] exact = new Complex[v.length];
    Arrays.setAll(exact, i -> Complex.ofCartesian(once[i] - twice[i] / 2, 0));
    assertSolves(solve(b.plusIdentity(1), v, "log"), exact);
  }
}
