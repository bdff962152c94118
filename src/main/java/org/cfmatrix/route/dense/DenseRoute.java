package org.cfmatrix.route.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.cost.ComponentwiseCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Pivots;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.precise.DenseFunction;
import org.cfmatrix.precise.Numbers;
import org.cfmatrix.precise.PreciseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.Route;
import org.cfmatrix.runtime.Cache;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Reachability;
import org.cfmatrix.spectrum.BlockSpectrum;
import org.cfmatrix.spectrum.Domain;
import org.cfmatrix.spectrum.ExactZeros;
import org.cfmatrix.spectrum.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * Forms f(A) for a small matrix in ever higher precision, until two results agree. It starts with
 * double and double-double. The entries count as exact, so the result does not suffer from their
 * scales or from cancellation. It works from the {@link Formula} of f, not from a fraction.
 */
public final class DenseRoute extends Route {
  static final int FIRST_BITS = 53;

  /** Seventeen hundred bits resolve a result at the bottom of the range beside one at the top. */
  private static final int MOST_BITS = 32 * FIRST_BITS;

  /** In doubles, an eigenvalue below this share of the norm may pass for zero. */
  private static final double TINY = 1e-11;

  private final MatrixPair pair;
  private final BlockSpectrum structure;
  private final Settings settings;

  /** For the latest functions, f(A) by the bits of its precision; empty where that failed. */
  private final Cache<ScalarFunction, Map<Integer, Optional<PreciseMatrix>>> kept =
      new Cache<>(Cache.USUAL);

  private @Nullable Boolean singularToRounding;
  private @Nullable Boolean tinyEigenvalues;

  /** Set if A is exactly singular, and its other eigenvalues do not count as zeros. */
  private @Nullable DenseMatrix completion;

  private boolean completionKnown;

  public DenseRoute(BlockSpectrum structure, Settings settings) {
    super("dense", Method.DIRECT);
    pair = structure.pair;
    this.structure = structure;
    this.settings = settings;
  }

  @Override
  public boolean isComponentwise() {
    return true;
  }

  @Override
  public boolean isPlain() {
    return true;
  }

  @Override
  public boolean sharesSetUp() {
    return true;
  }

  @Override
  public boolean applies(Problem problem) {
    return pair.size() <= Thresholds.LARGEST_DENSE
        && !settings.fixesFraction()
        && problem.function().formula() != null;
  }

  /**
   * On a tiny problem it goes before the shortcuts in double precision too. A full matrix of one
   * scale has no use for its digits, unless they are free.
   */
  @Override
  public int precedence(Problem problem) {
    int size = pair.size();
    boolean tiny =
        size <= Thresholds.SMALL_GENERAL
            && cost(problem, 2 * FIRST_BITS) <= Thresholds.TINY_COST
            && (size <= WholeFunction.TINY || problem.entrywise || !isFullOfOneScale());
    return tiny || hasTinyBesideZero(problem) ? 2 : 0;
  }

  private boolean isFullOfOneScale() {
    Compressed rows = pair.matrix.rows;
    return pair.mass == null
        && rows.entries() == rows.size * rows.size
        && !pair.matrix.isGraded()
        && !Balancing.mayGain(pair.matrix);
  }

  /** Whether exact data have a zero eigenvalue and tiny ones, which others take for zeros too. */
  private synchronized boolean hasTinyBesideZero(Problem problem) {
    ScalarFunction f = problem.function();
    if (!f.vanishesAtZero() || !f.hasSingularities()) {
      return false;
    }
    if (tinyEigenvalues == null) {
      ExactZeros zeros = structure.zerosOfExactData();
      tinyEigenvalues =
          zeros != null
              && Pivots.rankAbove(TINY, pair.matrix.dense(), problem.work.threads) < zeros.rank;
    }
    return tinyEigenvalues;
  }

  /** Above a hundred rows, the price takes the block triangular form. */
  @Override
  public double leastCost(Problem problem) {
    return pair.size() > Thresholds.SMALL_GENERAL && !hasTinyBesideZero(problem)
        ? share(
            problem,
            ComponentwiseCosts.dense(
                pair,
                0,
                Objects.requireNonNull(problem.function().formula()),
                false,
                2 * FIRST_BITS))
        : 0;
  }

  @Override
  public double cost(Problem problem, Spectrum known) {
    double cost = hasTinyBesideZero(problem) ? 0 : cost(problem, 2 * FIRST_BITS);
    return cost <= Thresholds.COST_OF_DENSE || problem.entrywise
        ? share(problem, cost)
        : Double.POSITIVE_INFINITY;
  }

