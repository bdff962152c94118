package org.cfmatrix.route.dense;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.cost.DenseCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.Route;
import org.cfmatrix.runtime.Cache;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.spectrum.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * A route that forms f(A) on the kernels for doubles, once for all vectors. A vector that misses
 * the tolerance goes on to a further stage with more digits, which costs a few times as much. No
 * budget stops that, since the prices of the other routes leave out the same rounding. The route
 * declines one that misses it there too, and leaves errors to the other routes.
 */
abstract class FormingRoute extends Route {
  final MatrixPair pair;
  private final Settings settings;

  /** The matrices of the latest problems, for each function and stage. */
  private final Cache<List<ScalarFunction>, @Nullable FormedFunction[][]> kept =
      new Cache<>(Cache.USUAL);

  FormingRoute(String name, MatrixPair pair, Settings settings) {
    super(name, Method.DIRECT);
    this.pair = pair;
    this.settings = settings;
  }

  /** Whether the method suits the matrix and a function that has a formula or is a black box. */
  abstract boolean takes(ScalarFunction function);

  abstract int stages();

  /** The first stage that may meet the tolerance; beyond the last if none does. */
  int firstStage(ScalarFunction function, double tolerance) {
    return 0;
  }

  /** The cost of forming the matrices for all functions, each in its first stage. */
  abstract double setUpCost(Problem problem);

  abstract FormedFunction form(ScalarFunction function, int stage, Threads threads);

  /** After a failure, an eigenvalue at which f seems not to be defined. */
  @Nullable Complex suspect(ScalarFunction function) {
    return null;
  }

  /** What one vector would cost the Krylov routes at the least. */
  double leastIteration(Problem problem) {
    return DenseCosts.leastIteration(problem);
  }

  /** It is early where no Krylov iteration is worth starting. */
  @Override
  public final int precedence(Problem problem) {
    return settings.isAuto() && share(problem) < leastIteration(problem) ? 1 : 0;
  }

  @Override
  public final boolean isPlain() {
    return true;
  }

  @Override
  public final boolean sharesSetUp() {
    return true;
  }

  @Override
  public final boolean applies(Problem problem) {
    return pair.size() <= DenseCosts.LARGEST
        && !settings.fixesFraction()
        // Both options ask for an iteration.
        && settings.maxIterations == 0
        && settings.restart == 0
        && (problem.function().formula() != null || problem.function().isBlackBox())
        && takes(problem.function())
        && fits(problem, 0);
  }

  private static boolean fits(Problem problem, int stage) {
    return DenseCosts.bytes(problem, stage) <= Heap.capacity() / 2;
  }

  /** An early route is ahead of the series too, whose prices leave out their set-up. */
  @Override
  public final double cost(Problem problem, Spectrum known) {
    // Where doubles cannot do it, the plain way is no measure, and more digits are worth only so
    // much.
    boolean sliced = problem.functions.stream().anyMatch(f -> firstStage(f, problem.tolerance) > 0);
    if (sliced && setUpCost(problem) > Thresholds.COST_OF_RETRY) {
      return Double.POSITIVE_INFINITY;
    }
    return precedence(problem) > 0 ? 0 : share(problem);
  }

  private double share(Problem problem) {
    return setUpCost(problem) / problem.work.columns() + DenseCosts.products(problem);
  }

  @Override
  public final synchronized Outcome run(Problem problem, Spectrum known, double budget) {
    @Nullable FormedFunction[][] formed =
        kept.get(problem.functions, () -> new FormedFunction[problem.functions.size()][stages()]);
    List<Solution> solutions = new ArrayList<>();
    for (ScalarFunction function : problem.functions) {
      @Nullable FormedFunction[] own = formed[solutions.size()];
      Solution best = Solution.unsolved(problem.v, Obstacle.ROUNDING);
      for (int stage = firstStage(function, problem.tolerance);
          stage < own.length && fits(problem, stage) && !isSolved(problem, best);
          stage++) {
        FormedFunction matrix = own[stage];
        if (matrix == null) {
          Heap.require(DenseCosts.bytes(problem, stage), "The dense matrices");
          matrix = form(function, stage, problem.work.threads);
          own[stage] = matrix;
        }
        Solution solution = matrix.times(problem);
        if (solution == null) {
          break;
        }
        best = isSolved(problem, solution) ? solution : problem.better(best, solution);
      }
      if (!isSolved(problem, best) && best.obstacle != Obstacle.BLURRED_ZEROS) {
        boolean useful = formed.length == 1 && best.relativeError() < Thresholds.USEFUL_ERROR;
        Complex suspect = suspect(function);
        return Outcome.declined(suspect == null ? known : known.withSingularEstimate(suspect))
            .withSolutions(useful ? Collections.singletonList(best) : Collections.emptyList());
      }
      solutions.add(best);
    }
    problem.work.iterate();
    problem.work.countProducts(solutions.size());
    problem.work.recordError(Solution.worst(solutions).relativeError());
    return Outcome.of(problem, solutions, known);
  }

  static boolean isSolved(Problem problem, Solution solution) {
    return problem.isSolvedBy(Collections.singletonList(solution));
  }
}
