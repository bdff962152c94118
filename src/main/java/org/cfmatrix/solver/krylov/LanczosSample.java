package org.cfmatrix.solver.krylov;

import java.util.List;
import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Run;
import org.jspecify.annotations.Nullable;

/** What Lanczos steps from a random vector show of the spectrum of a Hermitian operator. */
public final class LanczosSample {
  private final Operator operator;
  private final @Nullable ScalarFunction function;
  private final Run run;
  private final LanczosBasis basis;
  private HermitianProjection projection;

  /**
   * Takes the first steps.
   *
   * @param function if given, a Ritz value that proves it undefined on the spectrum throws
   * @param orthogonal whether to keep the basis, and keep it orthogonal
   */
  public LanczosSample(
      Operator operator,
      @Nullable ScalarFunction function,
      boolean orthogonal,
      int steps,
      Run run) {
    this.operator = operator;
    this.function = function;
    this.run = run;
    // The vectors are never combined, so the two of the recurrence suffice.
    basis = new LanczosBasis(operator, start(operator), orthogonal, 2, run);
    projection = projectAfter(steps);
  }

  /** The random vector from which every sample starts, so that it sees all of a spectrum. */
  public static Vec start(Operator operator) {
    return Vec.random(operator.size(), !operator.isReal(), 5);
  }

  /** Goes on until it has taken so many steps in all. */
  public void advanceTo(int steps) {
    if (basis.size() < steps) {
      projection = projectAfter(steps);
    }
  }

  private HermitianProjection projectAfter(int steps) {
    while (basis.size() < steps && !basis.isInvariant()) {
      basis.step();
      run.countProducts(1);
    }
    return new HermitianProjection(operator, basis.recurrence(), function);
  }

  /** The Ritz values, which ascend. */
  public List<Complex> ritzValues() {
    return projection.ritzValues();
  }

  /** The norm of the residual of the Ritz pair with this index. */
  public double residual(int index) {
    return projection.residual(index);
  }

  /** Whether a Ritz value of a graded matrix is too small to be told from a singularity at 0. */
  public boolean isUnresolved() {
    return projection.isUnresolved();
  }

  /** Whether the Ritz values are eigenvalues, so that more steps would show nothing. */
  public boolean isInvariant() {
    return basis.isInvariant();
  }

  /** About the norm of the operator. */
  public double norm() {
    return basis.recurrence().norm();
  }

  /** The places where eigenvalues with weights above 1 / horizon may still hide. */
  public Probes probes(double horizon) {
    return new Probes(
        basis.recurrence(),
        ritzValues(),
        Objects.requireNonNull(function),
        operator.enclosure(),
        horizon);
  }
}
