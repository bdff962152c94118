package org.cfmatrix.quantity.derivative;

import java.util.Collections;
import java.util.HashSet;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.cfmatrix.analysis.RealFits;
import org.cfmatrix.choice.Digits;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.cost.FormThresholds;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Power;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.quantity.Ranges;
import org.cfmatrix.quantity.Restriction;
import org.cfmatrix.quantity.ScaledColumn;
import org.cfmatrix.spectrum.Domain;

/**
 * The solves with a {@link DerivativeBlock} for one vector. The error of the whole vector counts
 * for its upper half, so a small k costs digits; a large k makes the block far from normal. The
 * first solve shows how to correct k.
 */
final class BlockSolves extends Digits {
  private static final int MOST_SOLVES = 4;

  /** The share of the whole vector that a derivative is expected to have. */
  private static final double SHARE = 1.0 / 16;

  /** After a failure, k falls by this much. */
  private static final int RETREAT = 7;

  private final Call call;
  private final DerivativeBlock block;
  private final ScalarFunction function;
  private final double goal;
  private final int exponent;
  private final Vec unit;
  private final Set<Integer> tried = new HashSet<>();

  /** The upper half of the latest vector over the lower, by their norms; NaN if there is none. */
  private double ratio;

  /** The solves that gave no digit. */
  private int failures;

  /** Whether the caller's limit on iterations, or the caller's n, leaves no further solve. */
  private boolean limited;

  private int bestK;

  ScaledColumn best;
  double error = Double.POSITIVE_INFINITY;

  /** Whether the best column is a small remainder of an accurate vector. */
  boolean cancels;

  /** The function is the call's, or a fit to it. */
  BlockSolves(Call call, DerivativeBlock block, ScalarFunction function, Vec v, double goal) {
    super(FormThresholds.FINEST_TOLERANCE);
    this.call = call;
    this.block = block;
    this.function = function;
    this.goal = goal;
    exponent = Ranges.exponent(v);
    unit = Ranges.scaled(v, exponent);
    best = new ScaledColumn(Solution.unsolved(v, Obstacle.ROUNDING), 0);
    bestK = block.exponent();
  }

  BlockSolves run() {
    if (!ask(FormThresholds.firstTolerance(goal, SHARE), MOST_SOLVES) && !limited) {
      block.use(bestK);
      if (!call.settings.entrywise && onBlock().affordsSmallEntries()) {
        attempt(onBlock().entrywise(true), FormThresholds.entrywiseTolerance(goal));
      }
    }
    return this;
  }

  private Call onBlock() {
    return block.call().of(function, call.time);
  }

  @Override
  protected double solve(double tolerance) {
    tried.add(block.exponent());
    Outcome outcome = attempt(onBlock(), tolerance);
    if (outcome.status == Outcome.Status.DECLINED) {
      noteFailure();
      requireSlopeAtZero(call, unit);
      ratio = Double.NaN;
      return Double.NaN;
    }
    Solution whole = outcome.solutions.get(0);
    if (error > goal && !(whole.relativeError() < 1)) {
      noteFailure();
    }
    limited = call.work.hasLimit() || whole.obstacle == Obstacle.DEGREE;
    ratio = DerivativeBlock.half(whole.y, 0).norm() / DerivativeBlock.half(whole.y, 1).norm();
    return whole.relativeError();
  }

  private void noteFailure() {
    if (failures++ == 0) {
      requireDefined(call, unit);
    }
  }

  @Override
  protected double miss() {
    return error / goal;
  }

  /** Corrects k, and asks for the digits that the upper half will then lose. */
  @Override
  protected OptionalDouble next(double asked, double reached) {
    // A fit that fails twice has poles beside the eigenvalues, whatever k is.
    if (limited || (failures > 1 && reached >= 1 && RealFits.areNeeded(call.analysis, call.f))) {
      return OptionalDouble.empty();
    }
    int k = block.exponent();
    boolean solved = reached <= asked;
    int next = block.limited(k + correction(solved));
    if (tried.contains(next)) {
      next = solved ? k : block.limited(Collections.min(tried) - RETREAT);
    }
    double share = Math.min(0.5, Math.scalb(ratio, next - k) / 2);
    double finer =
        Math.max(
            goal * (share > 0 ? FormThresholds.rung(share) : SHARE),
            FormThresholds.FINEST_TOLERANCE);
    block.use(next);
    return next == k && finer >= asked ? OptionalDouble.empty() : OptionalDouble.of(finer);
  }

  /** The change of k that makes both halves equal, or else the block more nearly normal. */
  private double correction(boolean solved) {
    if (!(ratio > 0 && Double.isFinite(ratio))) {
      return solved && ratio == 0 ? 50 : -RETREAT;
    }
    double balancing = -DerivativeBlock.log2(ratio) - 1;
    return solved || Math.abs(balancing) > 3 ? balancing : -RETREAT;
  }

  /** Solves for f(B) [0; v], and declines if the routes take B to be outside the domain of f. */
  private Outcome attempt(Call used, double tolerance) {
    int twos = exponent - block.exponent();
    Outcome outcome =
        used.attempt(DerivativeBlock.start(unit), twos, tolerance, CFMatrixException.Kind.DOMAIN);
    for (Solution whole : outcome.solutions) {
      Solution upper = Restriction.entries(whole, IntStream.range(0, unit.size()).toArray());
      ScaledColumn column = new ScaledColumn(upper, twos);
      double own = call.errorOf(column);
      // Without a digit in either, the smaller absolute error is the better.
      if (Math.min(own, error) < 1 ? own < error : !(column.logOfError() > best.logOfError())) {
        best = column;
        error = own;
        bestK = block.exponent();
        cancels = whole.relativeError() <= call.settings.tolerance && !call.settings.entrywise;
      }
    }
    return outcome;
  }

  /** Throws if f is not defined at an eigenvalue of A, which the routes for A itself judge best. */
  static void requireDefined(Call call, Vec v) {
    if (call.mayBeSingular()) {
      // The derivative has a scale of its own, so an overflow does not matter.
      double rough = Math.max(call.settings.tolerance, Thresholds.USEFUL_ERROR);
      call.attempt(v, 0, rough, CFMatrixException.Kind.OVERFLOW);
    }
  }

  /** Throws if A is singular and f a root, which explains why the block matrix was refused. */
  static void requireSlopeAtZero(Call call, Vec unit) {
    Formula formula = call.f.formula();
    try {
      if (call.f.vanishesAtZero() && (formula == null || formula.terms.get(0).parameter < 1)) {
        requireDefined(call.of(new Power(-1), call.time), unit);
      }
    } catch (Domain.Violation e) {
      throw new CFMatrixException(
          CFMatrixException.Kind.DOMAIN,
          "A is singular to working precision, and the function has no derivative at its"
              + " eigenvalue 0. Shift A, or use a D that keeps that eigenvalue at 0.");
    }
  }
}
