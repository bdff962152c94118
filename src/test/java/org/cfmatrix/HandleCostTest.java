package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Counted;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Functions of values on stiff spectra, and their derivatives, for about the plain way's work. */
class HandleCostTest {
  private static final Options DEFAULTS = Options.defaults();

  /** The second difference between fixed ends, times a factor. Its eigenvectors are sines. */
  private static final class Rod {
    final int size;
    final double factor;
    final double[] v;
    final double[] b;
    private final double[] sines;

    Rod(int size, double factor) {
      this.size = size;
      this.factor = factor;
      Random random = new Random(size);
      v = random.doubles(size, -1, 1).toArray();
      b = random.ints(size, -4, 5).mapToDouble(k -> k / 4.0).toArray();
      sines =
          IntStream.range(0, 2 * size + 2)
              .mapToDouble(k -> Math.sin(Math.PI * k / (size + 1)) * Math.sqrt(2.0 / (size + 1)))
              .toArray();
    }

    SquareMatrix matrix() {
      Assembly a = new Assembly(size).plusIdentity(2 * factor);
      for (int i = 1; i < size; i++) {
        a.add(i, i - 1, -factor, 0);
        a.add(i - 1, i, -factor, 0);
      }
      return a.matrix();
    }

    /** I + A B - B A for the diagonal B, along which f(A) changes by f'(A) + f(A) B - B f(A). */
    SquareMatrix direction() {
      Assembly d = new Assembly(size).plusIdentity(factor);
      for (int i = 1; i < size; i++) {
        d.add(i, i - 1, factor * (b[i] - b[i - 1]), 0);
        d.add(i - 1, i, factor * (b[i - 1] - b[i]), 0);
      }
      return d.matrix();
    }

    private double[] transform(double[] x) {
      double[] y = new double[size];
      for (int k = 0; k < size; k++) {
        for (int i = 0, at = 0; i < size; i++) {
          at += at + k + 1 < sines.length ? k + 1 : k + 1 - sines.length;
          y[k] += sines[at] * x[i];
        }
      }
      return y;
    }

    /** The function is of the eigenvalues without the factor. */
    double[] exact(DoubleUnaryOperator f, double[] x) {
      double[] c = transform(x);
      for (int k = 0; k < size; k++) {
        c[k] *= f.applyAsDouble(Math.pow(2 * Math.sin(Math.PI * (k + 1) / (2 * size + 2)), 2));
      }
      return transform(c);
    }

    Complex[] derivative(DoubleUnaryOperator f, DoubleUnaryOperator slope) {
      double[] y = exact(slope, v);
      double[] after = exact(f, IntStream.range(0, size).mapToDouble(i -> b[i] * v[i]).toArray());
      double[] before = exact(f, v);
      IntStream.range(0, size).forEach(i -> y[i] += after[i] - b[i] * before[i]);
      return Samples.complex(y);
    }

    MatrixFunction handle(DoubleUnaryOperator f) {
      return MatrixFunction.elementwise(z -> Dense.real(f.applyAsDouble(z.getReal() / factor)));
    }
  }

  @Test
  void aWaveOnSomeHundredRowsTakesTheEigenvectorsWithoutAScan() {
    Rod rod = new Rod(600, 1);
    DoubleUnaryOperator wave = x -> Math.sin(2000 * Math.sqrt(x)) / Math.sqrt(x);
    Result result =
        Counted.within(
            5e8,
            () ->
                CFMatrixFunction.solve(
                    rod.matrix(), Columns.of(rod.v), rod.handle(wave), DEFAULTS));
    Samples.assertSolves(result, Samples.complex(rod.exact(wave, rod.v)));
  }

  /** A function and its slope. */
  private static DoubleUnaryOperator[] named(String name) {
    switch (name) {
      case "sqrt":
        return new DoubleUnaryOperator[] {Math::sqrt, x -> 0.5 / Math.sqrt(x)};
      case "log":
        return new DoubleUnaryOperator[] {Math::log, x -> 1 / x};
      case "inverse":
        return new DoubleUnaryOperator[] {x -> 1 / x, x -> -1 / (x * x)};
      case "step":
        return new DoubleUnaryOperator[] {x -> x < 1.37 ? 1 : 0, x -> 0};
      case "fermi":
        return new DoubleUnaryOperator[] {
          x -> 1 / (1 + Math.exp(200 * (x - 1.37))),
          x -> -50 / Math.pow(Math.cosh(100 * (x - 1.37)), 2)
        };
      default:
        return new DoubleUnaryOperator[] {
          x -> Math.exp(-10 * Math.sqrt(x)), x -> -5 * Math.exp(-10 * Math.sqrt(x)) / Math.sqrt(x)
        };
    }
  }

  @ParameterizedTest
  @CsvSource({"log", "decay"})
  void aFitOverManyDecadesKeepsItsDigitsInTheSolve(String name) {
    Rod rod = new Rod(10_000, 1);
    DoubleUnaryOperator f = named(name)[0];
    Result result =
        Counted.within(
            2e9,
            () -> CFMatrixFunction.solve(rod.matrix(), Columns.of(rod.v), rod.handle(f), DEFAULTS));
    Samples.assertSolves(result, Samples.complex(rod.exact(f, rod.v)));
    assertEquals("elimination", result.route());
  }

