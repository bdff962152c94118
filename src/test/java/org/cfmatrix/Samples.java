package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Dense;

/** Seeded vectors, and comparisons of results with them. */
final class Samples {
  private Samples() {}

  static Complex[] random(int size, boolean complex, long seed) {
    Random random = new Random(seed);
    Complex[] x = new Complex[size];
    Arrays.setAll(
        x, i -> Complex.ofCartesian(random.nextDouble(), complex ? random.nextGaussian() : 0));
    return x;
  }

  static double[] realParts(Complex[] x) {
    return Arrays.stream(x).mapToDouble(Complex::getReal).toArray();
  }

  static Columns columns(Complex[]... vectors) {
    double[][] re = new double[vectors.length][];
    double[][] im = new double[vectors.length][];
    Arrays.setAll(re, j -> realParts(vectors[j]));
    Arrays.setAll(im, j -> Arrays.stream(vectors[j]).mapToDouble(Complex::getImaginary).toArray());
    boolean real = Arrays.stream(im).flatMapToDouble(Arrays::stream).allMatch(x -> x == 0);
    return Columns.of(re, real ? null : im);
  }

  static Complex[] column(Result result, int j) {
    double[] re = result.value().real(j);
    double[] im = result.value().imaginary(j);
    Complex[] y = new Complex[re.length];
    Arrays.setAll(y, i -> Complex.ofCartesian(re[i], im[i]));
    return y;
  }

  static double norm(Complex[] x) {
    return Arrays.stream(x).mapToDouble(Complex::abs).reduce(0, Math::hypot);
  }

  static double error(Complex[] exact, Complex[] actual) {
    Complex[] difference = new Complex[exact.length];
    Arrays.setAll(difference, i -> exact[i].subtract(actual[i]));
    return norm(difference) / norm(exact);
  }

  static double error(Complex[] exact, double[] actual) {
    return error(exact, Arrays.stream(actual).mapToObj(Dense::real).toArray(Complex[]::new));
  }

  /** Asserts that the result is accurate, or says that it is not. */
  static void assertHonest(Result result, Complex[] exact, double tolerance) {
    double error = error(exact, column(result, 0));
    assertTrue(!result.converged() || error <= tolerance, "claims convergence with error " + error);
  }

  /** Asserts that the result claims the default tolerance, and that these columns have it. */
  static void assertSolves(Result result, Complex[]... exact) {
    assertTrue(result.converged(), result::message);
    assertEquals(exact.length, result.value().count());
    for (int j = 0; j < exact.length; j++) {
      double error = error(exact[j], column(result, j));
      assertTrue(error <= 1e-10, "column " + j + " has the error " + error);
    }
  }
}
