package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.NumericalRange;
import org.cfmatrix.linalg.SparseMatrix;
import org.cfmatrix.linalg.Vec;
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

  /**
   * A vector that lives on rows so close to the tip, as a share of the width, may never reach the
   * fast ones: think of a master equation with room to spare. Arnoldi's steps do not pay for those.
   */
  private static final double LEAST_DEPTH = 1.0 / 16;

  private Faber() {}

  /** Returns one solution for each function, or null if the problem does not suit. */
  static @Nullable List<Solution> solve(KrylovProblem problem) {
    // A series that falls short would have used up steps that the caller has rationed.
    if (problem.run.hasLimit()
        || !(problem.operator instanceof SparseMatrix)
        || !averageExponentials(problem.functions)) {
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
    if (depthOf(problem.v, a, ellipse.at(1)) < LEAST_DEPTH * (box.right - box.left)) {
      return null;
    }
    double rangeEnd = forward ? range.box().right : range.box().left;
    FaberBound longestBound = new FaberBound(longest, ellipse, rangeEnd, a.size());
    double size = size(problem, longestBound);
    if (!SeriesSum.allows(problem, size)) {
      return null;
    }
    double smallProblem =
        COST_OF_LEVEL
            * size
            * FaberSeries.pointsThatMatter(longest, ellipse, longestBound, (int) size)
            / 2
            * problem.functions.size();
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

  /** The mean distance of the diagonal from the tip, weighted with the squares of the vector. */
  private static double depthOf(Vec v, SparseMatrix a, double tip) {
    double sum = 0;
    double weight = 0;
    for (int p = 0; p < v.partCount(); p++) {
      double[] part = v.part(p);
      for (int i = 0; i < part.length; i++) {
        double square = part[i] * part[i];
        sum += square == 0 ? 0 : square * Math.abs(a.rows().diagonal(i) - tip);
        weight += square;
      }
    }
    return sum / weight;
  }

  private static double size(KrylovProblem problem, FaberBound bound) {
    return bound.termsFor(problem.tolerance * SMALLEST_RESULT * bound.gain() / 4);
  }
}
