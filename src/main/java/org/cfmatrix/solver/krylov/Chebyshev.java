package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.SparseMatrix;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The Krylov solver for a Hermitian A whose spectrum fills its Gershgorin interval. Its error bound
 * holds for every vector, but relative to the largest |f|.
 */
final class Chebyshev {
  /** A series that will probably fall short is tried only if its rivals cost this much more. */
  private static final double LIKELY_WASTED = 10;

  private Chebyshev() {}

  /** Returns one solution for each function, or null if the problem does not suit. */
  static @Nullable List<Solution> solve(KrylovProblem problem) {
    if (!(problem.operator instanceof SparseMatrix)
        || problem.functions.get(0).hasSingularities()) {
      return null;
    }
    SparseMatrix a = (SparseMatrix) problem.operator;
    Box interval = a.enclosure();
    int hardest = problem.hardest(interval);
    int size = size(problem.functions.get(hardest), interval, problem.tolerance);
    if (!SeriesSum.allows(problem, size)
        || !SeriesSum.fills(a, interval, problem.functions.get(hardest))) {
      return null;
    }
    double cost = SeriesSum.cost(problem, problem.predictedSteps(hardest, interval));
    double effort =
        (cost + 3.0 * size * size) * (isTooStiff(problem, hardest, interval) ? LIKELY_WASTED : 1);
    if (problem.rival.isCheaper(effort, interval)) {
      return problem.none(Obstacle.YIELDED);
    }
    List<Series> series = new ArrayList<>();
    for (ScalarFunction function : problem.functions) {
      int own = size(function, interval, problem.tolerance);
      series.add(new ChebyshevSeries(function, interval, own, problem.tolerance * 1e-4));
    }
    return new SeriesSum(problem, new Ellipse(interval.left, interval.right, 0), series).solve();
  }

  /** Whether the rounding of the products alone takes half the tolerance. */
  private static boolean isTooStiff(KrylovProblem problem, int function, Box interval) {
    double rate = Math.abs(problem.functions.get(function).decayRate());
    return rate > 0 && 2 * Scalars.EPSILON * interval.radius() / rate > problem.tolerance / 2;
  }

  /** Enough points for a result that is a thousand times smaller than the largest |f| allows. */
  private static int size(ScalarFunction function, Box interval, double tolerance) {
    double accuracy = Math.min(37, 9 - Math.log(tolerance));
    return (int) Math.min(function.polynomialDegree(interval.left, interval.right, accuracy), 1e9)
        + 6;
  }
}
