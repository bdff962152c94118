package org.cfmatrix.projection;

import java.util.List;
import org.cfmatrix.cost.Costs;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.cost.TimesCosts;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.shifted.ShiftInvertOperator;
import org.jspecify.annotations.Nullable;

/** Predicts the steps and the cost of an Arnoldi run, and so when to check it or give it up. */
final class ArnoldiForecast {
  /** Without a prediction of its own, a run gets this many cycles to halve its error. */
  private static final int STAGNATION_CYCLES = 30;

  /** So a run spends about a twentieth of another route's price in the hope of an early end. */
  private static final double SPREADING = 20;

  private final Problem problem;
  private final List<ArnoldiProjection> projections;
  private final int length;

  /** Whether the first cycle needs no fraction for each time. */
  private final boolean sharesTimes;

  private final double stepCost;
  private final double earlierOverhead;
  private final CheckSchedule schedule;

  /** The excess when it was last halved, and the steps until then. */
  private double bestExcess = Double.POSITIVE_INFINITY;

  private int bestSteps;

  /** The length is that of a cycle. */
  ArnoldiForecast(
      Problem problem,
      List<ArnoldiProjection> projections,
      boolean orthogonal,
      int length,
      boolean sharesTimes) {
    this.sharesTimes = sharesTimes;
    this.problem = problem;
    this.projections = projections;
    this.length = length;
    earlierOverhead = problem.work.addSmallProblemCost(0);
    stepCost = Costs.arnoldiStep(problem, orthogonal, likelyLength(0));
    schedule =
        problem.operator instanceof ShiftInvertOperator
            ? CheckSchedule.forInverse(stepCost)
            : new CheckSchedule(stepCost, checkCost(10, 10));
  }

  boolean isCheckDue(int steps) {
    return schedule.isDue(steps);
  }

  /** Counts the Schur form of a cycle, and tells whether the small problems have cost too much. */
  boolean countRestart() {
    double overhead = problem.work.addSmallProblemCost(Costs.schur(length));
    return !problem.work.hasLimit()
        && overhead > Math.max(Thresholds.MOST_OVERHEAD, 5 * stepCost * problem.work.iterations());
  }

  /**
   * Plans the next check, or returns the reason why the run gets no further.
   *
   * @param excess the estimated error over its goal
   */
  @Nullable Obstacle plan(int steps, double excess, Box ritz) {
    if (Stall.isOnZeros(problem.function(), steps)) {
      return Obstacle.NOT_SMOOTH;
    }
    if (excess < bestExcess / 2) {
      bestExcess = excess;
      bestSteps = steps;
    }
    if (steps - bestSteps > 3 * length
        && projections.stream().allMatch(ArnoldiProjection::hasSettled)) {
      return Obstacle.ROUNDING;
    }
    double predicted = predictedSteps(ritz);
    double allowedSteps =
        Math.max(STAGNATION_CYCLES * length, Double.isFinite(predicted) ? 4 * predicted : 0);
    if (steps - bestSteps > allowedSteps) {
      return Obstacle.STAGNATION;
    }
    schedule.plan(steps, excess, checkCost(Math.min(steps, length), steps), predicted);
    return null;
  }

  /** The cost of going on as planned, in the units of {@link Operator#cost}. */
  double remainingCost(int steps, Box ritz) {
    double remaining = schedule.remainingSteps(steps, predictedSteps(ritz), steps / 2.0);
    int cycle = likelyLength(steps);
    // A vector that is still spreading has not met the fast rows, which will cost further steps.
    if (problem.operator instanceof SparseMatrix && problem.decays()) {
      double forAllRows = predictedSteps(((SparseMatrix) problem.operator).interior) - steps;
      remaining = Math.max(remaining, Math.min(forAllRows, SPREADING * steps));
    }
    if (problem.leastRow() > 0 && problem.leastRow() < ritz.left) {
      double forAllRows = predictedSteps(new Box(problem.leastRow(), ritz.right, 0, 0)) - steps;
      remaining = Math.max(remaining, Math.min(forAllRows, SPREADING * steps));
    }
    // Fractions that keep growing are fitted and replayed again and again.
    double overhead =
        (problem.work.addSmallProblemCost(0) - earlierOverhead) / Math.max(steps, cycle);
    return remaining
            * (stepCost / 2 + Math.max(overhead, checkCost(cycle, steps + remaining) / cycle))
        + TimesCosts.results(problem, steps + remaining);
  }

  /** A very long cycle is likely to end early. */
  private int likelyLength(int steps) {
    int usual = problem.function().isFitted() ? Thresholds.USUAL_CYCLE : Thresholds.MEDIUM_GENERAL;
    return Math.min(length, Math.max(steps, usual));
  }

  /** Restarts slow a stiff problem down, and each level of the fraction takes a step at least. */
  private double predictedSteps(Box ritz) {
    Box flattened = new Box(ritz.left - (ritz.top - ritz.bottom), ritz.right, 0, 0);
    int hardest = problem.hardest(flattened);
    double steps = problem.predictedSteps(hardest, flattened);
    steps = Math.max(steps, steps * steps / (8 * length));
    steps = Math.max(steps, projections.get(hardest).degree);
    if (sharesTimes && problem.decays()) {
      // No fraction shows the oscillations, of which each radian takes a step.
      double decayLength = Math.abs(problem.functions.get(hardest).decayRate());
      steps = Math.max(steps, (ritz.top - ritz.bottom) / 2 / decayLength);
    }
    return length == problem.v.size() ? Math.min(length, steps) : steps;
  }

  /** The Schur form, and two fractions for each function. */
  private double checkCost(double size, double steps) {
    if (sharesTimes && steps < length) {
      return TimesCosts.projected(projections.size(), size) + Costs.schur(size);
    }
    if (problem.function().isBlackBox()) {
      return Costs.values(projections.size(), size) + Costs.schur(size);
    }
    double levels = 0;
    for (ArnoldiProjection projection : projections) {
      levels += Math.max(50, projection.degree);
    }
    return 2 * Costs.sylvester(levels, size) + Costs.schur(size);
  }
}
