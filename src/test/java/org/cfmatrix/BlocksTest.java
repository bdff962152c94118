package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Several columns in one call, on a circulant matrix whose eigenvectors are Fourier modes. */
class BlocksTest {
  private static final int SIZE = 1500;
  private static final int REACH = 6;

  /** The entries at the offsets from -REACH to REACH. */
  private final Complex[] stencil = new Complex[2 * REACH + 1];

  private final double[] scales = new Random(2).doubles(SIZE, 0.5, 2).toArray();

  /** Signs, or scales that also break the symmetry, keep the rows from repeating. */
  private SquareMatrix matrix(boolean hermitian, boolean complex) {
    Random random = new Random(1);
    Arrays.setAll(
        stencil,
        k ->
            Complex.ofCartesian(
                0.2 * random.nextDouble(), complex ? 0.1 * random.nextDouble() : 0));
    for (int k = 0; k < REACH && hermitian; k++) {
      stencil[k] = stencil[2 * REACH - k].conj();
    }
    stencil[REACH] = Dense.real(3);
    Arrays.setAll(scales, i -> hermitian ? Math.signum(scales[i] - 1) : scales[i]);
    Assembly a = new Assembly(SIZE);
    for (int i = 0; i < SIZE; i++) {
      for (int k = -REACH; k <= REACH; k++) {
        int j = Math.floorMod(i + k, SIZE);
        Complex entry = stencil[k + REACH].multiply(scales[i] / scales[j]);
        a.add(i, j, entry.getReal(), entry.getImaginary());
      }
    }
    return a.matrix();
  }

  private Complex eigenvalue(int mode) {
    Complex sum = Complex.ZERO;
    for (int k = -REACH; k <= REACH; k++) {
      sum = sum.add(stencil[k + REACH].multiply(wave(mode, k)));
    }
    return sum;
  }

  private static Complex wave(int mode, int place) {
    return Complex.ofCis(2 * Math.PI * Math.floorMod(mode * place, SIZE) / SIZE);
  }

  /** Returns f(A) times a sum of modes that the seed picks, at a size that it also picks. */
  private Complex[] column(int seed, UnaryOperator<Complex> f) {
    Complex[] sum = new Complex[SIZE];
    Arrays.fill(sum, Complex.ZERO);
    double size = seed == 3 ? 0 : Math.pow(10, 40 * (seed % 7 - 3));
    for (int mode : new Random(seed).ints(60, 0, SIZE).toArray()) {
      Complex weight = f.apply(eigenvalue(mode)).multiply(size);
      Arrays.setAll(sum, i -> sum[i].add(weight.multiply(wave(mode, i)).multiply(scales[i])));
    }
    return sum;
  }

  @ParameterizedTest
  @CsvSource({
    "true, false, exp, 21",
    "true, true, log, 14",
    "false, false, log, 17",
    "false, true, sqrt, 9"
  })
  void eachColumnMeetsTheTolerance(boolean hermitian, boolean complex, String fn, int count) {
    SquareMatrix a = matrix(hermitian, complex);
    UnaryOperator<Complex> f =
        fn.equals("exp") ? Complex::exp : fn.equals("log") ? Complex::log : Complex::sqrt;
    Complex[][] v = new Complex[count][];
    Arrays.setAll(v, j -> column(j, z -> Complex.ONE));
    Options options = Options.defaults().withMethod(Method.KRYLOV);
    Result result =
        CFMatrixFunction.solve(a, Samples.columns(v), MatrixFunction.named(fn), options);
    assertTrue(result.converged(), result::message);
    for (int j = 0; j < count; j++) {
      Complex[] y = Samples.column(result, j);
      assertTrue(
          j == 3 ? Samples.norm(y) == 0 : Samples.error(column(j, f), y) < 1e-10, "column " + j);
    }
    // A step of a block makes a product for each of its columns.
    assertTrue(result.products() > 2L * result.iterations());
    Result alone =
        CFMatrixFunction.solve(
            a, Samples.columns(v), MatrixFunction.named(fn), options.withThreads(1));
    assertArrayEquals(alone.value().real(count - 1), result.value().real(count - 1));
  }

  @Test
  void aColumnWithATinyResultKeepsItsOwnDigits() {
    SquareMatrix a = matrix(true, false);
    int fastest =
        IntStream.range(0, SIZE)
            .boxed()
            .min(Comparator.comparingDouble(m -> eigenvalue(m).getReal()))
            .get();
    Complex[][] v = new Complex[9][];
    Complex[][] exact = new Complex[9][];
    Arrays.setAll(v, j -> column(7 * j + 4, z -> Complex.ONE));
    Arrays.setAll(exact, j -> column(7 * j + 4, z -> z.multiply(4).exp()));
    Arrays.setAll(v[4], i -> wave(fastest, i).multiply(scales[i]));
    Arrays.setAll(exact[4], i -> v[4][i].multiply(eigenvalue(fastest).multiply(4).exp()));
    MatrixFunction exp = MatrixFunction.exp(Dense.real(4));
    Samples.assertSolves(
        CFMatrixFunction.solve(a, Samples.columns(v), exp, Options.defaults()), exact);
  }
}
