package org.cfmatrix.quantity;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.choice.Digits;
import org.cfmatrix.cost.FormThresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.function.Exponential;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.scalar.Scalars;

/**
 * The sums over k of t^k phi_k(t A) b_k, with as many more digits as their terms cancel.
 *
 * <p>Since t^k phi_k(t A) b = t^k / k! b + t^(k + 1) phi_(k + 1)(t A) A b, one product folds a term
 * into the next. That spares its solve, and is tried first for as long as the vectors stay small.
 * See Niesen and Wright, arXiv:0907.4631.
 */
public final class PhiSums extends Digits {
  /** A folded term may be so many times the largest of those that it stands for. */
  private static final double MOST_GROWTH = 16;

  /** And only so many that it needs no finer tolerance than this, where routes begin to miss. */
  private static final double FINEST_FOLDED = 5e-12;

  /** Where exp(t A) may exceed exp of this, the rounding of a fold could outgrow the result. */
  private static final double MOST_LOG_GROWTH = 6;

  /** Terms of this size, or its inverse, are far from overflow and underflow. */
  private static final double RANGE = 1e100;

  /** A small term is asked for at least these digits, which show that it is small. */
  private static final double ROUGHEST = 1e-4;

  private final Call call;
  private final List<Complex> times;
  private final Complex scale;
  private final List<Complex> engineTimes;
  private final double longest;
  private final List<Vec> b;

  /** So many of the vectors are left of a folded term, and stand for t^k / k! b_k alone. */
  private int folded;

  /** At the longest time, the largest given term up to the first that is not folded. */
  private double givenSize = Double.POSITIVE_INFINITY;

  /** No error grows by more than exp of this. */
  private double logGrowth;

  private List<Solution> best = Collections.emptyList();

  private PhiSums(
      Call call, List<Complex> times, Complex scale, List<Complex> engineTimes, List<Vec> b) {
    super(FormThresholds.FINEST_TOLERANCE);
    this.call = call;
    this.times = times;
    this.scale = scale;
    this.engineTimes = engineTimes;
    this.b = new ArrayList<>(b);
    longest = times.stream().mapToDouble(Complex::abs).max().orElse(0);
  }

  /**
   * Sets a column for each time.
   *
   * @param scale the caller's matrix over the engine's
   * @param engineTimes the times, each multiplied by that
   */
  public static void fill(
      Call call,
      Evaluation result,
      List<Complex> times,
      Complex scale,
      List<Complex> engineTimes,
      List<Vec> b) {
    if (times.isEmpty()) {
      return;
    }
    double tolerance = call.settings.tolerance / 2;
    boolean mayRetry = call.mayRetry() && b.stream().filter(term -> !term.isZero()).count() > 1;
    PhiSums sums = new PhiSums(call, times, scale, engineTimes, b);
    if (!(mayRetry && sums.fold() && sums.ask(tolerance, 1))) {
      sums = new PhiSums(call, times, scale, engineTimes, b);
      sums.ask(tolerance, mayRetry ? 2 : 1);
    }
    for (int i = 0; i < times.size(); i++) {
      result.set(i, sums.best.get(i), 0);
    }
  }

  /** Returns whether any term was folded. */
  private boolean fold() {
    if (!(call.analysis.operator() instanceof SparseMatrix)
        || call.engine.projects()
        || !call.transposition.isPlain()
        || call.settings.entrywise
        || call.settings.normalize
        || call.settings.fixesFraction()) {
      return false;
    }
    SparseMatrix a = (SparseMatrix) call.analysis.operator();
    Complex factor = scale.multiply(call.analysis.factor);
    boolean complex = !call.analysis.isReal() || scale.getImaginary() != 0;
    times.forEach(
        t -> logGrowth = Math.max(logGrowth, a.enclosure().logGrowth(t.multiply(factor))));
    int last = b.size() - 1;
    while (b.get(last).isZero()) {
      last--;
    }
    givenSize = size(0, b.get(0), longest);
    for (; folded < last && logGrowth <= MOST_LOG_GROWTH; folded++) {
      Vec from = b.get(folded);
      Vec to = b.get(folded + 1);
      boolean isComplex = complex || from.isComplex() || to.isComplex();
      Vec next = Vec.zeros(from.size(), isComplex || !a.isReal());
      a.multiplyAccurately(from.as(next.isComplex()), next, call.work);
      next.multiply(factor);
      next.add(1, 0, to);
      double size = Math.max(givenSize, size(folded + 1, to, longest));
      if (!(size(folded + 1, next, longest) <= mostGrowth() * size)
          || !isInRange(from.norm())
          || !isInRange(next.norm())
          || !isInRange(size)
          || !isInRange(factor.abs())) {
        break;
      }
      givenSize = size;
      b.set(folded + 1, next.as(isComplex));
    }
    return b.subList(0, folded).stream().anyMatch(term -> !term.isZero());
  }

