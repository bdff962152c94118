package org.cfmatrix.solver.krylov;

import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.solver.Domain;
import org.jspecify.annotations.Nullable;

/** Notices when cycle after cycle has a converged Ritz value on a pole or cut of f. */
final class SingularityWatch {
  private final ScalarFunction function;
  private int cycles;
  private int cyclesOnSingularity;
  private @Nullable Complex latest;

  SingularityWatch(ScalarFunction function) {
    this.function = function;
  }

  /** Looks at a finished cycle of an operator with about this norm. */
  void observe(Cycle cycle, List<Complex> ritz, double norm) {
    cycles++;
    double near = Math.sqrt(Scalars.EPSILON) * norm;
    for (Complex z : ritz) {
      if (Domain.clearance(function, z) < near
          && z.abs() > near
          && cycle.residual(z) < z.abs() / 50) {
        latest = z;
        cyclesOnSingularity++;
        return;
      }
    }
  }

  /** The latest such Ritz value, if at least half of the cycles had one. */
  @Nullable Complex suspect() {
    return 2 * cyclesOnSingularity >= cycles ? latest : null;
  }
}