  /** Only the matrix of a single function is kept from one vector to the next. */
  private static double share(Problem problem, double cost) {
    int columns = problem.work.columns();
    return columns > 1 && problem.functions.size() == 1
        ? cost / columns + ComponentwiseCosts.denseImage(problem)
        : cost;
  }

  private double cost(Problem problem, int bits) {
    // Zeros cost nothing; in a small matrix they are not worth counting.
    double row = pair.size() > Thresholds.SMALL_GENERAL ? structure.meanReach() : pair.size();
    double cost = 0;
    for (ScalarFunction function : problem.functions) {
      Formula formula = Objects.requireNonNull(function.formula());
      // Until an inverse rounds their halves differently, complex products compute only one.
      boolean halved =
          isComplex(formula)
              && formula.isSumOf(Formula.Kind.PHI)
              && pair.size() > Thresholds.SMALL_GENERAL;
      cost +=
          ComponentwiseCosts.dense(pair, halved ? row / 2 : row, formula, isComplex(formula), bits);
    }
    return cost;
  }

  private boolean isComplex(Formula formula) {
    return !pair.isReal() || !DenseFunction.isReal(formula);
  }

  @Override
  public synchronized Outcome run(Problem problem, Spectrum known, double budget) {
    ScalarFunction first = problem.function();
    if (first.hasSingularities()) {
      Complex singular = structure.eigenvalueOnSingularity(first);
      // Whether an eigenvalue that is zero to rounding counts as zero is for the Krylov routes.
      if (singular != null || (Domain.isSingularAtZero(first) && !resolvesZero(problem))) {
        List<Solution> none = problem.unsolved(Obstacle.STAGNATION);
        return Outcome.of(problem, none, known.withSingularEstimate(singular));
      }
    }
    List<Solution> solutions = new ArrayList<>();
    for (ScalarFunction function : problem.functions) {
      Problem one = problem.withFunctions(Collections.singletonList(function));
      // The price was that of the first two precisions.
      double further = share(one, cost(one, 4 * FIRST_BITS));
      boolean yields =
          further > Math.max(budget, Thresholds.COST_OF_LONG_NUMBERS)
              && further <= Thresholds.COST_OF_MORE_DIGITS
              && !problem.entrywise
              && !problem.work.hasKept(this)
              && !hasTinyBesideZero(one);
      Solution solution = solve(one, yields ? 2 * FIRST_BITS : MOST_BITS);
      if (yields && !isSettled(one, solution)) {
        return Outcome.paused(further, known, null);
      }
      solutions.add(solution);
    }
    boolean failed = first.hasSingularities() && !(solutions.get(0).relativeError() < 1);
    Complex suspect = failed ? structure.eigenvalueBesideSingularity(first) : null;
    return Outcome.of(problem, solutions, known.withSingularEstimate(suspect));
  }

  /** Whether A is clearly regular, or its zero eigenvalue can be split off for this problem. */
  private boolean resolvesZero(Problem problem) {
    Threads threads = problem.work.threads;
    if (singularToRounding == null) {
      singularToRounding = testSingularity(null, threads);
    }
    // The projector leaves noise where a result is exactly zero.
    boolean splits =
        singularToRounding && problem.function().vanishesAtZero() && !problem.entrywise;
    ExactZeros zeros = splits ? structure.exactZeros() : null;
    if (zeros == null || !zeros.semisimple || zeros.annuls(problem.v)) {
      return !singularToRounding;
    }
    if (!completionKnown) {
      DenseMatrix ones = zeros.completion();
      boolean clear = structure.zerosOfExactData() != null || !testSingularity(ones, threads);
      completion = clear ? ones : null;
      completionKnown = true;
    }
    return completion != null;
  }

  private boolean testSingularity(@Nullable DenseMatrix ones, Threads threads) {
    Numbers precision = Numbers.ofPrecision(2 * FIRST_BITS);
    DenseFunction dense = new DenseFunction(precision, pair.size(), !pair.isReal(), threads);
    try {
      double condition = dense.componentwiseCondition(pair.matrix.dense(), denseMass(), ones);
      return Domain.uncertainty(2 * condition, pair.size()) > 1;
    } catch (ArithmeticException singular) {
      return true;
    }
  }

  private @Nullable DenseMatrix denseMass() {
    return pair.mass == null ? null : pair.mass.dense();
  }

