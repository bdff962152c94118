package org.cfmatrix.solver.krylov;

import java.util.Arrays;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Run;

/** Krylov processes from a random vector, which see all of a spectrum, and points to cover it. */
public final class Sampling {
  /** Enough points to follow the error curve of a near-best fraction. */
  public static final int POINTS = 60;

  private Sampling() {}

  public static Vec start(Operator operator) {
    return Vec.random(operator.size(), !operator.isReal(), 5);
  }

  public static void advance(LanczosBasis basis, int steps, Run run) {
    while (basis.size() < steps && !basis.isInvariant()) {
      basis.step();
      run.countProducts(1);
    }
  }

  /** One orthogonal Arnoldi cycle from a random vector. */
  public static ArnoldiBasis arnoldi(Operator operator, int steps, Run run) {
    Vec start = start(operator);
    Heap.require((steps + 2) * start.bytes(), "Estimating the spectrum");
    ArnoldiBasis basis = new ArnoldiBasis(operator, start, true, steps, run);
    while (basis.cycleLength() < steps && !basis.isInvariant()) {
      basis.step();
      run.countProducts(1);
    }
    return basis;
  }

  /** No points unless the ends are positive and in order. */
  public static double[] geometric(double from, double to) {
    double[] values = new double[from > 0 && from <= to ? POINTS : 0];
    Arrays.setAll(values, i -> from * Math.pow(to / from, i / (POINTS - 1.0)));
    return values;
  }
}
