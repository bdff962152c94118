package org.cfmatrix.quantity.diagonal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.cfmatrix.Method;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.NullSpaceSolver;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.quantity.ScaledColumn;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Places;
import org.cfmatrix.spectrum.Spectrum;
import org.jspecify.annotations.Nullable;

/** A quantity of the diagonal of f(time A), or of other entries, and what its routes share. */
final class DiagonalProblem {
  /** Products that are asked for more digits try route after route, and gain few. */
  static final double FINEST = 1e-13;

  /** For A as it is; most routes take it {@link #reduced}. */
  final Call whole;

  final Quantity quantity;

  /** The diagonal, unless the quantity is {@link Quantity#ENTRIES}. */
  final Places places;

  /** Those of a stored A without a mass matrix, as an analysis may round tiny ones away. */
  final @Nullable SparseMatrix entries;

  /** What rounding has taken from the analysed matrix, if that stands for a similar one. */
  @Nullable Compressed excess;

  final Settings settings;
  final Work work;
  private @Nullable Reduction reduction;
  private @Nullable DiagonalProblem hermitian;
  private @Nullable SampledDiagonal sampler;
  private final List<DenseBlock> denseBlocks = new ArrayList<>();

  DiagonalProblem(Call whole, Quantity quantity, @Nullable SparseMatrix entries) {
    this(whole, quantity, Places.diagonal(whole.size()), entries);
  }

  DiagonalProblem(Call whole, Quantity quantity, Places places, @Nullable SparseMatrix entries) {
    this.whole = whole;
    this.places = places;
    this.quantity = quantity;
    this.entries = entries;
    settings = whole.settings;
    work = whole.work;
  }

  int size() {
    return whole.size();
  }

  /** For a simpler matrix whose function has the same diagonal. */
  Call reduced() {
    return reduction().call;
  }

  /**
   * The same problem for a Hermitian matrix and its {@link #excess}, if there is one; else this.
   */
  DiagonalProblem hermitianIfSimilar() {
    if (hermitian == null) {
      DiagonalProblem twin = reduction().hermitian(quantity);
      hermitian = twin == null ? this : twin;
    }
    return hermitian;
  }

  /** The places, by their numbers, that one product with the reduced matrix can serve. */
  int[][] groups() {
    return reduction().groups;
  }

  /** The rows of the diagonal blocks; none if A is not stored, or has to be taken whole. */
  List<int[]> blocks() {
    return reduction().blocks;
  }

  List<DenseBlock> denseBlocks() {
    if (denseBlocks.isEmpty()) {
      MatrixPair pair = Objects.requireNonNull(whole.analysis.pair);
      blocks().forEach(rows -> denseBlocks.add(new DenseBlock(pair, rows)));
    }
    return denseBlocks;
  }

  /** Whether the columns, which are right to the last digits, cost no more than a plainer way. */
  boolean isTiny() {
    return groups().length <= DiagonalCosts.TINY && !whole.f.isBlackBox();
  }

  private Reduction reduction() {
    if (reduction == null) {
      reduction =
          quantity == Quantity.ENTRIES || whole.engine.projects()
              ? new Reduction(whole, places)
              : new Reduction(whole);
    }
    return reduction;
  }

  boolean hasFewColumns() {
    return groups().length <= DiagonalCosts.FEW_COLUMNS;
  }

  /** Its first product also prices the columns. */
  SampledDiagonal sampler() {
    if (sampler == null) {
      sampler = new SampledDiagonal(this);
    }
    return sampler;
  }

  boolean insistsOnFactors() {
    return settings.method == Method.DIRECT || settings.method == Method.PFE;
  }

  boolean mayFactorise() {
    return whole.analysis.pair != null
        && !whole.engine.hasSingularMass()
        && (settings.isAuto() || insistsOnFactors());
  }

  /** Whether the factors of A give the result, also where A has no logarithm to take a trace of. */
  boolean wantsFactors() {
    return quantity == Quantity.LOG_DETERMINANT && mayFactorise() && !whole.engine.projects();
  }

  /** What a sum of poles has to follow; null if none can. */
  @Nullable ScalarFunction functionForPoles() {
    NullSpaceSolver projected = whole.engine.nullSpace(work);
    return projected == null ? whole.f : projected.substitute(whole.f);
  }

  double errorOf(Solution solution) {
    return whole.errorOf(new ScaledColumn(solution, 0));
  }

  boolean isSolvedBy(Solution solution) {
    return errorOf(solution) <= settings.tolerance;
  }

  Outcome outcome(Solution solution, Spectrum known) {
    return Outcome.of(isSolvedBy(solution), Collections.singletonList(solution), known);
  }

  /** The more accurate one; by the norm where neither has a digit. */
  Solution better(@Nullable Solution first, Solution second) {
    if (first == null) {
      return second;
    }
    boolean digits = Math.min(errorOf(first), errorOf(second)) < 1;
    boolean gains =
        digits ? errorOf(second) < errorOf(first) : logOfError(second) < logOfError(first);
    return gains ? second : first;
  }

  static double logOfError(Solution solution) {
    return solution.logScale + Math.log(solution.error);
  }

  /** The finest tolerance to ask of a product. */
  double finest() {
    return Math.min(FINEST, settings.tolerance);
  }

  /** The caller's settings, for products with another tolerance for their norms. */
  Settings settingsFor(double tolerance) {
    Settings own = settings.withEntrywise(false);
    own.tolerance = Math.max(tolerance, finest());
    return own;
  }

  /** Products that choose their route anew, since their number or their tolerance is another. */
  Call products(Settings own) {
    work.keep(null);
    return reduced().with(own);
  }

  /** Returns x exp(exponent), where the exponential alone may be out of range. */
  static double timesExp(double x, double exponent) {
    double half = Math.exp(exponent / 2);
    return x == 0 || Double.isInfinite(x) ? x : x * half * half;
  }

  /** A copy of a solution's vector in another scale. */
  static Vec inScale(Solution solution, double logScale) {
    Vec y = solution.y.copy();
    for (int p = 0; p < y.partCount() && solution.norm > 0; p++) {
      double half = Math.exp((solution.logScale - logScale) / 2);
      Kernels.scale(half, y.part(p), y.part(p), 0, y.size());
      Kernels.scale(half, y.part(p), y.part(p), 0, y.size());
    }
    return y;
  }
}
