package org.cfmatrix.route.polynomial;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import no.uib.cipr.matrix.Matrix;
import no.uib.cipr.matrix.sparse.FlexCompRowMatrix;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faber series for complex matrices, against Taylor steps on their real form of twice the size. */
class ComplexFaberTest {
  private static final int SIZE = 400;

  private final Assembly complex = new Assembly(SIZE);
  private final Matrix realForm = new FlexCompRowMatrix(2 * SIZE, 2 * SIZE);

  /** Adds to A, and to the real form of the phase times A. */
  private void add(int i, int j, Complex entry, Complex phase) {
    complex.add(i, j, entry.getReal(), entry.getImaginary());
    Complex turned = entry.multiply(phase);
    realForm.add(i, j, turned.getReal());
    realForm.add(SIZE + i, SIZE + j, turned.getReal());
    realForm.add(SIZE + i, j, turned.getImaginary());
    realForm.add(i, SIZE + j, -turned.getImaginary());
  }

  /** The phase times A is -i H - loss, for a disordered chain H whose ends absorb. */
  private void fillChain(double loss, Complex phase, Random random) {
    for (int i = 0; i < SIZE; i++) {
      double depth = Math.max(0, Math.abs(2.0 * i / SIZE - 1) - 0.6) / 0.4;
      add(
          i,
          i,
          Complex.ofCartesian(-loss * depth * depth, -3 - 0.2 * random.nextDouble()).divide(phase),
          phase);
      if (i > 0) {
        Complex hop = Complex.ofCis(random.nextDouble());
        add(i, i - 1, hop.multiply(Complex.I).divide(phase), phase);
        add(i - 1, i, hop.conj().multiply(Complex.I).divide(phase), phase);
      }
    }
  }

  private Result solveAndCheck(int k, Complex phase, double t, Random random) {
    double[] v = random.doubles(2 * SIZE, -1, 1).toArray();
    double[] y = Flow.phi(k, realForm, t, v);
    Complex[] start = new Complex[SIZE];
    Complex[] exact = new Complex[SIZE];
    Arrays.setAll(start, i -> Complex.ofCartesian(v[i], v[SIZE + i]));
    Arrays.setAll(exact, i -> Complex.ofCartesian(y[i], y[SIZE + i]));
    MatrixFunction fn = k == 0 ? MatrixFunction.exp(phase.multiply(t)) : MatrixFunction.phi(1);
    Options options = Options.defaults().withMethod(Method.KRYLOV);
    Result result =
        CFMatrixFunction.solve(complex.matrix(k == 0 ? 1 : t), Samples.columns(start), fn, options);
    assertTrue(result.converged(), result::message);
    assertTrue(Samples.error(exact, Samples.column(result, 0)) <= result.errorEstimate());
    return result;
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, 0, 0.1, 40",
    "0, -1, 0, 0.01, 60",
    "0, 0, -1, 0.1, 40",
    "0, 0, 1, 1, 3",
    "1, 1, 0, 0.1, 10"
  })
  void weakLossesTakeOneSeries(int k, double re, double im, double loss, double t) {
    Random random = new Random(1);
    Complex phase = Complex.ofCartesian(re, im);
    fillChain(loss, phase, random);
    assertEquals("faber", solveAndCheck(k, phase, t, random).route());
  }

  @Test
  void anEllipseThatMissesEigenvaluesIsLeft() {
    Random random = new Random(2);
    fillChain(2, Complex.I, random);
    assertNotEquals("faber", solveAndCheck(0, Complex.I, 60, random).route());
  }

  @Test
  void dampedOscillationsFitAnEllipseWithinTheirBox() {
    // The eigenvalues of this ring lie on an ellipse about -1 + 5i.
    for (int i = 0; i < SIZE; i++) {
      add(i, i, Complex.ofCartesian(-1, 5), Complex.ONE);
      add(i, (i + 1) % SIZE, Dense.real(1.5), Complex.ONE);
      add((i + 1) % SIZE, i, Dense.real(-0.5), Complex.ONE);
    }
    assertEquals("faber", solveAndCheck(0, Complex.ONE, 40, new Random(3)).route());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void anyLossAndTimeMeetsItsEstimate(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Complex phase = seed % 2 == 0 ? Complex.ONE : Complex.I.conj();
    fillChain(Math.pow(10, 3 * random.nextDouble() - 2.5), phase, random);
    solveAndCheck(0, phase, Math.pow(10, 2.6 * random.nextDouble()), random);
  }
}
