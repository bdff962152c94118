package org.cfmatrix.spectrum;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.basis.LanczosBasis;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.ShiftInvertOperator;
import org.cfmatrix.shifted.ShiftedMatrix;
import org.cfmatrix.shifted.ShiftedSolver;
import org.cfmatrix.shifted.multigrid.Multigrid;
import org.cfmatrix.shifted.multigrid.MultigridSolver;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the spectrum with multigrid. For a semidefinite matrix and a function that is singular
 * at 0, a Lanczos step towards the low end needs only one cycle B, not a solve: if B S has no
 * eigenvalue below q, then inv(S) is at most B / q.
 */
public final class MultigridEstimator {
  /** After this many Lanczos steps from a random vector, no eigenvalue is MARGIN times larger. */
  private static final int STEPS = 12;

  private static final double MARGIN = 1.5;

  /** As a share of the norm, the shift at which a null space is told from the rest. */
  private static final double GAP = 1e-12;

  private static final int SAMPLES = 120;

  private final Multigrid multigrid;
  private final MatrixPair pair;
  private final double sign;
  private final Work work;

  public MultigridEstimator(Multigrid multigrid, MatrixPair pair, Work work) {
    this.multigrid = multigrid;
    this.pair = pair;
    sign = multigrid.orientation();
    this.work = work;
  }

  /** Covers the spectrum and the hint. Throws if f is not defined at an eigenvalue. */
  public Spectrum estimate(ScalarFunction function, @Nullable Box hint) {
    List<Complex> points = Domain.isSingularAtZero(function) ? byCycles(function, hint) : null;
    if (points != null) {
      return Spectrum.covering(pair.operator(), points);
    }
    InverseEstimator inverse = new InverseEstimator(pair, function, this::solverOrFailure, work);
    return SpectrumEstimator.estimate(pair.operator(), function, hint, inverse, work);
  }

  /** A solver that throws where it does not converge; null if the matrix is not definite. */
  private @Nullable ShiftedSolver solverOrFailure(ShiftedMatrix matrix, Work work) {
    ShiftedSolver solver = multigrid.ofDefinite(matrix, work);
    if (solver == null) {
      return null;
    }
    return (b, x, reduction, sameWork) -> {
      if (!solver.solve(b, x, reduction, sameWork)) {
        throw Multigrid.stalled();
      }
      return true;
    };
  }

  /** Returns null if A may be outside the domain of f. */
  private @Nullable List<Complex> byCycles(ScalarFunction function, @Nullable Box hint) {
    double norm = pair.operator().enclosure().radius();
    if (pair.mass != null) {
      norm = MARGIN * ritzValues(pair.operator()).radius();
    }
    double zero = Domain.uncertainty(norm, STEPS);
    double shift = function.vanishesAtZero() ? GAP * norm : 32 * zero;
    boolean defined = Domain.clearance(function, Scalars.real(sign * norm)) > 0;
    MultigridSolver system =
        defined ? multigrid.ofDefinite(new ShiftedMatrix(pair, shift, -sign), work) : null;
    if (system == null) {
      return null;
    }
    List<Complex> points = new ArrayList<>();
    double low =
        system.quality() / (MARGIN * ritzValues((b, x) -> system.cycle(b, x, work)).right) - shift;
    boolean hidden = Double.isFinite(Domain.leastHidden(pair.operator(), zero));
    if (!(low > shift) && function.vanishesAtZero() && !hidden) {
      Box filtered = ritzValues((b, x) -> withoutNullSpace(system, b, x));
      // Only solves tell an eigenvalue near the shift from a tiny one that is no zero.
      if (filtered.left * shift * shift < -zero || filtered.right * shift * shift > zero / 4) {
        return null;
      }
      low = Math.pow(system.quality(), 2) / (MARGIN * filtered.right) - 2 * shift;
      low = low > 10 * shift ? Math.min(low, norm / 2) : 32 * zero;
      points.add(Complex.ZERO);
    } else if (!(low > shift)) {
      return null;
    }
    points.addAll(cover(low, norm, hint));
    return points;
  }

  /** Points from sign times least to sign times most, and on to the ends of the hint. */
  private List<Complex> cover(double least, double most, @Nullable Box hint) {
    double low = least;
    double high = most;
    for (double end : hint == null ? new double[0] : new double[] {hint.left, hint.right}) {
      low = sign * end > 0 ? Math.min(low, sign * end) : low;
      high = Math.max(high, sign * end);
    }
    List<Complex> points = new ArrayList<>();
    for (int i = 0; i <= SAMPLES; i++) {
      // The error curve of a near-best fraction swings fastest at the ends.
      double share = (1 - Math.cos(Math.PI * i / SAMPLES)) / 2;
      points.add(Scalars.real(sign * low * Math.pow(high / low, share)));
    }
    return points;
  }

  /** Applies B K B, which is about z / (z + shift)^2: like 1 / z, but 0 on the null space. */
  private void withoutNullSpace(MultigridSolver system, Vec b, Vec x) {
    Vec product = b.zerosLike();
    system.cycle(b, x, work);
    pair.matrix.multiplyAccurately(x, product, work);
    product.scale(sign);
    system.cycle(product, x, work);
  }

  private Box ritzValues(BiConsumer<Vec, Vec> inverse) {
    ShiftedSolver linearMap =
        (b, x, reduction, unused) -> {
          inverse.accept(b, x);
          return true;
        };
    return ritzValues(new ShiftInvertOperator(pair, linearMap));
  }

  private Box ritzValues(Operator operator) {
    LanczosBasis basis = LanczosBasis.ofRandomVector(operator, false, work);
    return Box.around(LanczosRitzValues.after(STEPS, basis, null).values);
  }
}
