package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Domain;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The Krylov solver for general A: one product a step, whatever the length of the fraction and
 * however many functions share the basis, in the fixed memory of one cycle.
 */
final class Arnoldi {
  private static final int MOST_STEPS = 30_000;

  /** Up to this size, spanning the whole space costs no more than a tenth of a second. */
  private static final int ALWAYS_EXHAUSTED = 100;

  private final KrylovProblem problem;
  private final boolean orthogonal;
  private final int length;
  private final ArnoldiBasis basis;
  private final List<GeneralProjection> projections = new ArrayList<>();
  private final List<Complex> pastRitz = new ArrayList<>();
  private final ArnoldiForecast forecast;
  private final SingularityWatch watch;
  private int cycles;

  /** Whether a cycle that can span the whole space must do so, however small the error seems. */
  private boolean exhaust;

  private Arnoldi(KrylovProblem problem, boolean orthogonal, int length, double accuracy) {
    this.problem = problem;
    this.orthogonal = orthogonal;
    this.length = length;
    Vec v = problem.v;
    Heap.require(problem.resultBytes() + (length + 2) * v.bytes(), "The Krylov basis");
    basis = new ArnoldiBasis(problem.operator, v, orthogonal, length, problem.run);
    for (ScalarFunction function : problem.functions) {
      projections.add(new GeneralProjection(problem, function, accuracy));
    }
    forecast = new ArnoldiForecast(problem, projections, orthogonal, length);
    watch = new SingularityWatch(problem.functions.get(0));
  }

  /** The longest cycle whose basis fits the heap; at least 4, whether that fits or not. */
  static int longestCycle(KrylovProblem problem) {
    return (int) Math.max(4, Math.min(problem.v.size(), problem.basisBytes() / problem.v.bytes()));
  }

  /**
   * Returns one solution for each function.
   *
   * @param orthogonal whether to orthogonalise against the whole cycle or the last two vectors
   * @param length the steps between restarts
   * @param accuracy the error allowed to the fraction, as a share of the largest |f|
   */
  static List<Solution> solve(
      KrylovProblem problem, boolean orthogonal, int length, double accuracy) {
    return new Arnoldi(problem, orthogonal, Math.min(length, problem.v.size()), accuracy)
        .iterate(problem.run.limit(MOST_STEPS));
  }

  /** Like {@link #solve}, with one orthogonal cycle, which spans the whole space if it can. */
  static List<Solution> solveWithoutRestart(KrylovProblem problem, int length) {
    int steps = Math.min(length, problem.v.size());
    Arnoldi arnoldi = new Arnoldi(problem, true, steps, 0);
    arnoldi.exhaust = true;
    return arnoldi.iterate(steps);
  }

  private List<Solution> iterate(int mostSteps) {
    Obstacle obstacle = null;
    while (obstacle == null) {
      basis.step();
      problem.run.iterate(1);
      boolean spent = problem.run.isSpent() || steps() >= mostSteps;
      boolean last = spent || basis.isInvariant();
      if (last || basis.cycleLength() == length || forecast.isCheckDue(steps())) {
        obstacle = review(last);
        obstacle = obstacle == null && spent ? Obstacle.ITERATIONS : obstacle;
      }
    }
    return obstacle == Obstacle.YIELDED ? problem.none(obstacle) : finish(obstacle);
  }

  private int steps() {
    return basis.recurrence().size();
  }

  /** Solves the small problems, restarts if it is time to, and returns a reason to stop, if any. */
  private @Nullable Obstacle review(boolean last) {
    Cycle cycle = basis.cycle();
    ScalarFunction function = problem.functions.get(0);
    double norm = basis.recurrence().norm();
    if (orthogonal) {
      cycle.requireDefined(function, problem.operator, norm);
    }
    List<Complex> ritz = cycle.ritzValues(function, problem.operator, norm);
    boolean full = basis.cycleLength() == length;
    List<Coefficients> weights = new ArrayList<>();
    for (GeneralProjection projection : projections) {
      weights.add(projection.solve(cycle, norm, full && !last));
    }
    boolean due = last || forecast.isCheckDue(steps());
    double excess = due ? check(ritz) : Double.POSITIVE_INFINITY;
    if (full || last || excess <= 1) {
      restart(cycle, weights, ritz);
      // The norm of the result was a guess until now.
      excess = excess <= 1 ? worstExcess() : excess;
      if (excess <= 1 || basis.isInvariant()) {
        return Obstacle.ROUNDING;
      }
      Obstacle obstacle = last ? null : obstacleToRestart();
      if (obstacle != null) {
        return obstacle;
      }
    }
    Obstacle obstacle = due && !last ? planAhead(ritz, excess) : null;
    if (obstacle != null && basis.cycleLength() > 0) {
      restart(cycle, weights, ritz);
    }
    return obstacle;
  }

