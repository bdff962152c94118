package org.cfmatrix;

import static org.cfmatrix.testing.Failures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.Samples;
import org.cfmatrix.testing.SineModes;
import org.junit.jupiter.api.Test;

class PreparedMatrixTest {
  private static final int SIDE = 60;
  private static final Options DEFAULTS = Options.defaults();
  private static final Options DIRECT = DEFAULTS.withMethod(Method.DIRECT);
  private static final SquareMatrix LAPLACIAN = Assembly.laplacian(SIDE).matrix();

  private final PreparedMatrix prepared = CFMatrixFunction.prepare(LAPLACIAN, DEFAULTS);

  /** Solves for a new vector, and checks the result against the sine modes. */
  private static Result solve(
      SquareMatrix a, MatrixFunction fn, Options options, DoubleUnaryOperator exact, int seed) {
    double[] v = Samples.realParts(Samples.random(SIDE * SIDE, false, seed));
    Result result = CFMatrixFunction.solve(a, Columns.of(v), fn, options);
    assertTrue(result.converged(), result.message());
    double error = Dense.error(SineModes.ofLaplacian(exact, v), result.value().real(0));
    assertTrue(error <= options.settings().tolerance, "error " + error);
    return result;
  }

  private static Result heat(SquareMatrix a, double t, Options options) {
    return solve(a, MatrixFunction.exp(Dense.real(-t)), options, z -> Math.exp(-t * z), 1);
  }

  @Test
  void factorsAreMadeOnceTheyRepay() {
    MatrixFunction log = MatrixFunction.named("log");
    Result first = solve(prepared, log, DEFAULTS, Math::log, 0);
    assertEquals(Method.KRYLOV, first.method());
    Result last = first;
    for (int step = 1; step < 30; step++) {
      last = solve(prepared, MatrixFunction.named("log"), DEFAULTS, Math::log, step);
    }
    assertEquals("elimination", last.route());
    assertTrue(4 * last.products() < first.products());
  }

  @Test
  void aLoopOnSmoothVectorsEndsOnFewSolves() {
    // Irregular rows make products dear. The grid has no boundary, so heat spreads evenly.
    int side = 150;
    Random random = new Random(1);
    Assembly grid =
        Assembly.grid(side, false, () -> 1 + random.nextDouble(), () -> 1 + random.nextDouble());
    PreparedMatrix large = CFMatrixFunction.prepare(grid.shuffled().matrix(), DEFAULTS);
    double[] start = random.doubles(side * side).toArray();
    MatrixFunction step = MatrixFunction.exp(-500);
    Result last = CFMatrixFunction.solve(large, Columns.of(start), step, DEFAULTS);
    assertEquals("chebyshev", last.route());
    for (int k = 1; k < 60; k++) {
      last = CFMatrixFunction.solve(large, last.value(), step, DEFAULTS);
    }
    assertEquals("shift-invert", last.route());
    assertTrue(last.products() < 10, last.products() + " solves");
    double[] mean = new double[start.length];
    Arrays.fill(mean, Arrays.stream(start).sum() / start.length);
    assertTrue(Dense.error(mean, last.value().real(0)) < 60 * 1e-10);
  }

  @Test
  void aMildProblemStaysWithProducts() {
    for (int step = 0; step < 30; step++) {
      assertEquals(Method.KRYLOV, heat(prepared, 0.5, DEFAULTS).method());
    }
  }

  /** New factors show in the count: four solves measure their rounding. */
  @Test
  void onePoleServesNearbyTimesAndThePhiFunctions() {
    heat(prepared, 100, DIRECT);
    Result nearby = heat(prepared, 150, DIRECT);
    assertEquals(nearby.products(), heat(prepared, 150, DIRECT).products());
    MatrixFunction phi = MatrixFunction.phi(1);
    DoubleUnaryOperator exact = z -> Math.expm1(-80 * z) / (-80 * z);
    assertEquals(
        solve(prepared.times(-80), phi, DIRECT, exact, 2).products(),
        solve(prepared.times(-80), phi, DIRECT, exact, 2).products());
    assertTrue(heat(prepared, 2, DIRECT).products() > heat(prepared, 2, DIRECT).products());
  }

  @Test
  void anyOrderOfCallsFromAnyThreadsIsRight() {
    IntStream.range(0, 40)
        .parallel()
        .forEach(
            seed -> {
              Random random = new Random(1000L * seed);
              double c = Math.pow(10, 4 * random.nextDouble() - 1.5);
              Options options =
                  (random.nextBoolean() ? DIRECT : DEFAULTS)
                      .withTolerance(Math.pow(10, -4 - random.nextInt(7)));
              heat(prepared.adjoint(), c, options);
              solve(
                  prepared.times(1 + seed % 2),
                  MatrixFunction.power(0.5),
                  options,
                  z -> Math.sqrt((1 + seed % 2) * z),
                  seed);
              solve(
                  prepared,
                  MatrixFunction.elementwise(z -> Complex.ONE.divide(z.add(c))),
                  options,
                  z -> 1 / (z + c),
                  seed);
            });
  }

  @Test
  void anOperatorsMatrixLeavesNoTraceInResults() {
    PreparedMatrix shared =
        CFMatrixFunction.prepare(LAPLACIAN, MatrixFunction.named("log"), DEFAULTS).matrix();
    for (double t : new double[] {100, 150, 150}) {
      assertArrayEquals(
          heat(LAPLACIAN, t, DIRECT).value().real(0), heat(shared, t, DIRECT).value().real(0));
    }
  }

  @Test
  void aSecondMassIsRefused() {
    Options mass = DEFAULTS.withMass(LAPLACIAN);
    PreparedMatrix pair = CFMatrixFunction.prepare(LAPLACIAN, mass);
    assertRefused("second Mass", () -> CFMatrixFunction.prepare(pair, mass));
    assertRefused("only as A", () -> DEFAULTS.withMass(pair));
  }
}