  private Solution solve(Problem problem, int mostBits) {
    Solution best = Solution.unsolved(problem.v, Obstacle.ROUNDING);
    boolean wide = exceedsRange(Objects.requireNonNull(problem.function().formula()));
    Solution lower = wide ? null : image(problem, FIRST_BITS);
    for (int bits = 2 * FIRST_BITS; bits <= mostBits; bits *= 2) {
      if (bits > 2 * FIRST_BITS && cost(problem, bits) > Thresholds.COST_OF_MORE_DIGITS) {
        break;
      }
      Solution higher = image(problem, bits);
      if (higher != null) {
        best = withErrors(problem, higher, lower, bits);
      } else if (bits > 2 * FIRST_BITS) {
        // Only the first two precisions fail for their range.
        break;
      }
      if (isSettled(problem, best)) {
        break;
      }
      lower = wide && bits == 2 * FIRST_BITS ? null : higher;
    }
    return best;
  }

  /** No precision removes the last rounding to double. */
  private static boolean isSettled(Problem problem, Solution solution) {
    double tolerance = Math.max(problem.tolerance, 2 * rounding(solution));
    return problem.withTolerance(tolerance).isSolvedBy(Collections.singletonList(solution));
  }

  private static double rounding(Solution solution) {
    return Scalars.EPSILON * (1 + Math.abs(solution.logScale));
  }

  private Solution withErrors(
      Problem problem, Solution higher, @Nullable Solution lower, int bits) {
    if (lower == null) {
      return higher.withError(Double.POSITIVE_INFINITY, Obstacle.ROUNDING);
    }
    double[] errors = higher.distances(lower);
    double underflow =
        bits > 2 * FIRST_BITS
            ? Double.MIN_VALUE
            : DenseFunction.UNDERFLOW
                * Math.max(1, problem.v.largest())
                * Math.exp(-higher.logScale);
    double rounding = rounding(higher);
    BitSet reached = null;
    for (int i = 0; i < errors.length; i++) {
      double modulus = higher.y.modulus(i);
      errors[i] = DenseFunction.errorOfEntry(modulus, errors[i]);
      // A zero may have underflowed, unless no path leads to it.
      reached = reached == null && modulus == 0 ? reachedFrom(problem.v) : reached;
      boolean structural = modulus == 0 && reached != null && !reached.get(i);
      errors[i] += rounding * modulus + (structural ? 0 : underflow);
    }
    return higher.withEntryErrors(errors, Obstacle.ROUNDING);
  }

  private boolean exceedsRange(Formula formula) {
    double norm = pair.matrix.enclosure().radius();
    return DenseFunction.exceedsRange(
        formula.terms.get(0).scale.abs() * norm * pair.inverseMassNorm(),
        pair.matrix.rows.leastEntry() / norm);
  }

  private BitSet reachedFrom(Vec v) {
    return Reachability.sources(
        Reachability.support(v),
        Arrays.asList(pair.matrix.rows.transpose(), pair.massRows().transpose()));
  }

  /** Returns f(A) v in one precision, without an error; null if that precision fails. */
  private @Nullable Solution image(Problem problem, int bits) {
    ScalarFunction function = problem.function();
    Formula formula = Objects.requireNonNull(function.formula());
    DenseFunction dense =
        new DenseFunction(
            Numbers.ofPrecision(bits), pair.size(), isComplex(formula), problem.work.threads);
    Optional<PreciseMatrix> whole =
        kept.get(function, HashMap::new).computeIfAbsent(bits, key -> evaluate(dense, function));
    problem.work.iterate();
    if (!whole.isPresent()) {
      return null;
    }
    problem.work.countProducts(1);
    PreciseMatrix image = whole.get().times(dense.columns(problem.v));
    int exponent = image.exponent();
    boolean inRange = bits <= 2 * FIRST_BITS || exponent == Integer.MIN_VALUE;
    int twos = inRange || Math.abs(exponent) < 200 ? 0 : exponent - 200;
    Vec y = dense.vector(image.timesPowerOfTwo(-twos), problem.v);
    Solution solution = new Solution(y, twos * Math.log(2), 0, 0, 0, Obstacle.ROUNDING);
    return Double.isFinite(solution.norm) ? solution : null;
  }

  private Optional<PreciseMatrix> evaluate(DenseFunction dense, ScalarFunction function) {
    Heap.require(1e3 * pair.size() * pair.size(), "The dense matrices");
    try {
      Formula formula = Objects.requireNonNull(function.formula());
      DenseMatrix ones = Domain.isSingularAtZero(function) ? completion : null;
      return Optional.of(dense.evaluate(formula, pair.matrix.dense(), denseMass(), ones));
    } catch (ArithmeticException e) {
      return Optional.empty();
    }
  }
}
