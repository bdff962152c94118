package org.cfmatrix.projection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.cost.Costs;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Approximation;
import org.cfmatrix.fraction.Family;
import org.cfmatrix.fraction.Fitter;
import org.cfmatrix.fraction.PencilSolver;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.ShiftInvertOperator;
import org.cfmatrix.spectrum.ArnoldiCycle;
import org.cfmatrix.spectrum.Domain;
import org.cfmatrix.spectrum.Probes;
import org.jspecify.annotations.Nullable;

/**
 * The CF system projected on a restarted Arnoldi basis, for one function.
 *
 * <p>The fraction is fitted to the Ritz values. H may be far from normal, so a longer fraction runs
 * beside it, and both grow until they agree. When new Ritz values call for another fraction, the
 * past cycles are replayed with it: their weights depend only on f at their own Ritz values, so
 * what has been added to the result stays valid.
 */
final class ArnoldiProjection {
  /** A longer fraction costs more in each cycle than other routes do in all. */
  private static final int LONGEST_ENTIRE = 5000;

  /** Two fractions that differ by no more than this share agree, whatever accuracy is asked for. */
  private static final double LEAST_NOISE = 2e-14;

  /** So few steps have so few rounding errors that one sample of them could be small by chance. */
  private static final int FEW_STEPS = 32;

  private static final int SAMPLES = 3;

  /** A sample so far below the tolerance needs no other, and then counts so many times. */
  private static final double FAR_BELOW = 1000;

  private static final double WEIGHT_OF_ONE = 3;

  /** An error of so many times the tolerance misses it in any case. */
  private static final double FAR_MISS = 10;

  private final Problem problem;
  final ScalarFunction function;
  private final double accuracy;

  /** What the functions of the problem share, if anything, and the place of this one among them. */
  private final @Nullable ProjectedTimes times;

  private final int index;
  private boolean byTimes;
  private final List<ArnoldiCycle> past = new ArrayList<>();
  private final List<Complex> pastRitz = new ArrayList<>();
  final TruncationBound truncation = new TruncationBound();
  final Vec y;

  /** The weights of the past cycles, and of the one that was solved last. */
  private Coefficients settled = new Coefficients(0);

  private Coefficients latest = settled;
  private List<Complex> latestRitz = Collections.emptyList();

  private @Nullable ArnoldiCycle latestCycle;

  /** Null while the Ritz values are served in groups. */
  private @Nullable FractionPair fractions;

  double logScale;
  private double operatorNorm;
  private double pastGain;
  int degree;
  private int longest;

  /** Whether no one fraction of an affordable length serves all Ritz values. */
  private boolean unfit;

  /** The largest |f| at the Ritz values that the fraction was fitted to. */
  double largestValue;

  private double groupError;

  /** A disagreement that longer fractions have not been able to remove. */
  private double noise = LEAST_NOISE;

  /** The fraction's error may be this share of the largest |f|. */
  ArnoldiProjection(Problem problem, int index, double accuracy, @Nullable ProjectedTimes times) {
    this.problem = problem;
    this.index = index;
    this.times = times;
    function = problem.functions.get(index);
    this.accuracy = Math.max(accuracy, Fitter.FINEST);
    y = problem.newResult(function);
  }

  /** The weights of all cycles, the latest included. */
  Coefficients weights() {
    return settled.followedBy(latest);
  }

  /** Whether the cycle that was solved last can be followed by another. */
  boolean canRestart() {
    return !unfit;
  }

