package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.TridiagonalEigen;
import org.cfmatrix.solver.Domain;
import org.jspecify.annotations.Nullable;

/**
 * The CF system projected on a Lanczos basis. In the eigenvectors of the tridiagonal H it falls
 * apart into one tridiagonal solve with the pencil for each Ritz value.
 */
final class HermitianProjection {
  private final Operator operator;
  private final TridiagonalEigen eigen;
  private final int size;
  private final double norm;
  private final double coupling;

  /** The places in the decomposition of the Ritz values, which ascend. */
  private final Integer[] order;

  private final List<Complex> ritz = new ArrayList<>();
  private final double[] weights;
  private boolean unresolved;

  /** Throws if a Ritz value proves that the function is not defined on the spectrum. */
  HermitianProjection(Operator operator, Recurrence recurrence, @Nullable ScalarFunction function) {
    this.operator = operator;
    eigen = recurrence.tridiagonalEigen();
    size = recurrence.size();
    norm = recurrence.norm();
    coupling = recurrence.coupling();
    double[] values = eigen.values();
    order = new Integer[size];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, (i, j) -> Double.compare(values[i], values[j]));
    weights = new double[size];
    Box enclosure = operator.enclosure();
    double uncertainty = Domain.uncertainty(norm, size);
    for (int i = 0; i < size; i++) {
      Complex z = enclosure.clamp(Scalars.real(values[order[i]]));
      boolean zero = function != null && Domain.isZero(function, enclosure, z, uncertainty);
      boolean violated = function != null && Domain.isViolated(function, enclosure, z, uncertainty);
      if ((zero || violated) && Domain.isUnresolved(operator, z, uncertainty)) {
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
      ritz.add(zero ? Complex.ZERO : z);
      weights[i] = eigen.firstRow()[order[i]];
    }
  }

  List<Complex> ritzValues() {
    return ritz;
  }

  /** Whether a Ritz value of a graded matrix is too small to be told from a singularity at 0. */
  boolean isUnresolved() {
    return unresolved;
  }

  /** The norm of the residual of the Ritz pair with this index. */
  double residual(int index) {
    return Math.abs(coupling * eigen.lastRow()[order[index]]);
  }

  /** Solves the projected system for one function. */
  Estimate solve(ScalarFunction function, double tolerance, Probes probes) {
    RealSamples samples = new RealSamples(function, ritz);
    double logScale = samples.logScale();
    Coefficients exact = samples.exact();
    double gain = exact.get(largest(exact)).abs();
    // The fraction's error is relative to the largest |f|, and the tolerance to the result.
    double share = gain > 0 ? weighted(exact).norm() / gain : 1;
    Coefficients scaled = weighted(samples.fit(tolerance * share / 200));
    double floor = scaled.distance(weighted(exact)) + rounding(function, logScale, exact, gain);
    if (unresolved && !function.vanishesAtZero()) {
      floor = Math.max(floor, scaled.norm());
    }
    Coefficients c = new Coefficients(size);
    for (int i = 0; i < size; i++) {
      c.set(order[i], scaled.get(i));
    }
    eigen.multiply(c.isReal() ? Collections.singletonList(c.re) : Arrays.asList(c.re, c.im));
    return new Estimate(
        c, logScale, samples.degree(), gain, floor, probes.error(function, logScale, c));
  }

  /**
   * Rounding acts as a small change of A. That moves each eigenvalue, which costs f' there, and
   * leaks each eigenvector into the others, which costs the divided differences of f.
   */
  private double rounding(
      ScalarFunction function, double logScale, Coefficients exact, double gain) {
    // Beside a branch point a longer step would flatten the slope.
    double step = (unresolved ? 1 : 64) * Scalars.EPSILON * norm;
    Coefficients moved = new Coefficients(size);
    for (int i = 0; i < size; i++) {
      boolean fixed = function.vanishesAtZero() && Scalars.isZero(ritz.get(i));
      moved.set(i, fixed ? Complex.ZERO : function.value(ritz.get(i).add(step), logScale));
    }
    double slope = 0;
    if (step > 0) {
      slope = weighted(moved).distance(weighted(exact)) / step;
      for (int target : new int[] {0, size - 1, largest(exact), nearestToZero()}) {
        slope = Math.max(slope, leak(exact, ritz.get(target).getReal() + step, moved.get(target)));
      }
    }
    double growth = 1 + Math.sqrt(size) / 8;
    return growth * (operator.noise() * norm * slope + 2 * Scalars.EPSILON * gain);
  }

  private double leak(Coefficients exact, double z, Complex value) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      double gap =
          Math.max(
              Math.abs(ritz.get(i).getReal() - z),
              (unresolved ? 0.5 : 32) * Scalars.EPSILON * norm);
      double difference =
          Scalars.abs(exact.re[i] - value.getReal(), exact.im[i] - value.getImaginary());
      sum = Scalars.abs(sum, weights[i] * difference / gap);
    }
    return sum;
  }

  private Coefficients weighted(Coefficients values) {
    Coefficients product = new Coefficients(size);
    for (int i = 0; i < size; i++) {
      product.re[i] = weights[i] * values.re[i];
      product.im[i] = weights[i] * values.im[i];
    }
    return product;
  }

  private int largest(Coefficients values) {
    int best = 0;
    for (int i = 1; i < size; i++) {
      if (Scalars.abs(values.re[i], values.im[i]) > Scalars.abs(values.re[best], values.im[best])) {
        best = i;
      }
    }
    return best;
  }

  private int nearestToZero() {
    int best = 0;
    for (int i = 1; i < size; i++) {
      if (Math.abs(ritz.get(i).getReal()) < Math.abs(ritz.get(best).getReal())) {
        best = i;
      }
    }
    return best;
  }
}