  /** With A = S T S and M = S S, inv(M) A is inv(S) T S. Products alone lose the slow modes. */
  @Test
  void aMassMatrixLeavesAHandleItsEigenvectors() {
    Rod rod = new Rod(400, 1);
    double[] s = IntStream.range(0, rod.size).mapToDouble(i -> 1 << i % 4).toArray();
    Assembly a = new Assembly(rod.size);
    Assembly mass = new Assembly(rod.size);
    for (int i = 0; i < rod.size; i++) {
      mass.add(i, i, s[i] * s[i], 0);
      for (int j = Math.max(0, i - 1); j < Math.min(rod.size, i + 2); j++) {
        a.add(i, j, (i == j ? 2 : -1) * s[i] * s[j], 0);
      }
    }
    DoubleUnaryOperator f = x -> Math.sin(400 * Math.sqrt(x)) / Math.sqrt(x);
    double[] v = IntStream.range(0, rod.size).mapToDouble(i -> rod.v[i] / s[i]).toArray();
    double[] exact = rod.exact(f, rod.v);
    IntStream.range(0, rod.size).forEach(i -> exact[i] /= s[i]);
    Options options = DEFAULTS.withMass(mass.matrix());
    Result result = CFMatrixFunction.solve(a.matrix(), Columns.of(v), rod.handle(f), options);
    Samples.assertSolves(result, Samples.complex(exact));
    assertEquals("eigen", result.route());
  }

  @Test
  void aPoleAmidTheEigenvaluesIsEliminated() {
    Assembly a = Assembly.laplacian(40).plusIdentity(-1.3);
    double[] x = new Random(5).doubles(a.size()).toArray();
    MatrixFunction inverse = MatrixFunction.elementwise(Complex.ONE::divide);
    Result result =
        CFMatrixFunction.solve(
            a.matrix(), Columns.of(a.times(x)), inverse, DEFAULTS.withMethod(Method.DIRECT));
    Samples.assertSolves(result, Samples.complex(x));
    assertEquals("elimination", result.route());
  }

  private static Result derivative(Rod rod, DoubleUnaryOperator f, double mostWork) {
    return Counted.within(
        mostWork,
        () ->
            CFMatrixFunction.prepare(rod.matrix(), rod.handle(f), DEFAULTS)
                .frechet(rod.direction(), Columns.of(rod.v)));
  }

  @ParameterizedTest
  @CsvSource({
    "step, 400, 1",
    "fermi, 300, 1",
    "inverse, 500, 1",
    "sqrt, 40, 0x1p-300",
    "log, 40, 0x1p200"
  })
  void aDerivativeTakesTheEigenvectorsOfASmallMatrix(String name, int size, double factor) {
    Rod rod = new Rod(size, factor);
    DoubleUnaryOperator[] f = named(name);
    Result result = derivative(rod, f[0], 2e9);
    Samples.assertSolves(result, rod.derivative(f[0], f[1]));
    assertEquals("eigen", result.route());
  }

  @ParameterizedTest
  @CsvSource({"sqrt", "fermi"})
  void aDerivativeOfALargeStiffMatrixIsEliminated(String name) {
    Rod rod = new Rod(2500, 1);
    DoubleUnaryOperator[] f = named(name);
    Result result = derivative(rod, f[0], 6e9);
    Samples.assertSolves(result, rod.derivative(f[0], f[1]));
    assertEquals("elimination", result.route());
  }

  /** A is a multiple of I but for rounding and one eigenvalue, and f is complex. */
  @Test
  void aDerivativeTakesSlopesAtARepeatedEigenvalue() {
    Random random = new Random(3);
    Complex[] u = Samples.random(6, true, 4);
    double square = Math.pow(Samples.norm(u), 2);
    Dense p = Dense.of(6, 6, (i, j) -> u[i].multiply(u[j].conj()).divide(square));
    Dense q = Dense.of(6, 6, (i, j) -> Dense.real(i.equals(j) ? 1 : 0).subtract(p.get(i, j)));
    Dense a = Dense.of(6, 6, (i, j) -> p.get(i, j).multiply(3).add(q.get(i, j)));
    Dense d = Dense.random(6, 6, true, random);
    Dense v = Dense.random(6, 1, true, random);
    Dense[] parts = {p, q};
    Complex across = Complex.ofCis(3).subtract(Complex.ofCis(1)).divide(2);
    Complex[] exact = Samples.complex(new double[6]);
    for (int k = 0; k < 4; k++) {
      Complex weight = k % 3 != 0 ? across : Complex.ofCis(k == 0 ? 3 : 1).multiplyImaginary(1);
      Dense term = parts[k / 2].times(d).times(parts[k % 2]).times(v);
      for (int i = 0; i < 6; i++) {
        exact[i] = exact[i].add(weight.multiply(term.get(i, 0)));
      }
    }
    MatrixFunction f = MatrixFunction.elementwise(z -> Complex.ofCis(z.getReal()));
    Result result =
        CFMatrixFunction.prepare(a.toMatrix(), f, DEFAULTS).frechet(d.toMatrix(), v.toColumns());
    Samples.assertSolves(result, exact);
    assertEquals("eigen", result.route());
  }

  @Test
  void aHopelessFitEndsSoon() {
    Assembly a = new Assembly(2);
    a.add(0, 0, 3e9, 0);
    a.add(0, 1, 1e9, 0);
    a.add(1, 0, 3e9, 0);
    a.add(1, 1, -7e9, 0);
    Result result =
        Counted.within(
            5e8,
            () ->
                CFMatrixFunction.solve(
                    a.matrix(),
                    Columns.of(new double[] {1, 1}),
                    MatrixFunction.elementwise(Complex::cos),
                    DEFAULTS));
    assertFalse(result.converged());
    assertTrue(result.errorEstimate() < 1e-3, result::message);
  }
}
