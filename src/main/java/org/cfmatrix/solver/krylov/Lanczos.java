package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Domain;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;

/**
 * The Krylov solver for Hermitian A: one product a step, whatever the length of the fraction and
 * however many functions share the basis, and no restarts.
 */
final class Lanczos {
  /** The small problem's cost grows with the square of the steps, to seconds at this many. */
  private static final int MOST_STEPS = 30_000;

  /** A basis of this size stays in the last-level cache, and is always worth keeping. */
  private static final double CACHED_BYTES = 1.6e7;

  /** Fresh memory costs about this much for each entry; cheaper products are computed twice. */
  private static final double COST_OF_MEMORY = 4;

  private final KrylovProblem problem;
  private final boolean orthogonal;
  private final LanczosBasis basis;
  private final double tolerance;
  private final double stepCost;
  private final double keptBytes;
  private final Schedule schedule;
  private final Map<Integer, Estimate> estimates = new TreeMap<>();
  private int hardest = -1;
  private double lastExcess = Double.POSITIVE_INFINITY;

  private Lanczos(KrylovProblem problem, boolean orthogonal) {
    this.problem = problem;
    this.orthogonal = orthogonal;
    Operator operator = problem.operator;
    Vec v = problem.v;
    Heap.require(problem.resultBytes() + 8 * v.bytes(), "The result with its work vectors");

    double room = Math.min(problem.basisBytes(), Heap.available() - problem.resultBytes());
    keptBytes =
        operator.cost() < COST_OF_MEMORY * v.size() ? CACHED_BYTES : problem.basisBytes() / 2;
    room = Math.min(room, keptBytes);
    int capacity = (int) Math.min(MOST_STEPS, 0.7 * room / v.bytes());
    basis = new LanczosBasis(operator, v, orthogonal, capacity, problem.run);
    tolerance = problem.tolerance / operator.distortion();
    stepCost = v.partCount() * (operator.cost() + 1.5 * v.size());
    schedule = new Schedule(stepCost, checkCost(10));
  }

  /**
   * Returns one solution for each function.
   *
   * @param orthogonal whether to keep the basis orthogonal, which ends the process after as many
   *     steps as A has rows, at a cost that suits small matrices only
   */
  static List<Solution> solve(KrylovProblem problem, boolean orthogonal) {
    return new Lanczos(problem, orthogonal).iterate();
  }

  private List<Solution> iterate() {
    Run run = problem.run;
    boolean postponed = false;
    while (true) {
      basis.step();
      run.iterate(1);
      boolean spent = run.isSpent(basis.size(), MOST_STEPS);
      boolean last = spent || basis.isInvariant();
      if (!postponed && schedule.isDue(basis.size())) {
        postponed = true;
        Box discs = basis.recurrence().tridiagonalDiscs().intersect(problem.operator.enclosure());
        double predicted = problem.predictedSteps(problem.hardest(discs), discs);
        schedule.postpone(predicted, checkCost(basis.size()));
      }
      if (last || schedule.isDue(basis.size())) {
        HermitianProjection projection =
            new HermitianProjection(problem.operator, basis.recurrence(), problem.functions.get(0));
        Box ritz = Box.around(projection.ritzValues());
        double excess = check(projection, ritz, last);
        if (excess <= 1 || last) {
          problem.rival.observe(ritz, null);
          return finish(projection, excess > 1 && spent ? Obstacle.ITERATIONS : Obstacle.ROUNDING);
        }
        double predicted = problem.predictedSteps(hardest, ritz);
        schedule.plan(basis.size(), excess, checkCost(basis.size()), predicted);
        if (problem.rival.isCheaper(remainingCost(predicted), ritz)) {
          return problem.none(Obstacle.YIELDED);
        }
      }
    }
  }

  /** Checks the hardest function, and the others only if that one is done. */
  private double check(HermitianProjection projection, Box ritz, boolean all) {
    Probes probes = problem.probes(basis.recurrence(), projection.ritzValues());
    int first = hardest < 0 ? problem.hardest(ritz) : hardest;
    int count = problem.functions.size();
    double worst = -1;
    double largestError = 0;
    for (int i = 0; i < count && (all || worst <= 1); i++) {
      int index = (first + i) % count;
      Estimate estimate = projection.solve(problem.functions.get(index), tolerance, probes);
      estimates.put(index, estimate);
      double norm = estimate.weights.norm();
      double excess = estimate.excess(tolerance * norm);
      // Near its floor the bound measures rounding, and stops falling.
      if (estimate.truncation <= 8 * estimate.floor && excess > lastExcess / 1.5) {
        excess = Math.min(excess, 1);
      }
      if (excess > worst) {
        worst = excess;
        hardest = index;
      }
      largestError = Math.max(largestError, estimate.error() / norm);
    }
    problem.run.recordError(largestError);
    lastExcess = worst;
    return worst;
  }

  private static double checkCost(double steps) {
    return 6e4 + 6e3 * steps + 60 * steps * steps;
  }

  private double remainingCost(double predicted) {
    int steps = basis.size();
    double guess = Double.isFinite(predicted) ? Math.max(predicted - steps, steps / 4.0) : steps;
    double remaining = Math.min(guess, Math.max(schedule.remaining(), guess / 4));
    remaining = orthogonal ? Math.min(remaining, problem.v.size() - steps) : remaining;
    double passes = (steps + remaining) * problem.v.bytes() > keptBytes ? 1.8 : 1;
    double parallel = problem.v.size() > 4 * Team.CHUNK ? 2 : 1;
    return steps + remaining > MOST_STEPS
        ? Double.POSITIVE_INFINITY
        : passes * remaining * stepCost / parallel + 3 * checkCost(steps + remaining);
  }

  private List<Solution> finish(HermitianProjection projection, Obstacle obstacle) {
    List<Estimate> all = new ArrayList<>(estimates.values());
    for (int i = 0; i < all.size() && basis.isInvariant(); i++) {
      Domain.requireFinite(problem.functions.get(i), projection.ritzValues(), all.get(i).logScale);
    }
    return combine(problem, basis, all, new double[all.size()], obstacle);
  }

  /**
   * Forms the results from one estimate for each function, with their errors in the 2-norm.
   *
   * @param extraErrors what inexact products add to each estimate's error
   */
  static List<Solution> combine(
      KrylovProblem problem,
      LanczosBasis basis,
      List<Estimate> estimates,
      double[] extraErrors,
      Obstacle obstacle) {
    List<Coefficients> weights = new ArrayList<>();
    List<Vec> results = new ArrayList<>();
    for (int i = 0; i < estimates.size(); i++) {
      weights.add(estimates.get(i).weights);
      results.add(problem.newResult(problem.functions.get(i)));
    }
    basis.combine(weights, results);
    List<Solution> solutions = new ArrayList<>();
    for (int i = 0; i < estimates.size(); i++) {
      Estimate estimate = estimates.get(i);
      Vec y = results.get(i);
      double norm = y.norm();
      double unit = basis.startNorm();
      if (problem.operator.metric() != null && norm > 0) {
        unit = problem.operator.distortion() * norm / estimate.weights.norm();
      }
      double error = unit * (estimate.error() + extraErrors[i]);
      solutions.add(
          new Solution(
              y, norm, estimate.logScale, error, estimate.gain, estimate.degree, obstacle));
    }
    return solutions;
  }
}
