package org.cfmatrix.solver.multigrid;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.linalg.multigrid.CycledInverse;
import org.cfmatrix.linalg.multigrid.ShiftedSystem;
import org.cfmatrix.solver.Domain;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.krylov.LanczosSample;
import org.jspecify.annotations.Nullable;

/**
 * A shortcut past {@link Survey} for a semidefinite matrix and a function that is singular at 0. If
 * B S has no eigenvalue below q for the cycle B, then inv(S) is at most B / q. So a Lanczos step
 * towards the low end of the spectrum needs one cycle, not a solve.
 */
final class MultigridSurvey {
  /** After this many Lanczos steps from a random vector, no eigenvalue is MARGIN times larger. */
  private static final int STEPS = 12;

  private static final double MARGIN = 1.5;

  /** As a share of the norm, the shift at which a null space is told from the rest. */
  private static final double GAP = 1e-12;

  private static final int SAMPLES = 120;

  private final Multigrid multigrid;
  private final MatrixPair pair;
  private final double sign;
  private final Run run;

  /** The sign is that of A. */
  MultigridSurvey(Multigrid multigrid, MatrixPair pair, double sign, Run run) {
    this.multigrid = multigrid;
    this.pair = pair;
    this.sign = sign;
    this.run = run;
  }

  /** Points that cover the spectrum and the hint, or null if A may be outside f's domain. */
  @Nullable Region region(ScalarFunction function, @Nullable Box hint) {
    double norm = pair.operator().enclosure().radius();
    if (pair.mass() != null) {
      norm = MARGIN * ritzValues(pair.operator()).radius();
    }
    double zero = Domain.uncertainty(norm, STEPS);
    double shift = function.vanishesAtZero() ? GAP * norm : 32 * zero;
    boolean defined = Domain.clearance(function, Scalars.real(sign * norm)) > 0;
    ShiftedSystem system = defined ? multigrid.probed(sign, shift, run) : null;
    if (system == null) {
      return null;
    }
    List<Complex> points = new ArrayList<>();
    double low = system.quality() / (MARGIN * ritzValues(system::cycle).right) - shift;
    if (!(low > shift) && function.vanishesAtZero()) {
      Box filtered = ritzValues((b, x) -> withoutNullSpace(system, b, x));
      if (filtered.left * shift * shift < -zero) {
        return null;
      }
      low = Math.pow(system.quality(), 2) / (MARGIN * filtered.right) - 2 * shift;
      // An eigenvalue near the shift may as well lie below it.
      low = low > 10 * shift ? Math.min(low, norm / 2) : 32 * zero;
      points.add(Complex.ZERO);
    } else if (!(low > shift)) {
      return null;
    }
    points.addAll(cover(low, norm, hint));
    points.sort(Comparator.comparingDouble(Complex::getReal));
    return new Region(points, true);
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
  private void withoutNullSpace(ShiftedSystem system, Vec b, Vec x) {
    Vec product = b.zerosLike();
    system.cycle(b, x);
    pair.matrix().multiplyAccurately(x, product, run.team());
    product.scale(sign);
    system.cycle(product, x);
    run.countProducts(2);
  }

  private Box ritzValues(BiConsumer<Vec, Vec> inverse) {
    return ritzValues(new CycledInverse(pair, Box.REAL_LINE, inverse));
  }

  private Box ritzValues(Operator operator) {
    return Box.around(new LanczosSample(operator, null, false, STEPS, run).ritzValues());
  }
}