  /**
   * Returns the weights of the cycle's basis vectors.
   *
   * @param restarting whether another cycle may follow, which needs one fraction for all
   */
  Coefficients solve(ArnoldiCycle cycle, boolean restarting) {
    operatorNorm = cycle.norm;

    latestRitz = cycle.ritzValues(function, problem.operator);
    latestCycle = cycle;
    byTimes = times != null && !restarting && past.isEmpty() && times.serves(cycle);
    if (byTimes || function.isFitted()) {
      unfit = true;
      return solveInGroups(cycle);
    }
    if (fractions == null || past.isEmpty() || !isAccurate(fractions.shorter())) {
      Fitter fitter = fitter();
      int predicted = fitter.predictedDegree(accuracy);
      boolean oneForAll = restarting || !past.isEmpty();
      boolean entire = !function.hasSingularities();
      unfit = predicted > (oneForAll && entire ? LONGEST_ENTIRE : SchurParlett.LONGEST);
      if (unfit && past.isEmpty()) {
        return solveInGroups(cycle);
      }
      if (!unfit) {
        longest = Math.min(Family.LONGEST, 3 * predicted + 100);
        refit(fitter, fitter.fit(accuracy, 0, longest));
      }
    }
    solveUntilAgreed(cycle);

    return latest;
  }

  /** Lengthens both fractions until they agree, or until they differ by rounding only. */
  private void solveUntilAgreed(ArnoldiCycle cycle) {
    double before = Double.POSITIVE_INFINITY;
    while (true) {
      FractionPair pair = Objects.requireNonNull(fractions);
      latest = pair.solve(cycle);
      double disagreement = pair.disagreement / weights().norm();
      if (disagreement > before / 2 && disagreement < 1e-6) {
        noise = Math.max(noise, 4 * disagreement);
      }
      Approximation next = pair.longer();
      boolean canGrow = next.degree > pair.shorter().degree && next.degree < longest;
      if (!(disagreement > Math.max(10 * accuracy, noise)) || !canGrow || unfit) {
        return;
      }
      before = disagreement;
      refit(fitter(), next);
    }
  }

  private Coefficients solveInGroups(ArnoldiCycle cycle) {
    fractions = null;
    logScale = function.logScale(new Region(latestRitz, false));
    GroupSolver groups = groupSolver(1.5);
    latest = groups.solve(cycle);
    degree = groups.degree;
    groupError = groups.error;
    return latest;
  }

  private GroupSolver groupSolver(double stretch) {
    if (byTimes && times != null) {
      return times.solver(index, function, logScale);
    }
    boolean singular = function.vanishesAtZero() && latestRitz.contains(Complex.ZERO);
    double zero = singular ? 32 * Domain.uncertainty(operatorNorm, latestRitz.size()) : 0;
    return function.isBlackBox()
        ? new SchurCauchy(function, logScale, zero, problem.tolerance, problem.work)
        : new SchurParlett(function, logScale, zero, stretch);
  }

  private Fitter fitter() {
    List<Complex> all = new ArrayList<>(pastRitz);
    all.addAll(latestRitz);
    return Fitter.of(function, new Region(all, false));
  }

  private boolean isAccurate(Approximation fraction) {
    PencilSolver solver = new PencilSolver(fraction.pencil);
    double allowed = 10 * Math.max(accuracy, fraction.error) * pastGain;
    for (Complex z : latestRitz) {
      if (!(Scalars.distance(solver.value(z), function.value(z, logScale)) <= allowed)) {
        return false;
      }
    }
    return true;
  }

  private void refit(Fitter fitter, Approximation fraction) {
    double rescale = past.isEmpty() ? 1 : Math.exp(logScale - fraction.logScale);
    if (rescale != 1) {
      y.scale(rescale);
      pastGain *= rescale;
      settled = settled.times(Scalars.real(rescale));
    }
    logScale = fraction.logScale;
    largestValue = Math.max(gain(pastRitz), gain(latestRitz));
    Approximation next = fitter.fit(accuracy, 4 + fraction.degree * 13 / 10, longest);
    double cost = Costs.fit(next.degree, pastRitz.size() + latestRitz.size());
    problem.work.addSmallProblemCost(cost);
    problem.work.charge(cost);
    degree = next.degree;
    fractions = new FractionPair(fraction, next, past, problem.work);
  }

