package org.cfmatrix.spark;

import static org.cfmatrix.spark.testing.Rotated.between;
import static org.cfmatrix.spark.testing.Sample.real;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.function.Function0;
import org.cfmatrix.Fraction;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.spark.testing.Rotated;
import org.cfmatrix.spark.testing.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Functions of Hermitian matrices in several blocks, against their known eigenvectors. */
class HermitianTest extends DistributedTestBase {
  private static Arguments of(String name, UnaryOperator<Complex> f) {
    return of(name, named(name), f);
  }

  private static Arguments of(String name, Function0<MatrixFunction> fn, UnaryOperator<Complex> f) {
    return arguments(name, fn, f);
  }

  static Stream<Arguments> functions() {
    return Stream.of(
        of("exp", Complex::exp),
        of("sqrt", Complex::sqrt),
        of("invsqrt", z -> z.pow(-0.5)),
        of("log", Complex::log),
        of("cos", Complex::cos),
        of("sin", Complex::sin),
        of("cosh", Complex::cosh),
        of("sinh", Complex::sinh),
        of("tanh", Complex::tanh),
        of("phi2", z -> z.exp().subtract(1).subtract(z).divide(z.multiply(z))),
        of("power", () -> MatrixFunction.power(-1.3), z -> z.pow(-1.3)),
        of("wave", () -> MatrixFunction.exp(Complex.I), z -> z.multiply(Complex.I).exp()),
        of(
            "fraction",
            () -> MatrixFunction.of(Fraction.ofRatio(new double[] {1}, new double[] {1, 0, 1})),
            z -> Complex.ONE.divide(z.multiply(z).add(1))),
        of("lambda", () -> MatrixFunction.elementwise(Complex::atan), Complex::atan));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("functions")
  void everyFunction(String name, Function0<MatrixFunction> fn, UnaryOperator<Complex> f) {
    Rotated a = new Rotated(between(200, 1, 4), 3, name.length() % 2 == 0, 1);
    try (DistributedResult y = solve(a, fn, BLOCKS)) {
      assertRight(a, y, a.exact(f));
      assertEquals(2, y.partitions());
    }
  }

  @Test
  void theSignOfAnIndefiniteGraph() {
    double[] values = between(200, 2, 3);
    Arrays.setAll(values, i -> i % 3 == 0 ? -values[i] : values[i]);
    Rotated a = new Rotated(values, 200, false, 2);
    try (DistributedResult y = solve(a, named("sign"), BLOCKS.withPartitions(3))) {
      assertRight(a, y, a.exact(z -> real(Math.signum(z.getReal()))));
      assertEquals("lanczos", y.route());
      assertTrue(y.isReal());
    }
  }

  @Test
  void timesInAnyOrderShareTheirProducts() {
    Rotated a = new Rotated(between(300, 0, 8), 2, false, 3);
    Complex wave = Complex.ofCartesian(0, -20);
    Complex[] times = {real(-0.1), wave, Complex.ZERO, wave.divide(2), wave};
    try (DistributedResult y = solve(a, EXP, BLOCKS, times);
        DistributedResult longest = solve(a, EXP, BLOCKS, wave)) {
      assertRight(
          a,
          y,
          Arrays.stream(times)
              .map(t -> a.exact(z -> z.multiply(t).exp()))
              .toArray(Complex[][]::new));
      assertEquals("chebyshev", y.route());
      assertEquals(longest.products(), y.products());
    }
  }

  @Test
  void aRootAtSeveralTimesOfAComplexVector() {
    Rotated a = new Rotated(between(100, 1, 3), 4, false, 4);
    Arrays.setAll(a.v, i -> a.v[i].multiply(Complex.ofCis(i)));
    try (DistributedResult y = solve(a, named("sqrt"), BLOCKS, real(9), Complex.I)) {
      assertRight(
          a, y, a.exact(z -> z.sqrt().multiply(3)), a.exact(z -> z.multiply(Complex.I).sqrt()));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1e200})
  void entriesFarFromOne(double scale) {
    Rotated a = new Rotated(between(60, scale, 3 * scale), 3, false, 5);
    Arrays.setAll(a.v, i -> a.v[i].multiply(scale));
    try (DistributedResult y = solve(a, named("invsqrt"), BLOCKS)) {
      assertRight(a, y, a.exact(z -> real(1 / Math.sqrt(z.getReal()))));
    }
  }

  /** The Krylov space ends after a step or two. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void tinyMatrices(int size) {
    Rotated a = new Rotated(between(size, 1e-3, 7), 3, false, 6);
    try (DistributedResult y = solve(a, named("log"), BLOCKS.withPartitions(8))) {
      assertRight(a, y, a.exact(Complex::log));
    }
  }

  /** Gershgorin's interval reaches far above the spectrum, so its series has no digit. */
  @Test
  void aResultFarSmallerThanTheDiscsAllow() {
    Rotated a = new Rotated(between(100, -60, -30), 100, false, 7);
    try (DistributedResult y = solve(a, EXP, BLOCKS, real(2))) {
      assertRight(a, y, a.exact(z -> z.multiply(2).exp()));
      assertEquals("lanczos", y.route());
    }
  }

  @Test
  void aLimitOnTheStepsIsReported() {
    Rotated a = new Rotated(between(300, 1e-3, 1), 3, false, 8);
    try (DistributedResult y = solve(a, named("invsqrt"), BLOCKS.withMaxIterations(10))) {
      double error = Sample.relativeError(a.exact(z -> z.pow(-0.5)), a.collect(y.value()));
      assertFalse(y.converged());
      assertTrue(y.message().contains("raise MaxIterations"), y.message());
      assertTrue(error > TOLERANCE && error <= y.errorEstimate(), error + " " + y.errorEstimate());
    }
  }

  @Test
  void anUndefinedOrHugeResultIsRefused() {
    Rotated a = new Rotated(new double[] {0, 1, 2, 1, 2, 2, 1, 0}, 3, false, 9);
    assertFails(Kind.DOMAIN, "", () -> solve(a, named("invsqrt"), BLOCKS));
    assertFails(Kind.DOMAIN, "", () -> solve(a, named("log"), BLOCKS, Complex.ZERO));
    assertFails(Kind.OVERFLOW, "", () -> solve(a, EXP, BLOCKS, real(400)));
  }
}
