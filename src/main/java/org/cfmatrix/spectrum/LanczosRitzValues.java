package org.cfmatrix.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.basis.LanczosBasis;
import org.cfmatrix.basis.Recurrence;
import org.cfmatrix.dense.TridiagonalEigen;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.OperatorBounds;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/** The Ritz values of a Lanczos basis, in ascending order, tested against the domain of f. */
public final class LanczosRitzValues {
  /** The rounding of long sums can move a zero eigenvalue by so many times the usual amount. */
  private static final double LONG_SUMS = 1000;

  private final TridiagonalEigen eigen;
  private final double coupling;

  /** For each Ritz value, its place in the decomposition. */
  private final Integer[] order;

  /** Those that count as zero are exactly so. */
  public final List<Complex> values = new ArrayList<>();

  private boolean unresolved;

  /** Takes the basis to so many steps, or to an invariant space, and returns its Ritz values. */
  static LanczosRitzValues after(int steps, LanczosBasis basis, @Nullable ScalarFunction function) {
    while (basis.size() < steps && !basis.isInvariant()) {
      basis.step();
    }
    return new LanczosRitzValues(basis.operator, basis.recurrence, function);
  }

  /** Throws if a Ritz value proves that the function is not defined on the spectrum. */
  public LanczosRitzValues(
      OperatorBounds operator, Recurrence recurrence, @Nullable ScalarFunction function) {
    eigen = recurrence.tridiagonalEigen();
    coupling = recurrence.coupling();
    double norm = recurrence.norm();
    double[] unsorted = eigen.values;
    order = new Integer[recurrence.size()];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, (i, j) -> Double.compare(unsorted[i], unsorted[j]));
    Box enclosure = operator.enclosure();
    double uncertainty = Domain.uncertainty(norm, order.length);
    for (int i = 0; i < order.length; i++) {
      Complex z = enclosure.clamp(Scalars.real(unsorted[order[i]]));
      boolean zero = function != null && Domain.isZero(function, enclosure, z, uncertainty);
      boolean violated = function != null && Domain.isViolated(function, enclosure, z, uncertainty);
      boolean hidden =
          function != null
              && (zero || Domain.isSingularAtZero(function))
              && function.zeroRadius() == 0
              && Domain.isUnresolved(operator, z, uncertainty);
      boolean doubtful =
          function != null
              && violated
              && !zero
              && (function.vanishesAtZero()
                  || (Domain.isSingularAtZero(function) && operator.isGraded()))
              && z.abs() < LONG_SUMS * uncertainty;
      if (hidden || doubtful) {
        unresolved = true;
        zero = false;
        z = Scalars.real(Math.max(Math.abs(z.getReal()), Scalars.EPSILON * uncertainty));
      } else if (function != null && violated && !zero) {
        // The least eigenvalue is at most the least Ritz value, so a cut to the left catches it.
        boolean cutToTheLeft = Domain.clearance(function, z.subtract(4 * norm)) == 0;
        if (cutToTheLeft || residual(i) <= uncertainty) {
          throw Domain.violation(function, z);
        }
      }
      values.add(zero ? Complex.ZERO : z);
    }
  }

  /** Whether a Ritz value is too small to be told from a singularity at 0. */
  public boolean isUnresolved() {
    return unresolved;
  }

  /** The norm of the residual of the Ritz pair with this index. */
  public double residual(int index) {
    return Math.abs(coupling * eigen.lastRow[order[index]]);
  }

  /** The weight of this Ritz vector in the first vector of the basis. */
  public double weight(int index) {
    return eigen.firstRow[order[index]];
  }

  /** Takes the weights of the Ritz vectors to those of the Lanczos vectors. */
  public Coefficients toBasis(Coefficients weights) {
    Coefficients c = new Coefficients(order.length);
    for (int i = 0; i < order.length; i++) {
      c.set(order[i], weights.get(i));
    }
    eigen.multiply(c.isReal() ? Collections.singletonList(c.re) : Arrays.asList(c.re, c.im));
    return c;
  }
}
