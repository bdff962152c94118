package org.cfmatrix.route.rational;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.cost.ComponentwiseCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.ShiftedSolvesRoute;
import org.cfmatrix.runtime.Cache;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Spectrum;

/**
 * A black-box function by {@link ContourIntegral}. It is to such a function what the other
 * componentwise routes are to one with a formula. No fraction is used.
 */
public final class ContourRoute extends ShiftedSolvesRoute {
  private final Cache<List<Object>, Contours> kept = new Cache<>(Cache.USUAL);

  public ContourRoute(MatrixPair pair, Settings settings) {
    super("contour", pair, settings);
  }

  @Override
  protected boolean takes(ScalarFunction function) {
    return function.isBlackBox() && (pair.operator().isGraded() || function.eigenvalues() != null);
  }

  /**
   * A triangular matrix with entries far above its eigenvalues defeats the routes that go by norms.
   */
  @Override
  public int precedence(Problem problem) {
    List<Complex> eigenvalues = problem.function().eigenvalues();
    return eigenvalues != null
            && pair.matrix.enclosure().radius()
                > Thresholds.MOST_NORM_OVER_RADIUS * Box.around(eigenvalues).radius()
            && CauchyCover.isExact(pair, eigenvalues)
        ? 1
        : 0;
  }

  @Override
  public double leastCost(Problem problem) {
    return ComponentwiseCosts.leastContour(problem);
  }

  @Override
  public double cost(Problem problem, Spectrum known) {
    return ComponentwiseCosts.contour(pair, problem);
  }

  @Override
  public synchronized Outcome run(Problem problem, Spectrum known, double budget) {
    // The price knows nothing of the discs that f allows.
    double cost = problem.functions.size() * integral(problem, problem.function(), false).cost();
    if (cost > budget && !problem.work.hasKept(this)) {
      return Outcome.paused(cost, known, null);
    }
    List<Solution> solutions = new ArrayList<>();
    for (ScalarFunction function : problem.functions) {
      Solution solution = integral(problem, function, false).solve();
      if (!(solution.relativeError() < 1)) {
        solution = problem.better(solution, integral(problem, function, true).solve());
      }
      if (!(solution.relativeError() < 1)) {
        return Outcome.declined(known);
      }
      solutions.add(solution);
    }
    return Outcome.of(problem, solutions, known);
  }

  /**
   * The real part continues a function of real numbers which is constant around each eigenvalue.
   */
  private ContourIntegral integral(Problem problem, ScalarFunction function, boolean ofRealPart) {
    Contours contours =
        kept.get(
            Arrays.asList(function, ofRealPart),
            () ->
                new Contours(
                    pair,
                    function,
                    problem.work.setUp(() -> new CauchyCover(pair, function, problem.work)),
                    z -> ofRealPart ? Scalars.real(z.getReal()) : z));
    return new ContourIntegral(pair, problem, contours);
  }
}
