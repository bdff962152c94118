package org.cfmatrix.quantity.diagonal;

import java.util.Locale;
import java.util.function.DoubleSupplier;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.choice.RouteFor;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.spectrum.Spectrum;

/**
 * A {@link SampledDiagonal}. For a loose tolerance it starts early, as its first samples show its
 * cost. For any other it is the last resort, and finds the tolerance that a refusal names.
 */
final class SamplingRoute implements RouteFor<DiagonalProblem> {
  /** An exact result is preferred up to so many times the cost of a sampled one. */
  private static final double HANDICAP = 2;

  /** The most that it may cost when no other route is left. */
  private final DoubleSupplier limit;

  SamplingRoute(DoubleSupplier limit) {
    this.limit = limit;
  }

  @Override
  public boolean applies(DiagonalProblem problem) {
    return true;
  }

  /** What another route has to cost for a try at sampling to pay. */
  @Override
  public double leastCost(DiagonalProblem problem) {
    if (problem.settings.tolerance < DiagonalCosts.LOOSE
        || problem.settings.entrywise
        || problem.quantity == Quantity.ENTRIES
        || problem.insistsOnFactors()
        // Products find the negative eigenvalues of a Hermitian matrix only.
        || (problem.wantsFactors() && !problem.whole.analysis.operator().isHermitian())) {
      return DiagonalCosts.LAST_RESORT;
    }
    return problem.wantsFactors() ? DiagonalCosts.EXPLORATION : DiagonalCosts.NEGLIGIBLE;
  }

  @Override
  public double cost(DiagonalProblem problem, Spectrum known) {
    return problem.hasFewColumns() ? Double.POSITIVE_INFINITY : leastCost(problem);
  }

  @Override
  public Outcome run(DiagonalProblem problem, Spectrum known, double budget) {
    if (problem.quantity == Quantity.ENTRIES) {
      return Outcome.declined(
          CFMatrixException.invalidInput(
              "So many entries of this function of a matrix of "
                  + problem.size()
                  + " rows would take more than five minutes, or more than the Java heap. Ask for"
                  + " fewer columns in S. Method 'direct' factorises a stored A however long it takes."),
          known);
    }
    // A matrix may have a determinant and no logarithm.
    return problem.quantity == Quantity.LOG_DETERMINANT
        ? Outcome.declinedOn(
            CFMatrixException.Kind.DOMAIN, known, () -> sample(problem, known, budget))
        : sample(problem, known, budget);
  }

  private Outcome sample(DiagonalProblem problem, Spectrum known, double budget) {
    SampledDiagonal sampler = problem.sampler();
    boolean alone = Double.isInfinite(budget);
    double allowed = Math.min(budget / HANDICAP, limit.getAsDouble());
    Solution estimate = sampler.solve(problem.settings.entrywise ? 0 : allowed);
    if (!alone && sampler.budgetToGoOn() > 0) {
      return Outcome.paused(
          Math.max(Math.nextUp(budget), HANDICAP * sampler.budgetToGoOn()), known, null);
    }
    Outcome outcome = problem.outcome(estimate, known);
    return problem.isSolvedBy(estimate) || sampler.hasRunItsCourse()
        ? outcome
        : outcome.withReason(refusal(problem));
  }

  private static CFMatrixException refusal(DiagonalProblem problem) {
    Settings settings = problem.settings;
    double reachable = problem.sampler().toleranceFor(DiagonalCosts.SECOND_TRY);
    String remedy =
        "No Tolerance is within reach of sampling either, as the value is small beside its scatter or each product takes long.";
    if (reachable < 0.5) {
      double named = Math.max(reachable, 2 * settings.tolerance);
      double unit = Math.pow(10, Math.floor(Math.log10(named)));
      remedy =
          String.format(
              Locale.ROOT,
              "Set Tolerance to %.0e or more%s, which sampling reaches in about a minute.",
              unit * Math.ceil(named / unit),
              problem.settings.entrywise ? " without Entrywise" : "");
    }
    String exact =
        problem.whole.analysis.pair == null
            ? "For an exact result, pass A as a stored matrix."
            : problem.insistsOnFactors()
                ? "The factors do not fit the Java heap, or no sum of poles fits the function."
                : "Method 'direct' factorises however long it takes, if the Java heap holds the factors.";
    return CFMatrixException.invalidInput(
        String.format(
            Locale.ROOT,
            "Tolerance %.2g is not affordable for the %s of this matrix of %d rows. %s %s",
            settings.tolerance,
            problem.quantity.noun,
            problem.size(),
            remedy,
            exact));
  }
}