  /** Bounds the errors, and returns their excess. */
  private double check(List<Complex> latestRitz) {
    List<Complex> ritz = new ArrayList<>(pastRitz);
    ritz.addAll(latestRitz);
    ritz.sort(Comparator.comparingDouble(Complex::getReal));
    Probes probes = problem.probes(basis.recurrence(), ritz);
    double largestError = 0;
    for (GeneralProjection projection : projections) {
      projection.check(probes);
      largestError =
          Math.max(largestError, projection.truncation().bound() / expectedNorm(projection));
    }
    problem.run.recordError(largestError);
    // Beside a singularity no bound holds for a nonnormal matrix, and a small one needs none.
    boolean wary =
        length == problem.v.size()
            && (exhaust || (length <= ALWAYS_EXHAUSTED && probes.nearsSingularity()));
    return wary && !basis.isInvariant() ? Double.POSITIVE_INFINITY : worstExcess();
  }

  /** The worst truncation over its goal; at 1 or below, more steps are of no use. */
  private double worstExcess() {
    double worst = 0;
    for (GeneralProjection projection : projections) {
      double goal =
          problem.tolerance * expectedNorm(projection) / (4 * projection.truncation().optimism());
      double floor = projection.summationError() * Math.sqrt(steps()) + projection.fractionError();
      double truncation = projection.truncation().bound();
      worst = Math.max(worst, truncation == 0 ? 0 : truncation / Math.max(goal, floor));
    }
    return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
  }

  /** The norm of the result so far, for a start vector of norm 1. */
  private double resultNorm(GeneralProjection projection) {
    return projection.y().norm() / basis.startNorm();
  }

  /** The same, or until the first restart has formed a result, the norm of its weights. */
  private double expectedNorm(GeneralProjection projection) {
    return cycles > 0 ? resultNorm(projection) : projection.weights().norm();
  }

  private void restart(Cycle cycle, List<Coefficients> weights, List<Complex> ritz) {
    List<Vec> results = new ArrayList<>();
    for (GeneralProjection projection : projections) {
      results.add(projection.y());
      projection.restart(cycle);
    }
    basis.restart(weights, results);
    pastRitz.addAll(ritz);
    cycles++;
    watch.observe(cycle, ritz, basis.recurrence().norm());
  }

  private @Nullable Obstacle obstacleToRestart() {
    if (forecast.chargeRestart()) {
      return Obstacle.ITERATIONS;
    }
    for (GeneralProjection projection : projections) {
      if (!projection.canRestart()) {
        return Obstacle.FRACTION;
      }
      // Growth that has to cancel again leaves its rounding errors in the result.
      double largest = projection.weights().norm() / Math.max(projection.gain(), 1);
      if (!(largest * Scalars.EPSILON
          < Math.max(problem.tolerance, 1e-13) * (orthogonal ? 1e4 : 1))) {
        return Obstacle.CANCELLATION;
      }
    }
    return null;
  }

  private @Nullable Obstacle planAhead(List<Complex> ritz, double excess) {
    Box box = Box.around(ritz);
    Obstacle obstacle = forecast.plan(steps(), excess, box);
    // No other route is cheaper than a small matrix's whole space.
    if (obstacle != null || (length == problem.v.size() && length <= ALWAYS_EXHAUSTED)) {
      return obstacle;
    }
    return problem.rival.isCheaper(forecast.remainingCost(steps(), box), box)
        ? Obstacle.YIELDED
        : null;
  }

  private List<Solution> finish(Obstacle obstacle) {
    problem.rival.observe(
        Box.around(pastRitz), obstacle == Obstacle.ROUNDING ? null : watch.suspect());
    List<Solution> solutions = new ArrayList<>();
    for (int i = 0; i < projections.size(); i++) {
      if (basis.isInvariant()) {
        Domain.requireFinite(problem.functions.get(i), pastRitz, projections.get(i).logScale());
      }
      solutions.add(solution(projections.get(i), obstacle));
    }
    return solutions;
  }

  private Solution solution(GeneralProjection projection, Obstacle obstacle) {
    boolean converged = obstacle == Obstacle.ROUNDING;
    double norm = resultNorm(projection);
    Truncation truncation = projection.truncation();
    boolean hasDigits = truncation.bound() < norm;
    double floor = converged || hasDigits ? projection.floor() : projection.summationError();
    double error = basis.startNorm() * (floor + 2 * truncation.optimism() * truncation.bound());
    // Ritz values far to the right of the spectrum do the same harm as growing iterates.
    double largest =
        Math.max(projection.weights().norm(), cycles > 1 ? projection.largestValue() / 100 : 0);
    boolean grew = largest > 10 * norm;
    return new Solution(
        projection.y(),
        projection.logScale(),
        error,
        projection.gain(),
        projection.degree(),
        converged && (grew || !orthogonal) ? Obstacle.CANCELLATION : obstacle);
  }
}
