package org.cfmatrix.engine;

import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.cfmatrix.choice.Digits;
import org.cfmatrix.cost.FormThresholds;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;

/** Solves a problem by way of another, with as many more digits as the way back loses. */
final class Detour extends Digits {
  private final Problem problem;
  private final Function<Problem, List<Solution>> way;
  private List<Solution> best = Collections.emptyList();

  private Detour(Problem problem, Function<Problem, List<Solution>> way) {
    super(FormThresholds.FINEST_TOLERANCE);
    this.problem = problem;
    this.way = way;
  }

  /**
   * The way takes the problem with the tolerance for its own solves. Where they meet that, it names
   * cancellation as the obstacle.
   */
  static List<Solution> solve(Problem problem, Function<Problem, List<Solution>> way) {
    Detour detour = new Detour(problem, way);
    detour.ask(problem.tolerance / 2, problem.work.hasLimit() ? 1 : 2);
    return detour.best;
  }

  @Override
  protected double solve(double tolerance) {
    List<Solution> solutions = way.apply(problem.normwise().withTolerance(tolerance));
    best = best.isEmpty() ? solutions : problem.better(best, solutions);
    return tolerance;
  }

  @Override
  protected double miss() {
    return problem.isSolvedBy(best)
        ? 0
        : best.stream().mapToDouble(problem::errorOf).max().orElse(0) / problem.tolerance;
  }

  /** No route gives the digits that a larger miss would take. */
  @Override
  protected OptionalDouble next(double asked, double reached) {
    return asked / miss() < FormThresholds.FINEST_TOLERANCE
            || Solution.worst(best).obstacle != Obstacle.CANCELLATION
        ? OptionalDouble.empty()
        : super.next(asked, reached);
  }
}
