package org.cfmatrix.quantity.diagonal;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.cfmatrix.Method;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.choice.RouteFor;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.spectrum.Spectrum;

/** A {@link ColumnDiagonal}: a product with f(A) for each row of the largest diagonal block. */
final class ColumnRoute implements RouteFor<DiagonalProblem> {
  /** What other routes have found so far, and the most that a further one may cost. */
  private final Supplier<List<Solution>> best;

  private final DoubleSupplier limit;

  private final boolean conclusive;

  ColumnRoute(Supplier<List<Solution>> best, DoubleSupplier limit, boolean conclusive) {
    this.conclusive = conclusive;
    this.best = best;
    this.limit = limit;
  }

  @Override
  public boolean applies(DiagonalProblem problem) {
    return true;
  }

  /** Where only the factors of A could take its place, it needs no price. */
  @Override
  public double leastCost(DiagonalProblem problem) {
    if (problem.wantsFactors()) {
      return DiagonalCosts.LAST_RESORT;
    }
    Analysis analysis = problem.reduced().analysis;
    double least =
        all(
            problem,
            DiagonalCosts.leastColumn(analysis.operator(), analysis.pair, problem.whole.f));
    return problem.hasFewColumns() ? Math.min(least, DiagonalCosts.EXPLORATION / 2) : least;
  }

  /** It takes a product with f(A) to find out. */
  @Override
  public double cost(DiagonalProblem problem, Spectrum known) {
    return problem.hasFewColumns() ? leastCost(problem) : measuredCost(problem);
  }

  @Override
  public Outcome run(DiagonalProblem problem, Spectrum known, double budget) {
    boolean mayRepeat =
        problem.hasFewColumns() || measuredCost(problem) <= DiagonalCosts.SECOND_TRY;
    return proceed(new ColumnDiagonal(problem), problem, mayRepeat, known, budget);
  }

  /** The first columns show what the others cost, and whether they can improve on the best. */
  private Outcome proceed(
      ColumnDiagonal columns,
      DiagonalProblem problem,
      boolean mayRepeat,
      Spectrum known,
      double budget) {
    while (columns.advance()) {
      double rest = columns.remainingCost();
      for (Solution rival : best.get()) {
        if (rest > limit.getAsDouble() || columns.cannotImproveOn(rival)) {
          return problem.outcome(rival, known);
        }
      }
      if (rest > budget) {
        return Outcome.paused(
            rest, known, next -> proceed(columns, problem, mayRepeat, known, next));
      }
    }
    return problem.outcome(columns.compute(mayRepeat), known);
  }

  @Override
  public boolean isConclusive() {
    return conclusive;
  }

  private static double measuredCost(DiagonalProblem problem) {
    double forming = all(problem, Double.POSITIVE_INFINITY);
    return forming <= DiagonalCosts.NEGLIGIBLE
        ? forming
        : all(problem, problem.sampler().productCost(ColumnDiagonal.firstTolerance(problem)));
  }

  /** For the given cost of each product, unless forming f(A) costs less. */
  private static double all(DiagonalProblem problem, double each) {
    Call call = problem.reduced();
    Settings settings = call.settings;
    boolean dense =
        (settings.isAuto() || settings.method == Method.DIRECT) && !settings.fixesFraction();
    MatrixPair pair = call.analysis.pair;
    double cost = problem.groups().length * each;
    return pair != null && dense
        ? Math.min(cost, DiagonalCosts.forming(pair, call.f, problem.groups().length))
        : cost;
  }
}
