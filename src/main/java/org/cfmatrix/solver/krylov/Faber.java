package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.NumericalRange;
import org.cfmatrix.linalg.SparseMatrix;
import org.cfmatrix.solver.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The Krylov solver for exp and phi_k of a real A whose numerical range resembles an ellipse, as in
 * convection with diffusion and in Markov chains. A step costs a fraction of one of Arnoldi's.
 */
final class Faber {
  /** The series allow for a result that is this share of the largest |f| times the vector. */
  private static final double SMALLEST_RESULT = 1e-3;

  /** The cost of one level of the fraction at one complex point. */
  private static final double COST_OF_LEVEL = 30;

  private Faber() {}

  /** Returns one solution for each function, or null if the problem does not suit. */
  static @Nullable List<Solution> solve(KrylovProblem problem) {
    if (!(problem.operator instanceof SparseMatrix) || !averageExponentials(problem.functions)) {
      return null;
    }
    SparseMatrix a = (SparseMatrix) problem.operator;
    NumericalRange range = a.numericalRange();
    if (range == null) {
      return null;
    }
    Box box = range.box().intersect(a.enclosure());
    double height = range.heightOfEllipse((box.right - box.left) / 2);
    int hardest = problem.hardest(box);
    ScalarFunction longest = problem.functions.get(hardest);
    // Each unit of height takes a step, so the ellipse may not be much taller than the range.
    double waste = (height - 2 * box.top) / Math.abs(longest.decayRate());
    if (!(waste < problem.predictedSteps(hardest, box)) || !SeriesSum.fills(a, box, longest)) {
      return null;
    }
    boolean forward = longest.decayRate() > 0;
    Ellipse ellipse =
        forward
            ? new Ellipse(box.left, box.right, height)
            : new Ellipse(box.right, box.left, height);
    double rangeEnd = forward ? range.box().right : range.box().left;
    double size = size(problem, new FaberBound(longest, ellipse, rangeEnd, a.size()));
    if (!SeriesSum.allows(problem, size)) {
      return null;
    }
    double smallProblem = COST_OF_LEVEL * size * size / 2 * problem.functions.size();
    if (problem.rival.isCheaper(SeriesSum.cost(problem, size) + smallProblem, box)) {
      return null;
    }
    List<Series> series = new ArrayList<>();
    for (ScalarFunction function : problem.functions) {
      FaberBound bound = new FaberBound(function, ellipse, rangeEnd, a.size());
      int own = (int) Math.min(size, size(problem, bound));
      Series next = new FaberSeries(function, ellipse, bound, own, problem.tolerance * 1e-4);
      if (!(next.floor(next.gain()) < problem.tolerance * next.gain())) {
        return null;
      }
      series.add(next);
    }
    return new SeriesSum(problem, ellipse, series).solve();
  }

  /** The error bounds rest on this, and on one direction of time. */
  private static boolean averageExponentials(List<ScalarFunction> functions) {
    return ShiftInvert.suits(functions)
        && functions.stream().allMatch(ScalarFunction::averagesExponentials);
  }

  private static double size(KrylovProblem problem, FaberBound bound) {
    return bound.termsFor(problem.tolerance * SMALLEST_RESULT * bound.gain() / 4);
  }
}
