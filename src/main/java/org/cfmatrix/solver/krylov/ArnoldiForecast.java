package org.cfmatrix.solver.krylov;

import java.util.List;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.solver.Obstacle;
import org.jspecify.annotations.Nullable;

/** Predicts the steps and the cost of an Arnoldi run, and so when to check it or give it up. */
final class ArnoldiForecast {
  /** Without a prediction of its own, a run gets this many cycles to halve its error. */
  private static final int PATIENCE = 30;

  /** Restarts that spend their time on the small problems end after some ten seconds of them. */
  private static final double MOST_OVERHEAD = 1e10;

  private final KrylovProblem problem;
  private final List<GeneralProjection> projections;
  private final int length;
  private final double stepCost;
  private final Schedule schedule;

  /** The excess when it was last halved, and the steps until then. */
  private double bestExcess = Double.POSITIVE_INFINITY;

  private int bestSteps;

  /** The length is that of a cycle. */
  ArnoldiForecast(
      KrylovProblem problem, List<GeneralProjection> projections, boolean orthogonal, int length) {
    this.problem = problem;
    this.projections = projections;
    this.length = length;
    double passes = orthogonal ? 3 + length : 1.5;
    stepCost = problem.v.partCount() * (problem.operator.cost() + passes * problem.v.size());
    schedule = new Schedule(stepCost, checkCost(10));
  }

  boolean isCheckDue(int steps) {
    return schedule.isDue(steps);
  }

  /** Counts the Schur form of a cycle, and tells whether the small problems have cost too much. */
  boolean chargeRestart() {
    double overhead = problem.run.addSmallProblemCost(schurCost(length));
    return !problem.run.hasLimit()
        && overhead > Math.max(MOST_OVERHEAD, 5 * stepCost * problem.run.iterations());
  }

  /**
   * Plans the next check, or returns the reason why the run gets no further.
   *
   * @param excess the estimated error over its goal
   */
  @Nullable Obstacle plan(int steps, double excess, Box ritz) {
    if (excess < bestExcess / 2) {
      bestExcess = excess;
      bestSteps = steps;
    }
    if (steps - bestSteps > 3 * length
        && projections.stream().allMatch(GeneralProjection::hasSettled)) {
      return Obstacle.ROUNDING;
    }
    double predicted = predictedSteps(ritz);
    double patience = Math.max(PATIENCE * length, Double.isFinite(predicted) ? 4 * predicted : 0);
    if (steps - bestSteps > patience) {
      return Obstacle.STAGNATION;
    }
    schedule.plan(steps, excess, checkCost(Math.min(steps, length)), predicted);
    return null;
  }

  /** The cost of going on as planned, in the units of {@link Operator#cost}. */
  double remainingCost(int steps, Box ritz) {
    double predicted = predictedSteps(ritz);
    double guess = Double.isFinite(predicted) ? Math.max(predicted - steps, steps / 2.0) : steps;
    double remaining = Math.min(guess, Math.max(schedule.remaining(), guess / 4));
    return remaining * (stepCost / 2 + checkCost(length) / length);
  }

  /** Restarts slow a stiff problem down, and each level of the fraction takes a step at least. */
  private double predictedSteps(Box ritz) {
    Box flattened = new Box(ritz.left - (ritz.top - ritz.bottom), ritz.right, 0, 0);
    int hardest = problem.hardest(flattened);
    double steps = problem.predictedSteps(hardest, flattened);
    steps = Math.max(steps, steps * steps / (8 * length));
    steps = Math.max(steps, projections.get(hardest).degree());
    return length == problem.v.size() ? Math.min(length, steps) : steps;
  }

  /** The Schur form, and two fractions for each function. */
  private double checkCost(double size) {
    double levels = 0;
    for (GeneralProjection projection : projections) {
      levels += Math.max(50, projection.degree());
    }
    return 2 * Sylvester.cost(levels, size) + schurCost(size);
  }

  private static double schurCost(double size) {
    return 40 * size * size * size;
  }
}
