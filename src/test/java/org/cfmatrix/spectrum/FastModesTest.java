package org.cfmatrix.spectrum;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import no.uib.cipr.matrix.Matrix;
import no.uib.cipr.matrix.sparse.FlexCompRowMatrix;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A faint, weakly damped oscillator beside a stiff chain, which shift-and-invert must not lose. */
class FastModesTest {
  private static final int CHAIN = 200;

  /** In these trials the drift of the chain hides the oscillator from one pole for a wide band. */
  private static final List<Integer> MASKED =
      Arrays.asList(396, 531, 1071, 1383, 1551, 2061, 2115, 2394);

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.8})
  void anOscillatorOfAnyFrequencyIsKept(double backward) {
    Random random = new Random(1);
    for (int trial = 0; trial < 2400; trial++) {
      Matrix a = stiffChain(backward, random);
      double frequency = Math.pow(10, 0.7 + (trial % 3 == 0 ? 3 : 1.6) * random.nextDouble());
      double damping = 10 * Math.pow(random.nextDouble(), 2);
      a.set(CHAIN, CHAIN, -damping);
      a.set(CHAIN + 1, CHAIN + 1, -damping);
      a.set(CHAIN, CHAIN + 1, frequency);
      a.set(CHAIN + 1, CHAIN, -frequency);
      double[] v = random.doubles(CHAIN + 2).toArray();
      v[CHAIN] = Math.pow(10, -2 - 6 * random.nextDouble());
      v[CHAIN + 1] = 0;
      if (trial >= 40 && !(backward == 0 && MASKED.contains(trial))) {
        continue;
      }
      // Restart keeps the dense shortcut away.
      Options options = Options.defaults().withMethod(Method.DIRECT).withRestart(100);
      Result result =
          CFMatrixFunction.solve(
              SquareMatrix.of(a), Columns.of(v), MatrixFunction.named("exp"), options);
      assertTrue(result.converged(), result::message);
      double[] y = result.value().real(0);
      Complex exact = Complex.ofCartesian(-damping, -frequency).exp().multiply(v[CHAIN]);
      double error = exact.subtract(Complex.ofCartesian(y[CHAIN], y[CHAIN + 1])).abs();
      assertTrue(error <= 1e-10 * Samples.norm(Samples.complex(y)), "trial " + trial);
    }
  }

  private static Matrix stiffChain(double backward, Random random) {
    Matrix a = new FlexCompRowMatrix(CHAIN + 2, CHAIN + 2);
    double fastest = Math.pow(10, 2 + 4 * random.nextDouble());
    double decades = 6 * random.nextDouble();
    for (int j = 1; j + 1 < CHAIN; j++) {
      double rate = fastest * Math.pow(10, -decades * random.nextDouble());
      a.set(j + 1, j, rate);
      a.set(j - 1, j, backward * rate);
      a.set(j, j, -(1 + backward) * rate);
    }
    return a;
  }
}
