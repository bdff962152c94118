package org.cfmatrix.quantity.derivative;

import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.cfmatrix.Method;
import org.cfmatrix.analysis.GivenMatrix;
import org.cfmatrix.analysis.RealFits;
import org.cfmatrix.cost.FormThresholds;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.quantity.Evaluation;
import org.cfmatrix.quantity.Ranges;
import org.cfmatrix.quantity.Restriction;
import org.cfmatrix.quantity.ScaledColumn;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.sparse.Reachability;
import org.jspecify.annotations.Nullable;

/**
 * Computes the derivative of f(A + s D) v: as an exact zero, by {@link BlockSolves} with f or with
 * two fits to it, or as a {@link SpectralDerivative}.
 */
public final class Derivatives {
  /** The difference of two fits is one sample of their errors. */
  private static final double FIT_MARGIN = 2;

  private final Call call;
  private final GivenMatrix direction;
  private final DerivativeBlock block;
  private boolean constant;
  private @Nullable RealFits fits;
  private @Nullable SpectralDerivative spectral;

  /** Whether the latest column is a small remainder of an accurate vector. */
  private boolean cancelled;

  public Derivatives(Call call, GivenMatrix direction) {
    this.call = call;
    this.direction = direction;
    requireSuitable();
    block = new DerivativeBlock(call, direction);
    constant = block.hasZeroDirection() || ZeroDerivative.isPlain(call, direction);
    if (!constant) {
      block.guessExponent();
    }
  }

  /** Whether f is the same near all eigenvalues, as the sign is for those of one half plane. */
  public static boolean isConstant(Call call) {
    return ZeroDerivative.isSignOfOneHalfPlane(call);
  }

  /** Throws unless f has a value and a slope at each eigenvalue. */
  public static void requireSlopes(Call call) {
    Vec x = call.analysis.operator().randomVector();
    BlockSolves.requireDefined(call, x);
    BlockSolves.requireSlopeAtZero(call, x);
  }

  /** Throws where a change of A may change what is projected away. */
  public static void requireSmooth(Call call) {
    if (call.engine.projects()) {
      throw CFMatrixException.invalidInput(
          call.engine.hasSingularMass()
              ? "A derivative needs a regular Mass. Remove the unknowns that have no mass."
              : "With NullSpace 'ignore' the result jumps where A changes its rank, so it has no derivative."
                  + " Remove the null space, as by deleting a row and a column of a Laplacian.");
    }
  }

  private void requireSuitable() {
    requireSmooth(call);
    if (call.settings.method == Method.MULTIGRID) {
      throw CFMatrixException.invalidInput(
          "Method 'multigrid' computes no derivatives. Use Method 'auto'.");
    }
    if (direction.stored == null
        && !call.settings.isAuto()
        && call.settings.method != Method.KRYLOV) {
      throw CFMatrixException.invalidInput(
          "Method '"
              + call.settings.method
              + "' needs the entries of D. Pass a matrix, or use 'krylov'.");
    }
    if (call.transposition.isTransposed() && !direction.hasAdjoint) {
      throw CFMatrixException.invalidInput(
          "D gives no products with its transpose. Pass a matrix, or an operator with an adjoint.");
    }
  }

  /** Sets column j to the derivative of f(time (A + s D)) v_j at s = 0. */
  public void fill(Evaluation result, List<Vec> v) {
    constant = constant || (!v.isEmpty() && isConstant(call));
    call.work.expectColumns(v.size());
    for (int j = 0; j < v.size(); j++) {
      ScaledColumn column = column(v.get(j));
      result.set(j, column.solution, column.exponent, cancelled);
    }
  }

  /** The derivative for one vector. */
  public ScaledColumn column(Vec v) {
    Heap.require(8 * v.bytes(), "The vectors of the derivative");
    List<List<Vec>> parts = Ranges.parts(Collections.singletonList(v));
    ScaledColumn column = onPaths(parts.get(0).get(0));
    return parts.size() == 1 ? column : column.plus(onPaths(parts.get(1).get(0)));
  }

  private ScaledColumn onPaths(Vec v) {
    return constant
        ? solve(v)
        : Restriction.solve(
            call, 1, () -> new ScaledColumn[] {solve(v)}, (j, overflowed) -> restricted(v))[0];
  }

  /** Null if all rows of A matter. */
  private @Nullable ScaledColumn restricted(Vec v) {
    BitSet both = rowsOnPaths(v);
    BitSet rows = both.get(0, v.size());
    rows.or(both.get(v.size(), 2 * v.size()));
    Restriction part = Restriction.of(call, rows);
    if (part == null || direction.stored == null) {
      return null;
    }
    GivenMatrix d = GivenMatrix.of(part.apply(direction.stored));
    return part.extend(new Derivatives(part.call(), d).solve(part.apply(v)));
  }

