package org.cfmatrix.dense;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.testing.Counted;
import org.cfmatrix.testing.Dense;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The blocked kernels against plain arithmetic, at sizes that leave ragged blocks. */
class DenseMatrixTest {
  private final Threads threads = new Threads(2);
  private final Random random = new Random(7);

  @AfterEach
  void stopThreads() {
    threads.close();
  }

  private static DenseMatrix blocked(Dense a, boolean complex) {
    return DenseMatrix.ofColumns(
        a.rows(),
        j ->
            Vec.wrap(
                    IntStream.range(0, a.rows()).mapToDouble(i -> a.get(i, j).getReal()).toArray(),
                    IntStream.range(0, a.rows())
                        .mapToDouble(i -> a.get(i, j).getImaginary())
                        .toArray())
                .as(complex));
  }

  private static Dense plain(DenseMatrix a) {
    DenseMatrix both = a.as(true);
    return Dense.of(
        a.size(),
        a.size(),
        (i, j) -> Complex.ofCartesian(both.column(j).part(0)[i], both.column(j).part(1)[i]));
  }

  @ParameterizedTest
  @CsvSource({
    "1, false, false",
    "67, false, false",
    "67, true, false",
    "35, false, true",
    "67, true, true"
  })
  void multiplies(int size, boolean leftComplex, boolean rightComplex) {
    Dense a = Dense.random(size, size, leftComplex, random);
    Dense b = Dense.random(size, size, rightComplex, random);
    DenseMatrix product = blocked(a, leftComplex).times(blocked(b, rightComplex), threads);
    Dense.assertClose(a.times(b), plain(product), 1e-14);
  }

  /** Scales of the inner index, which cancel in the product, cost no digit. */
  @ParameterizedTest
  @CsvSource({"2, 1, 1e-21", "2, 1.07, 1e-21", "3, 0.93, 1e-27"})
  void slicesAddDigits(int slices, double detuning, double tolerance) {
    int size = 37;
    Dense x = Dense.random(size, size, false, random);
    Dense y = Dense.random(size, size, false, random);
    Dense a = Dense.of(size, size, (i, k) -> x.get(i, k).multiply(Math.scalb(1.0, 3 * k)));
    Dense b = Dense.of(size, size, (k, j) -> y.get(k, j).multiply(Math.scalb(1.0, -3 * k)));
    DoubleDoubleMatrix product =
        SplitProduct.of(
            DoubleDoubleMatrix.of(blocked(a, false)),
            DoubleDoubleMatrix.of(blocked(b, false)),
            slices,
            detuning,
            threads);
    for (int j = 0; j < size; j++) {
      DoubleDoubleVec column = product.column(j);
      for (int i = 0; i < size; i++) {
        BigDecimal error =
            new BigDecimal(column.high.re()[i]).add(new BigDecimal(column.low.re()[i]));
        for (int k = 0; k < size; k++) {
          BigDecimal left = new BigDecimal(x.get(i, k).getReal());
          error = error.subtract(left.multiply(new BigDecimal(y.get(k, j).getReal())));
        }
        assertEquals(0, error.doubleValue(), size * tolerance);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, true", "33, false", "45, true", "101, false", "70, true"})
  void inverts(int size, boolean complex) {
    Dense a = Dense.random(size, size, complex, random);
    Inverse inverse = new Inverse(blocked(a, complex), threads);
    Dense.assertClose(Dense.identity(size), a.times(plain(inverse.matrix)), 1e-11);
  }

  @Test
  void pivotsAndFindsTheDeterminant() {
    Dense shift = Dense.of(70, 70, (i, j) -> Dense.real(i == (j + 41) % 70 ? 2 : 0));
    Inverse inverse = new Inverse(blocked(shift, false), threads);
    Dense.assertClose(shift.transpose().times(Dense.real(0.25)), plain(inverse.matrix), 0);
    assertEquals(70 * Math.log(2), inverse.logOfDeterminant(), 1e-12);
    assertThrows(
        ArithmeticException.class, () -> new Inverse(DenseMatrix.zeros(3, false), threads));
  }

  /** With a period, the matrix falls apart into blocks, and some reflections are left out. */
  @ParameterizedTest
  @CsvSource({
    "1, false, 1",
    "2, true, 1",
    "40, true, 1",
    "40, true, 40",
    "41, false, 3",
    "165, false, 1"
  })
  void decomposesAHermitianMatrix(int size, boolean complex, int period) {
    Dense x = Dense.random(size, size, complex, random);
    Dense a =
        Dense.of(
            size,
            size,
            (i, j) -> (i - j) % period == 0 ? x.get(i, j).add(x.get(j, i).conj()) : Complex.ZERO);
    HermitianEigen eigen = new HermitianEigen(blocked(a, complex), null, threads);
    Dense values = Dense.of(size, size, (i, j) -> Dense.real(i.equals(j) ? eigen.values[j] : 0));
    Dense.assertClose(a, plain(eigen.expand(blocked(values, false), threads)), 1e-13);
    Dense.assertClose(
        Dense.identity(size), plain(eigen.expand(DenseMatrix.identity(size), threads)), 2e-15);
  }

  @Test
  void theZerosBelowDiagonalBlocksCostNothing() {
    int size = 192;
    Dense full = Dense.random(size, size, false, random);
    Dense upper =
        Dense.of(
            size, size, (i, j) -> 2 * i >= size && 2 * j < size ? Complex.ZERO : full.get(i, j));
    DenseMatrix a = blocked(upper, false);
    DenseMatrix b = blocked(full, false);
    DenseMatrix square =
        Counted.within(0.6 * Counted.work(() -> b.times(b, threads)), () -> a.times(a, threads));
    Dense.assertClose(upper.times(upper), plain(square), 1e-13);
    Inverse inverse =
        Counted.within(
            0.6 * Counted.work(() -> new Inverse(b, threads)), () -> new Inverse(a, threads));
    Dense.assertClose(Dense.identity(size), upper.times(plain(inverse.matrix)), 1e-10);
  }
}
