package org.cfmatrix.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.choice.Digits;
import org.cfmatrix.cost.FormThresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.scalar.Scalars;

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

  /** The way takes the problem with the tolerance for its own solves. */
  static List<Solution> solve(Problem problem, Function<Problem, List<Solution>> way) {
    Detour detour = new Detour(problem, way);
    detour.ask(problem.tolerance / 2, problem.work.hasLimit() ? 1 : 2);
    return detour.best;
  }

  /** Returns f(t A) x for each time and an x of any size, with what f makes of its error. */
  static List<Solution> image(
      Engine engine,
      Operator operator,
      Problem problem,
      ScalarFunction f,
      List<Complex> times,
      Solution x) {
    int twos = Scalars.scalingExponent(x.norm);
    Vec unit = x.y.copy();
    unit.scaleByPowerOfTwo(-twos);
    double logScale = x.logScale + twos * Math.log(2);
    List<Solution> images =
        new ArrayList<>(
            engine.solveLike(
                problem.withVector(unit, Math.exp(logScale)), operator, f, times, unit));
    images.replaceAll(
        y -> {
          double carried =
              x.norm == 0 ? x.error : x.relativeError() * Math.max(y.gain * unit.norm(), y.norm);
          return y.plusError(carried, Obstacle.CANCELLATION, problem.tolerance).timesExp(logScale);
        });
    return images;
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

  /** An image that has met its own tolerance names cancellation as its obstacle. */
  @Override
  protected OptionalDouble next(double asked, double reached) {
    return asked / miss() < FormThresholds.FINEST_TOLERANCE
            || Solution.worst(best).obstacle != Obstacle.CANCELLATION
        ? OptionalDouble.empty()
        : super.next(asked, reached);
  }
}
