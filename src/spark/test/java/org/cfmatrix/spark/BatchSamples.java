package org.cfmatrix.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import no.uib.cipr.matrix.Matrix;
import no.uib.cipr.matrix.sparse.FlexCompRowMatrix;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.cfmatrix.Columns;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import scala.Tuple2;

/** Matrices with known functions, and comparisons, for the tests of batches. */
final class BatchSamples {
  private BatchSamples() {}

  /** The circulant matrix whose rows are (behind, centre, ahead). */
  static Matrix circulant(int size, double behind, double centre, double ahead) {
    Matrix a = new FlexCompRowMatrix(size, size);
    for (int i = 0; i < size; i++) {
      a.set(i, (i + size - 1) % size, behind);
      a.set(i, i, centre);
      a.set(i, (i + 1) % size, ahead);
    }
    return a;
  }

  static SquareMatrix ring(int size, double behind, double centre, double ahead) {
    return SquareMatrix.of(circulant(size, behind, centre, ahead));
  }

  /** A Fourier mode, which is an eigenvector of every circulant matrix. */
  static Columns wave(int size, int mode) {
    double[][] re = new double[1][size];
    double[][] im = new double[1][size];
    Arrays.setAll(re[0], i -> Math.cos(2 * Math.PI * mode * i / size));
    Arrays.setAll(im[0], i -> Math.sin(2 * Math.PI * mode * i / size));
    return Columns.of(re, im);
  }

  static Complex eigenvalue(int size, int mode, double behind, double centre, double ahead) {
    Complex step = Complex.ofCis(2 * Math.PI * mode / size);
    return step.multiply(ahead).add(step.conj().multiply(behind)).add(centre);
  }

  static double[] random(int size, long seed) {
    return new Random(seed).doubles(size, -1, 1).toArray();
  }

  /** By turns rough, smooth, concentrated and complex, which lead a solver different ways. */
  static Columns varied(int size, int index) {
    double[] v = new double[size];
    switch (index % 4) {
      case 0:
        return Columns.of(random(size, index));
      case 1:
        Arrays.fill(v, index);
        return Columns.of(v);
      case 2:
        v[index] = 1e100;
        return Columns.of(v);
      default:
        return Columns.of(new double[][] {random(size, index)}, new double[][] {random(size, 0)});
    }
  }

  /** The values, keyed by their places. */
  static <P> JavaPairRDD<Integer, P> items(JavaSparkContext spark, List<P> values, int partitions) {
    List<Tuple2<Integer, P>> pairs = new ArrayList<>();
    values.forEach(value -> pairs.add(new Tuple2<>(pairs.size(), value)));
    return spark.parallelizePairs(pairs, partitions);
  }

  static void assertSameBits(Result expected, BatchResult actual) {
    assertEquals(expected.message(), actual.message());
    assertEquals(expected.route(), actual.route());
    assertEquals(expected.converged(), actual.converged());
    assertEquals(expected.errorEstimate(), actual.errorEstimate());
    assertArrayEquals(expected.logNorms(), actual.logNorms());
    Columns value = actual.value();
    assertEquals(expected.value().count(), value.count());
    assertEquals(expected.value().isReal(), value.isReal());
    for (int j = 0; j < value.count(); j++) {
      assertArrayEquals(expected.value().real(j), value.real(j));
      assertArrayEquals(expected.value().imaginary(j), value.imaginary(j));
    }
  }

  /** Asserts that the result is the factor times v, within the default tolerance. */
  static void assertMultiple(Complex factor, Columns v, BatchResult actual) {
    assertTrue(actual.converged(), actual.message());
    double[] re = v.real(0);
    double[] im = v.imaginary(0);
    double[] yRe = actual.value().real(0);
    double[] yIm = actual.value().imaginary(0);
    double error = 0;
    double norm = 0;
    for (int i = 0; i < re.length; i++) {
      Complex expected = factor.multiply(Complex.ofCartesian(re[i], im[i]));
      error += expected.subtract(Complex.ofCartesian(yRe[i], yIm[i])).norm();
      norm += expected.norm();
    }
    assertEquals(0, Math.sqrt(error / norm), 1e-10);
  }
}