  private ScaledColumn solve(Vec v) {
    Vec unit = Ranges.scaled(v, Ranges.exponent(v));
    double tolerance = call.settings.tolerance;
    cancelled = false;
    if (unit.isZero() || constant || isZeroByPattern(unit)) {
      BlockSolves.requireDefined(call, unit);
      return new ScaledColumn(Solution.zero(unit), 0);
    }
    if (RealFits.areNeeded(call.analysis, call.f)) {
      BlockSolves.requireDefined(call, unit);
      return SpectralDerivative.suits(call) ? withSpectralCeiling(v) : ofRealFunction(v);
    }
    BlockSolves solves = new BlockSolves(call, block, call.f, v, tolerance).run();
    cancelled = solves.cancels;
    return solves.best;
  }

  /** The fits get about the work that the eigenvectors would take, unless that is little. */
  private ScaledColumn withSpectralCeiling(Vec v) {
    double tolerance = call.settings.tolerance;
    double steps = FormThresholds.stepsBeforeEigenvectors(call.size(), call.work.columns());
    ScaledColumn fitted = null;
    if (spectral == null && steps > 0) {
      call.work.allow(steps);
      try {
        ScaledColumn column = fromFits(v);
        if (column.solution.relativeError() <= tolerance) {
          return column;
        }
        fitted = call.work.isOverAllowance() ? null : column;
      } finally {
        call.work.allow(Double.POSITIVE_INFINITY);
      }
    }
    if (spectral == null) {
      spectral = new SpectralDerivative(call, direction, (int) Math.round(block.sizeOfDirection));
    }
    ScaledColumn column = spectral.times(v);
    double error = column.solution.relativeError();
    // The block matrix of a large A takes long, and seldom has more digits.
    if (error <= tolerance || (steps > 0 && error < Thresholds.USEFUL_ERROR && fitted == null)) {
      return column;
    }
    ScaledColumn other = fitted == null ? ofRealFunction(v) : fitted;
    return error < Math.min(1, other.solution.relativeError()) ? column : other;
  }

  private ScaledColumn ofRealFunction(Vec v) {
    ScaledColumn column = fromFits(v);
    return column.solution.relativeError() > call.settings.tolerance
        ? orFromValues(column, v)
        : column;
  }

  /** No fit follows a jump, but f is smooth around each eigenvalue if those can be told apart. */
  private ScaledColumn orFromValues(ScaledColumn fitted, Vec v) {
    if (call.settings.fixesFraction() || call.function().eigenvalues() == null) {
      return fitted;
    }
    BlockSolves column = new BlockSolves(call, block, call.f, v, call.settings.tolerance).run();
    return column.error < fitted.solution.relativeError() ? column.best : fitted;
  }

  private ScaledColumn fromFits(Vec v) {
    if (fits == null) {
      fits = new RealFits(call.analysis, call.settings, call.f, call.work);
    }
    if (Double.isInfinite(fits.error)) {
      return new ScaledColumn(Solution.unsolved(v, Obstacle.NOT_SMOOTH), 0);
    }
    // More digits than the fits have would be wasted.
    double goal = Math.min(0.1, Math.max(call.settings.tolerance / 2, fits.error));
    BlockSolves first = new BlockSolves(call, block, fits.first, v, goal).run();
    if (!(first.error < 1)) {
      Solution failed = first.best.solution;
      // The fit of a smooth function would have no poles beside the eigenvalues.
      Obstacle cause = first.cancels ? failed.obstacle : Obstacle.NOT_SMOOTH;
      return new ScaledColumn(
          failed.withError(Double.POSITIVE_INFINITY, cause), first.best.exponent);
    }
    BlockSolves second = new BlockSolves(call, block, fits.second, v, goal).run();
    Solution solution = first.best.solution;
    double shift = (second.best.exponent - first.best.exponent) * Math.log(2);
    double error = FIT_MARGIN * solution.distance(second.best.solution.timesExp(shift));
    int twos = Ranges.exponent(v);
    double logOfSize = (block.sizeOfChange() + twos - first.best.exponent) * Math.log(2);
    error +=
        Math.exp(fits.logOfMissedSlope + logOfSize - solution.logScale)
            * Ranges.scaled(v, twos).norm();
    return new ScaledColumn(
        solution.plusError(error + fits.error * solution.norm, fits.obstacle, goal),
        first.best.exponent);
  }

  /** Whether no path in the graph of A leads from v to a column of D. */
  private boolean isZeroByPattern(Vec v) {
    BitSet support = Reachability.support(DerivativeBlock.start(v));
    return !Restriction.sources(block.call(), upperHalf(v)).intersects(support);
  }

  /** The rows of the block matrix on the paths from v to the derivative. */
  private BitSet rowsOnPaths(Vec v) {
    BitSet support = Reachability.support(DerivativeBlock.start(v));
    return Restriction.between(block.call(), support, upperHalf(v));
  }

  private static BitSet upperHalf(Vec v) {
    BitSet upper = new BitSet();
    upper.set(0, v.size());
    return upper;
  }
}
