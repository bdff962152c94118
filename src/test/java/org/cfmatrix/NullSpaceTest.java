package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Counted;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A singular matrix that is too large for the dense routes, against its cosine modes. */
class NullSpaceTest {
  private static final int SIDE = 100;
  private static final Options IGNORE = Options.defaults().withNullSpace(NullSpace.IGNORE);

  /** The sum of the constant and of some modes, each times f at its eigenvalue. */
  private static double[] modes(double constant, DoubleUnaryOperator f) {
    double[] v = new double[SIDE * SIDE];
    for (int k = 1; k < SIDE; k += 7) {
      double angle = k * Math.PI / SIDE;
      double weight = f.applyAsDouble(4 * Math.pow(Math.sin(angle / 2), 2));
      Arrays.setAll(v, i -> v[i] + weight * Math.cos(angle * (i % SIDE + 0.5)));
    }
    return Arrays.stream(v).map(x -> x + constant).toArray();
  }

  /** Alternating signs keep the eigenvalues, and hide that the matrix is a Laplacian. */
  @ParameterizedTest
  @CsvSource({"auto, 1", "auto, -1", "multigrid, 1", "direct, 1", "krylov, 1"})
  void everyMethodPassesOverTheZero(String method, double sign) {
    double[] signs =
        IntStream.range(0, SIDE * SIDE).mapToDouble(i -> i % 2 == 0 ? 1 : sign).toArray();
    UnaryOperator<double[]> flip =
        v -> IntStream.range(0, v.length).mapToDouble(i -> signs[i] * v[i]).toArray();
    SquareMatrix a = Assembly.grid(SIDE, false, () -> 1, () -> 1).scaled(signs).matrix();
    Result y =
        CFMatrixFunction.solve(
            a,
            Columns.of(flip.apply(modes(3, z -> 1))),
            MatrixFunction.named("invsqrt"),
            IGNORE.withMethod(Method.named(method)));
    Samples.assertSolves(y, Samples.complex(flip.apply(modes(0, z -> 1 / Math.sqrt(z)))));
  }

  @ParameterizedTest
  @CsvSource({"log, direct", "log, multigrid", "inv, direct"})
  void itCostsAboutAsMuchAsADefiniteProblem(String name, String method) {
    SquareMatrix singular = Assembly.grid(SIDE, false, () -> 1, () -> 1).matrix();
    SquareMatrix definite = Assembly.laplacian(SIDE).matrix();
    Columns v = Samples.columns(Samples.random(SIDE * SIDE, false, 1));
    MatrixFunction f = MatrixFunction.named(name);
    Options options = Options.defaults().withMethod(Method.named(method));
    double work = Counted.work(() -> CFMatrixFunction.solve(definite, v, f, options));
    assertTrue(
        Counted.within(
                1.5 * work,
                () ->
                    CFMatrixFunction.solve(singular, v, f, options.withNullSpace(NullSpace.IGNORE)))
            .converged());
  }

  @Test
  void aWellConnectedGraphNeedsNoFactors() {
    Random random = new Random(1);
    Assembly graph = new Assembly(SIDE * SIDE);
    for (int k = 0; k < 4 * graph.size(); k++) {
      graph.connect(k % graph.size(), (k + 1 + random.nextInt(graph.size() - 1)) % graph.size(), 1);
    }
    double[] x = IntStream.range(0, graph.size()).mapToDouble(i -> i % 2 - 0.5).toArray();
    Result y =
        CFMatrixFunction.solve(
            graph.matrix(), Columns.of(graph.times(x)), MatrixFunction.named("inv"), IGNORE);
    Samples.assertSolves(y, Samples.complex(x));
    assertTrue(y.products() < 150, y::toString);
  }
}
