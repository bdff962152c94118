package org.cfmatrix.route.system;

import java.util.function.Function;
import org.cfmatrix.Method;
import org.cfmatrix.cost.ComponentwiseCosts;
import org.cfmatrix.cost.SolveCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.fraction.Approximation;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.pencil.PencilSchur;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.route.Route;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.shifted.RefinedSolver;
import org.cfmatrix.spectrum.InverseEstimator;
import org.cfmatrix.spectrum.Spectrum;
import org.cfmatrix.spectrum.SpectrumEstimator;
import org.jspecify.annotations.Nullable;

/** {@link Elimination} or {@link PoleSum}: the CF system by one factorisation for each pole. */
public final class FactoredRoute extends SystemRoute {
  private FactoredRoute(
      String name,
      Method method,
      MatrixPair pair,
      Settings settings,
      Function<CfSystem, FractionSolver> solver) {
    super(name, method, pair, settings, solver);
  }

  public static Route elimination(MatrixPair pair, Settings settings) {
    boolean coarsest =
        settings.method == Method.MULTIGRID && pair.size() <= Thresholds.COARSEST_LEVEL;
    return new FactoredRoute(
        "elimination",
        coarsest ? Method.MULTIGRID : Method.DIRECT,
        pair,
        settings,
        system -> new RefinedCfSolver(system, new Elimination(system, null)));
  }

  public static Route partialFractions(MatrixPair pair, Settings settings) {
    return new FactoredRoute("partial-fractions", Method.PFE, pair, settings, PoleSum::new);
  }

  /** For functions that decay, {@code auto} has shift-and-invert, with one factorisation. */
  @Override
  public boolean applies(Problem problem) {
    return !(settings.isAuto() && problem.decays());
  }

  @Override
  public boolean sharesSetUp() {
    return true;
  }

  @Override
  public double leastCost(Problem problem) {
    return SolveCosts.leastFactorization(pair, problem);
  }

  @Override
  public double likelyCost(Problem problem) {
    return SolveCosts.likelyFactorization(pair, problem);
  }

  @Override
  public double cost(Problem problem, Spectrum known) {
    // A fit to given values seldom succeeds on a small or graded matrix that the eigenvectors left.
    boolean afterContour =
        problem.function().eigenvalues() != null
            && (pair.size() <= Thresholds.SMALL_GENERAL || pair.operator().isGraded());
    return SolveCosts.factorization(pair, problem, known)
        + (afterContour ? Thresholds.OVERRUN * ComponentwiseCosts.contour(pair, problem) : 0);
  }

  @Override
  public FractionSolver solverFor(Approximation fraction, Region region) {
    requireShort(fraction);
    return super.solverFor(fraction, region);
  }

  /** A pencil may have two rows for each level of its fraction, and a few more. */
  @Override
  public int longestFraction() {
    return settings.isAuto() ? Thresholds.MOST_FACTORIZATIONS : PencilSchur.LONGEST / 2 - 2;
  }

  @Override
  public Spectrum estimateSpectrum(
      Operator operator, ScalarFunction function, @Nullable Box hint, Work work) {
    InverseEstimator inverse = new InverseEstimator(pair, function, RefinedSolver::rough, work);
    return SpectrumEstimator.estimate(operator, function, hint, inverse, work);
  }
}
