package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Dense;
import org.junit.jupiter.api.Test;

/** The wave equation as [0 I; -K 0], where a bound on rounding is far above the true error. */
class SecondOrderSystemsTest {
  private static final int N = 600;
  private static final double STIFFNESS = 0x1p26;
  private static final Assembly A = system();

  private static Assembly system() {
    Assembly a = new Assembly(2 * N);
    for (int i = 0; i < N; i++) {
      a.add(i, N + i, 1, 0);
      for (int j = Math.max(0, i - 1); j < Math.min(N, i + 2); j++) {
        a.add(N + i, j, i == j ? -2 * STIFFNESS : STIFFNESS, 0);
      }
    }
    return a;
  }

  /** The displacements and velocities of a string that starts at rest in a few slow modes. */
  private static double[] wave(double time) {
    double[] y = new double[2 * N];
    for (int mode = 1; mode < 10; mode += 2) {
      double angle = Math.PI * mode / (N + 1);
      double frequency = 2 * Math.sqrt(STIFFNESS) * Math.sin(angle / 2);
      for (int i = 0; i < N; i++) {
        double shape = Math.sin(angle * (i + 1)) / (mode * mode);
        y[i] += shape * Math.cos(frequency * time);
        y[N + i] -= shape * frequency * Math.sin(frequency * time);
      }
    }
    return y;
  }

  private static void assertSolved(double[] expected, Result result, int column) {
    assertTrue(result.converged(), result.message());
    assertEquals(Method.KRYLOV, result.method());
    double error = Dense.error(expected, result.value().real(column));
    assertTrue(error <= result.errorEstimate(), error + " " + result.errorEstimate());
  }

  @Test
  void severalTimesNeedNoOtherRoute() {
    double[] times = {0.006, 0.015, 0.02};
    Complex[] t = Arrays.stream(times).mapToObj(Dense::real).toArray(Complex[]::new);
    Result result = CFMatrixFunction.expmv(A.matrix(), Columns.of(wave(0)), t, Options.defaults());
    for (int j = 0; j < times.length; j++) {
      assertSolved(wave(times[j]), result, j);
    }
  }

  /** Z phi_1(Z) = exp(Z) - I. */
  @Test
  void soDoesPhi() {
    double time = 0x1p-6;
    double[] start = wave(0);
    double[] slope = Arrays.stream(A.times(start)).map(x -> time * x).toArray();
    double[] change = wave(time);
    Arrays.setAll(change, i -> change[i] - start[i]);
    assertSolved(
        change,
        CFMatrixFunction.solve(
            A.matrix(time), Columns.of(slope), MatrixFunction.named("phi1"), Options.defaults()),
        0);
  }
}
