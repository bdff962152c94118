package org.cfmatrix.shifted.multigrid;

import static org.cfmatrix.shifted.multigrid.Solves.DIRECT;
import static org.cfmatrix.shifted.multigrid.Solves.INVSQRT;
import static org.cfmatrix.shifted.multigrid.Solves.MULTIGRID;
import static org.cfmatrix.shifted.multigrid.Solves.assertSolves;
import static org.cfmatrix.shifted.multigrid.Solves.exp;
import static org.cfmatrix.shifted.multigrid.Solves.random;
import static org.cfmatrix.shifted.multigrid.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.PreparedFunction;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.SineModes;
import org.junit.jupiter.api.Test;

/** Multigrid on matrices that are harder than a Laplacian. */
class MultigridMatricesTest {
  private static void assertAgreesWithFactorization(Assembly a, MatrixFunction fn, int cycles) {
    double[] v = random(a.size(), 1);
    Result reference = solve(a, v, fn, DIRECT.withTolerance(1e-12));
    Result result = solve(a, v, fn, MULTIGRID);
    assertSolves(reference.value().real(0), result);
    assertTrue(result.iterations() <= cycles, result.iterations() + " cycles");
  }

  /** The constant vector has the eigenvalue 2^-44, and the cosine the eigenvalue 2. */
  @Test
  void aTinyEigenvalueIsNoZero() {
    Assembly a = Assembly.grid(80, false, () -> 1, () -> 1).plusIdentity(0x1p-44);
    double[] v = new double[6400];
    double[] expected = new double[6400];
    Arrays.setAll(v, i -> 1 + Math.cos(Math.PI * (i % 80 + 0.5) / 2));
    Arrays.setAll(expected, i -> 0x1p-22 + Math.sqrt(2) * (v[i] - 1));
    assertSolves(expected, solve(a, v, MatrixFunction.named("sqrt"), MULTIGRID));
  }

  @Test
  void servesAComplexHermitianMatrix() {
    Assembly a = Assembly.laplacian(30).plusIdentity(0.1);
    for (int i = 1; i < a.size(); i++) {
      a.add(i - 1, i, 0, 0.05);
      a.add(i, i - 1, 0, -0.05);
    }
    for (MatrixFunction fn : Arrays.asList(INVSQRT, exp(-30), MatrixFunction.named("sin"))) {
      double[] v = random(a.size(), 1);
      Columns expected = solve(a, v, fn, DIRECT.withTolerance(1e-12)).value();
      Result result = solve(a, v, fn, MULTIGRID);
      assertSolves(expected.real(0), result);
      assertEquals(0, Dense.error(expected.imaginary(0), result.value().imaginary(0)), 1e-8);
    }
  }

  @Test
  void copesWithAnisotropy() {
    Assembly a = Assembly.grid(100, true, () -> 1, () -> 1e-3);
    double[] v = random(a.size(), 1);
    Result result = solve(a, v, INVSQRT, MULTIGRID);
    assertSolves(SineModes.apply((x, y) -> 1 / Math.sqrt(x + 1e-3 * y), v), result);
    assertTrue(result.iterations() < 13 * result.degree(), result.iterations() + " cycles");
  }

  @Test
  void copesWithRoughCoefficientsInAnyOrder() {
    Assembly a = Assembly.rough(50).shuffled();
    assertAgreesWithFactorization(a, INVSQRT, 450);
    assertAgreesWithFactorization(a, exp(-1e4), 400);
  }

  @Test
  void takesAMassMatrix() {
    double[] stiffness = {2, -1};
    double[] weights = {4.0 / 6, 1.0 / 6};
    Assembly a =
        new Assembly(60 * 60)
            .plusProduct(60, stiffness, weights)
            .plusProduct(60, weights, stiffness);
    Options options =
        MULTIGRID.withMass(new Assembly(60 * 60).plusProduct(60, weights, weights).matrix());
    double[] v = random(a.size(), 1);
    DoubleUnaryOperator line = x -> x / (1 - x / 6);
    assertSolves(
        SineModes.apply((x, y) -> Math.log(line.applyAsDouble(x) + line.applyAsDouble(y)), v),
        solve(a, v, MatrixFunction.named("log"), options));
    assertSolves(
        SineModes.apply(
            (x, y) -> Math.exp(-90 * (line.applyAsDouble(x) + line.applyAsDouble(y))), v),
        solve(a, v, exp(-90), options));
  }

  @Test
  void takesASingularGraphLaplacianWithHubsAndLoneNodes() {
    Assembly a = new Assembly(3000);
    Random random = new Random(5);
    for (int edge = 0; edge < 5000; edge++) {
      int hub = (int) (a.size() * Math.pow(random.nextDouble(), 3));
      a.connect(hub, (hub + 1 + random.nextInt(a.size() - 1)) % a.size(), 1);
    }
    assertAgreesWithFactorization(a, exp(-50), 260);
    double[] v = random(a.size(), 1);
    MatrixFunction sqrt = MatrixFunction.named("sqrt");
    Result once = solve(a, v, sqrt, MULTIGRID);
    Result twice = solve(a, once.value().real(0), sqrt, MULTIGRID);
    assertTrue(once.converged() && twice.converged());
    assertEquals(0, Dense.error(a.times(v), twice.value().real(0)), 1e-9);
  }

  @Test
  void findsTheGapOfASingularMatrix() {
    // Two plates joined by a weak link, next to a third: the eigenvalues 0, 0 and about 5e-7.
    int side = 20;
    Assembly a = new Assembly(3 * side * side);
    for (int i = 0; i < a.size(); i++) {
      if (i % side > 0) {
        a.connect(i - 1, i, 1);
      }
      if (i / side % side > 0) {
        a.connect(i - side, i, 1);
      }
    }
    a.connect(0, side * side, 1e-4);
    double[] v = random(a.size(), 1);
    Arrays.fill(v, 0, side * side, -3);
    Result once = solve(a, v, MatrixFunction.named("sqrt"), MULTIGRID);
    assertTrue(once.converged(), once.message());
    // The root takes the slow mode, a step between the plates, to its multiple by sqrt(5e-7).
    double[] y = once.value().real(0);
    double step = Arrays.stream(v, side * side, 2 * side * side).average().getAsDouble() + 3;
    double image = Arrays.stream(y, side * side, 2 * side * side).average().getAsDouble();
    assertEquals(1, image / (Math.sqrt(5e-7) * step / 2), 1e-2);
    double[] twice = solve(a, y, MatrixFunction.named("sqrt"), MULTIGRID).value().real(0);
    assertEquals(0, Dense.error(a.times(v), twice), 1e-9);
  }

  @Test
  void bitsDependNeitherOnThreadsNorOnEarlierSolves() {
    SquareMatrix a = Assembly.rough(130).shuffled().matrix();
    Columns v = Columns.of(random(a.size(), 1));
    for (MatrixFunction fn : Arrays.asList(INVSQRT, exp(-1e3))) {
      Result alone = CFMatrixFunction.solve(a, v, fn, MULTIGRID.withThreads(1));
      PreparedFunction prepared = CFMatrixFunction.prepare(a, fn, MULTIGRID.withThreads(3));
      assertTrue(prepared.solve(Columns.of(random(a.size(), 2))).converged());
      assertArrayEquals(alone.value().real(0), prepared.solve(v).value().real(0));
    }
  }
}
