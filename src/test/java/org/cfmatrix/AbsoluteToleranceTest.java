package org.cfmatrix;

import static org.cfmatrix.testing.Failures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Dense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AbsoluteToleranceTest {
  private static final int SIDE = 40;
  private static final SquareMatrix GRID = Assembly.laplacian(SIDE).matrix();

  /** The eigenvector with k half waves in each direction. */
  private static double[] mode(int k, double size) {
    return IntStream.range(0, SIDE * SIDE)
        .mapToDouble(i -> size * wave(k, i / SIDE) * wave(k, i % SIDE))
        .toArray();
  }

  private static double wave(int k, int place) {
    return Math.sqrt(2.0 / (SIDE + 1)) * Math.sin(k * Math.PI * (place + 1) / (SIDE + 1));
  }

  private static double eigenvalue(int k) {
    return 4 - 4 * Math.cos(k * Math.PI / (SIDE + 1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1, 1e200})
  void aDecayedResultTakesLessWorkAndNoWarning(double size) {
    Columns fast = Columns.of(mode(30, size));
    Result strict =
        CFMatrixFunction.expmv(GRID, fast, -5, Options.defaults().withMethod(Method.KRYLOV));
    assertFalse(strict.converged());
    assertTrue(strict.message().contains("AbsTol"), strict::message);

    Options options = Options.defaults().withAbsoluteTolerance(1e-12 * size);
    Result y = CFMatrixFunction.expmv(GRID, fast, -5, options);
    assertTrue(y.converged() && y.products() < strict.products(), y + " beside " + strict);
    double[] exact = mode(30, size * Math.exp(-5 * eigenvalue(30)));
    assertTrue(Dense.error(exact, y.value().real(0)) * Math.exp(-5 * eigenvalue(30)) <= 1e-12);
  }

  @Test
  void aLargeResultKeepsItsRelativeTolerance() {
    Options options = Options.defaults().withAbsoluteTolerance(1e-12);
    Result y = CFMatrixFunction.expmv(GRID, Columns.of(mode(1, 1e6)), -5, options);
    assertTrue(y.converged());
    assertEquals(
        0, Dense.error(mode(1, 1e6 * Math.exp(-5 * eigenvalue(1))), y.value().real(0)), 1e-10);
  }

  @Test
  void aFormMayCancelToZero() {
    Options options = Options.defaults().withAbsoluteTolerance(1e-12);
    Result form =
        CFMatrixFunction.prepare(GRID, MatrixFunction.named("inv"), options)
            .form(Columns.of(mode(30, 1)), Columns.of(mode(20, 1)));
    assertTrue(form.converged(), form::message);
    assertEquals(0, form.asDouble(), 1e-12);
  }

  @Test
  void aToleranceBelowRoundingStillWarns() {
    Options options = Options.defaults().withAbsoluteTolerance(1e-30).withMethod(Method.KRYLOV);
    assertFalse(CFMatrixFunction.expmv(GRID, Columns.of(mode(30, 1)), -5, options).converged());
    assertRefused("AbsTol is -1", () -> Options.defaults().withAbsoluteTolerance(-1));
  }
}
