package org.cfmatrix.solver.krylov;

import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Run;

/** What one orthogonal Arnoldi cycle from a random vector shows of the spectrum of an operator. */
public final class ArnoldiSample {
  private final Operator operator;
  private final ArnoldiBasis basis;
  private final Cycle cycle;

  public ArnoldiSample(Operator operator, int steps, Run run) {
    this.operator = operator;
    Vec start = LanczosSample.start(operator);
    Heap.require((steps + 2) * start.bytes(), "Estimating the spectrum");
    basis = new ArnoldiBasis(operator, start, true, steps, run);
    while (basis.cycleLength() < steps && !basis.isInvariant()) {
      basis.step();
      run.countProducts(1);
    }
    cycle = basis.cycle();
  }

  /** The Ritz values, in a new list. */
  public List<Complex> ritzValues() {
    return cycle.schur().eigenvalues();
  }

  /** The same with those that count as zero exactly so. Throws if f is not defined at one. */
  public List<Complex> ritzValuesInDomain(ScalarFunction function) {
    cycle.requireDefined(function, operator, norm());
    return cycle.ritzValues(function, operator, norm());
  }

  /** The least norm of (A - z) x among the unit vectors x that the basis spans. */
  public double residual(Complex z) {
    return cycle.residual(z);
  }

  /** Whether the Ritz values are eigenvalues, so that more steps would show nothing. */
  public boolean isInvariant() {
    return basis.isInvariant();
  }

  /** About the norm of the operator. */
  public double norm() {
    return basis.recurrence().norm();
  }
}
