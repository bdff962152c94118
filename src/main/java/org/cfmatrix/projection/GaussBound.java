package org.cfmatrix.projection;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.basis.Recurrence;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.LanczosRitzValues;

/**
 * Bounds the error of the Gauss rule of k Lanczos steps, from values of f alone.
 *
 * <p>Let h interpolate f at the Ritz values x_i of step k and y_j of step k - 1. The rule is exact
 * for h, so its error is the integral of f - h over the spectrum's weights. Both |p_k p_(k-1)| and
 * the mean of the squares of the p_j have an integral of at most 1, so twice the largest |f - h|
 * over their sum is a bound. With r_i = 1 / p_k'(x_i) and s_j = 1 / p_(k-1)'(y_j),
 *
 * <pre>(f - h)(z) = p_k(z) p_(k-1)(z) sum over i and j of r_i s_j f[x_i, y_j, z].</pre>
 */
final class GaussBound {
  private final Recurrence recurrence;
  private final ScalarFunction function;
  private final double logScale;

  /** The x_i, then the y_j. */
  private final double[] nodes;

  private final Coefficients values;

  /** The double sum is that of these factors times f[node, z]. */
  private final double[] factors;

  /** Takes a basis of at least two steps, with f / exp(logScale) at its Ritz values. */
  GaussBound(Problem problem, Recurrence recurrence, LanczosRitzValues ritz, RealSamples samples) {
    this.recurrence = recurrence;
    function = problem.function();
    logScale = samples.logScale;
    int k = recurrence.size();
    LanczosRitzValues earlier =
        new LanczosRitzValues(problem.operator, recurrence.withoutLastStep(), function);
    nodes = new double[2 * k - 1];
    factors = new double[nodes.length];
    double[] r = new double[k];
    for (int i = 0; i < k; i++) {
      nodes[i] = ritz.values.get(i).getReal();
      r[i] = residue(ritz, i);
    }
    List<Complex> places = new ArrayList<>(earlier.values);
    places.replaceAll(y -> Scalars.real(apart(y.getReal(), k)));
    values = samples.exact.followedBy(function.values(places, logScale));
    for (int j = 0; j < k - 1; j++) {
      Interruption.check();
      double y = places.get(j).getReal();
      nodes[k + j] = y;
      double s = residue(earlier, j);
      for (int i = 0; i < k; i++) {
        double factor = r[i] * s / (nodes[i] - y);
        factors[i] += factor;
        factors[k + j] -= factor;
      }
    }
  }

  /** The inverse of the last polynomial's slope at one of its roots, which alternates in sign. */
  private static double residue(LanczosRitzValues ritz, int index) {
    double size = Math.abs(ritz.weight(index)) * ritz.residual(index);
    return (ritz.values.size() - index) % 2 == 1 ? size : -size;
  }

  /** A converged Ritz value is the same in both steps, so it is moved by its own rounding. */
  private double apart(double y, int k) {
    double gap = 2 * Scalars.EPSILON * recurrence.norm();
    double moved = y;
    for (int i = 0; i < k; i++) {
      moved = Math.abs(nodes[i] - moved) < gap ? nodes[i] + gap : moved;
    }
    return moved;
  }

  /** The bound as far as these real points show it, for a start vector of norm 1. */
  double over(List<Complex> points) {
    Coefficients found = function.values(points, logScale);
    double largest = 0;
    for (int i = 0; i < points.size(); i++) {
      Interruption.check();
      largest = Math.max(largest, at(points.get(i), found.get(i)));
    }
    return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
  }

  /** The bound that one point shows, given the value of f there. */
  double at(Complex z, Complex value) {
    Coefficients p = recurrence.polynomialsAt(z, Double.POSITIVE_INFINITY);
    if (p == null) {
      return 0;
    }
    Coefficients sums = new Coefficients(2);
    for (int i = 0; i < nodes.length; i++) {
      if (nodes[i] == z.getReal()) {
        return 0;
      }
      double factor = factors[i] / (nodes[i] - z.getReal());
      sums.re[0] += factor * (values.re[i] - value.getReal());
      sums.im[0] += factor * (values.im[i] - value.getImaginary());
      sums.re[1] += factor * values.re[i];
      sums.im[1] += factor * values.im[i];
    }
    int k = p.size() - 1;
    double norm = p.norm();
    double product = (p.re[k] / norm) * (p.re[k - 1] / norm);
    // Two forms of one number: the first loses digits where f(z) is large, the second beside a
    // node.
    double divided = sums.get(0).abs() * Math.abs(product);
    double split = value.divide(norm).divide(norm).add(sums.get(1).multiply(product)).abs();
    return 2 * Math.min(divided, split) / (Math.abs(product) + 1.0 / (k + 1));
  }
}