  /** Records that the latest weights have been added to the result. */
  void restart(ArnoldiCycle cycle) {
    past.add(cycle);
    pastRitz.addAll(latestRitz);
    pastGain = gain();
    settled = weights();
    latest = new Coefficients(0);
    if (fractions != null) {
      fractions.restart();
    }
  }

  /** The largest |f| at the Ritz values, each moved into the spectrum's enclosure. */
  double gain() {
    List<Complex> inside = new ArrayList<>(latestRitz);
    inside.replaceAll(problem.operator.enclosure()::clamp);
    if (latestCycle != null && problem.operator instanceof ShiftInvertOperator) {
      // That enclosure is only assumed, and an oscillating mode lies outside it.
      inside.addAll(latestCycle.convergedOutside(problem.operator.enclosure()));
    }
    return Math.max(pastGain, gain(inside));
  }

  private double gain(List<Complex> ritz) {
    return function.values(ritz, logScale).largestFinite();
  }

  /**
   * Bounds the error of the weights so far. The probes' bound is for a normal matrix. A result that
   * is larger than any |f| shows by how much this one magnifies, and it may do so to the error too.
   */
  void check(Probes probes, double resultNorm) {
    double gain = gain();
    double magnification = gain > 0 ? Math.max(1, resultNorm / gain) : 1;
    Coefficients now = weights();
    double noiseInWeights = 100 * (summationError() + fractionError());
    double bound = boundAt(probes);
    truncation.update(bound == 0 ? 0 : magnification * bound, now, logScale, noiseInWeights);
  }

  double boundAt(Probes probes) {
    return isDefinedAtRitz()
        ? probes.error(function, logScale, weights())
        : Double.POSITIVE_INFINITY;
  }

  private boolean isDefinedAtRitz() {
    return !function.mayJump() || Double.isFinite(function.values(latestRitz, logScale).norm());
  }

  /** Whether the weights hardly changed between the last two checks. */
  boolean hasSettled() {
    return truncation.change < Math.max(1e-3 * problem.tolerance, 1e-15);
  }

  /** The rounding in summing the basis vectors, which counts any growth before they cancel. */
  double summationError() {
    return 4 * Scalars.EPSILON * Math.max(weights().norm(), gain());
  }

  /**
   * Measures the error that more steps would not remove, by solving all past cycles again, with the
   * shorter fraction and with H perturbed as rounding might have.
   */
  double floor() {
    double rounding = problem.operator.noise() * operatorNorm;
    double largest = 0;
    for (int sample = 0; sample < (settled.size() <= FEW_STEPS ? SAMPLES : 1); sample++) {
      if (sample == 1 && FAR_BELOW * largest < problem.tolerance * settled.norm()) {
        largest *= WEIGHT_OF_ONE;
        break;
      }
      Coefficients other = new Coefficients(0);
      Sylvester system = fractions == null ? null : new Sylvester(fractions.shorter());
      for (int i = 0; i < past.size(); i++) {
        ArnoldiCycle cycle = past.get(i).perturbed(rounding, SAMPLES * i + sample);
        other =
            other.followedBy(system == null ? groupSolver(1).solve(cycle) : system.solve(cycle));
        if (system != null) {
          system.restart();
        }
      }
      largest = Math.max(largest, other.distance(settled));
      if (function.isBlackBox()
          && largest + groupError > FAR_MISS * problem.tolerance * settled.norm()) {
        // A further sample takes thousands of values, and would only refine a warning.
        largest *= sample == 0 && settled.size() <= FEW_STEPS ? Thresholds.SAMPLE_MARGIN : 1;
        break;
      }
    }
    return largest + summationError() + fractionError();
  }

  /** The error at the Ritz values, which both fractions may share. */
  double fractionError() {
    if (fractions == null) {
      return groupError;
    }
    double error = fractions.longer().error;
    return error == 0 ? 0 : error * largestValue;
  }
}