  private double mostGrowth() {
    return Math.max(1, Math.min(MOST_GROWTH, call.settings.tolerance / FINEST_FOLDED));
  }

  private static boolean isInRange(double size) {
    return size == 0 || (size < RANGE && size > 1 / RANGE);
  }

  /** The norm of t^k / k! v. */
  private static double size(int k, Vec v, double time) {
    return power(Scalars.real(time), k).abs() / Scalars.factorial(k) * v.norm();
  }

  private static Complex power(Complex t, int k) {
    return k == 0 ? Complex.ONE : power(t, k - 1).multiply(t);
  }

  @Override
  protected double solve(double tolerance) {
    List<Solution> sums = new ArrayList<>();
    times.forEach(t -> sums.add(Solution.zero(b.get(0))));
    for (int k = 0; k < b.size(); k++) {
      if (k < folded) {
        Solution plain = new Solution(b.get(k), 0, 0, 0, 0, Obstacle.ROUNDING);
        for (int i = 0; i < times.size(); i++) {
          sums.set(i, sums.get(i).plus(power(times.get(i), k).divide(Scalars.factorial(k)), plain));
        }
      } else {
        addTerm(k, sums, best.isEmpty() ? toleranceOf(k, sums, tolerance) : tolerance);
      }
    }
    best = best.isEmpty() ? sums : Solution.better(best, sums);
    // A term that has missed the tolerance may be too small to matter.
    return tolerance;
  }

  /**
   * A term needs fewer digits where it is small beside the sums so far, and more where it cancels
   * them.
   */
  private double toleranceOf(int k, List<Solution> sums, double tolerance) {
    if (!call.mayRetry() || call.settings.entrywise) {
      return tolerance;
    }
    double share = Double.POSITIVE_INFINITY;
    double norm = b.get(k).norm() / Scalars.factorial(k);
    for (int i = 0; i < times.size(); i++) {
      double sum = Math.min(Math.exp(sums.get(i).logOfNorm()), givenSize);
      share = Math.min(share, sum / (2 * b.size() * power(times.get(i), k).abs() * norm));
    }
    double least = k == folded && folded > 0 ? 1 / mostGrowth() : 1;
    return share > least
        ? Math.min(Math.max(ROUGHEST, tolerance), tolerance * FormThresholds.rung(share))
        : tolerance * least;
  }

  private void addTerm(int k, List<Solution> sums, double tolerance) {
    for (List<Vec> part : Ranges.parts(b.subList(k, k + 1))) {
      int exponent = Ranges.exponent(part.get(0));
      Vec unit = Ranges.scaled(part.get(0), exponent);
      // The powers of t scale the terms too.
      int twos = exponent + k * (1 + Math.getExponent(longest));
      List<Solution> terms =
          call.of(Exponential.phi(k), call.time).solve(engineTimes, unit, twos, tolerance);
      for (int i = 0; i < times.size(); i++) {
        Solution term = terms.get(i);
        Complex weight = power(times.get(i), k);
        if (Scalars.isZero(weight) && call.engine.hasSingularMass()) {
          term = call.transposition.jump(call, k, unit);
          weight = power(Complex.ONE.divide(scale), term.norm + term.error == 0 ? 0 : k);
        }
        Solution sum = sums.get(i).plus(weight, term.timesExp(exponent * Math.log(2)));
        sums.set(i, k == folded && folded > 0 ? withFolding(sum, term, times.get(i).abs()) : sum);
      }
    }
  }

  /** Each fold has rounded a vector, and that error grows as f may amplify it. */
  private Solution withFolding(Solution sum, Solution term, double time) {
    double sizes = 0;
    for (int k = 0; k <= folded; k++) {
      sizes += size(k, b.get(k), time);
    }
    double error = Math.exp(logGrowth - sum.logScale) * 2 * Scalars.EPSILON * sizes;
    return sum.withError(sum.error + error, sum.obstacle)
        .foundBy(term.route(), term.method(), false);
  }

  @Override
  protected double miss() {
    return best.stream()
            .mapToDouble(y -> new ScaledColumn(y, 0).error(false, call.settings))
            .max()
            .orElse(0)
        / call.settings.tolerance;
  }
}
