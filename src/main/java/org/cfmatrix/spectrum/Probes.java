package org.cfmatrix.spectrum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.basis.LanczosSums;
import org.cfmatrix.basis.Recurrence;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.OperatorBounds;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.runtime.Meter;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;

/**
 * The points at which the error bound of a Krylov approximation is sampled: between the Ritz
 * values, beyond them, and towards the singularities of f. They end at the enclosure, or where a
 * basis polynomial exceeds a limit; an eigenvector there has at most the inverse of that limit as
 * its weight in v. No limit holds at eigenvalues that a search has found.
 */
public final class Probes {
  /** The cost of a probe, for each step of the iteration. */
  private static final double PROBE_COST = 20;

  /** Beside a zero eigenvalue, others below this share of the norm cannot be told from it. */
  public static final double NULL_SPACE_GAP = 1e-13;

  private static final double[] SHARES_OF_RAY = {1, 0.6, 0.25, 1.0 / 16, 1.0 / 128};
  private static final int INNER_POINTS = 8;

  /** A caller may accept an error of so many times the tolerance that it has asked for. */
  private static final double NEARLY_MET = 100;

  /** The error that each of some points implies, given the value of f there. */
  @FunctionalInterface
  public interface Bounds {
    IntToDoubleFunction at(List<Complex> points, IntFunction<Complex> values);
  }

  private final Recurrence recurrence;
  private final List<Complex> ritzValues;
  private final ScalarFunction function;
  private final Box enclosure;
  private final double polynomialLimit;
  private final double closest;
  private final double gapAtZero;
  public final List<Complex> points = new ArrayList<>();
  private final List<Coefficients> polynomials = new ArrayList<>();
  private double tolerance = Double.POSITIVE_INFINITY;
  private final List<Complex> found = new ArrayList<>();
  private boolean touchesSingularity;
  private boolean nearsSingularity;

  /**
   * Places the probes.
   *
   * @param ritz the Ritz values, sorted by real part, with those that count as zero exactly so
   */
  Probes(
      Recurrence recurrence,
      List<Complex> ritz,
      ScalarFunction function,
      Box enclosure,
      double polynomialLimit) {
    this.recurrence = recurrence;
    ritzValues = ritz;
    this.function = function;
    this.enclosure = enclosure;
    this.polynomialLimit = polynomialLimit;
    closest = Scalars.EPSILON * recurrence.norm();
    boolean singular = function.vanishesAtZero() && ritz.contains(Complex.ZERO);
    gapAtZero =
        singular ? Math.max(NULL_SPACE_GAP * recurrence.norm(), 2 * function.zeroRadius()) : 0;
    if (recurrence.coupling() == 0) {
      return;
    }
    addBetween(ritz);
    int rays = enclosure.top == enclosure.bottom ? 2 : 8;
    for (int i = 0; i < rays; i++) {
      double angle = 2 * Math.PI * i / rays;
      addRay(ritz, Math.rint(Math.cos(angle)), Math.rint(Math.sin(angle)));
    }
    addTowardsSingularities(ritz);
    if (!function.mayJump()) {
      function
          .landmarks(Box.around(ritz), 0)
          .forEach(z -> add(enclosure.clamp(z), polynomialLimit));
    }
    for (Complex pole : function.poles()) {
      // A pole close to the spectrum makes a peak that is narrower than the other probes' spacing.
      for (double offset : new double[] {-2 * closest, 2 * closest}) {
        add(enclosure.clamp(pole.add(offset)), polynomialLimit);
      }
    }
  }

  /** The probes for a basis of the problem's vector, with Ritz values as for the constructor. */
  public static Probes of(Problem problem, Recurrence recurrence, List<Complex> ritz) {
    return of(
        problem.operator, problem.function(), problem.tolerance, problem.work, recurrence, ritz);
  }

  public static Probes of(
      OperatorBounds operator,
      ScalarFunction function,
      double tolerance,
      Work work,
      Recurrence recurrence,
      List<Complex> ritz) {
    Box enclosure = operator.enclosure();
    boolean bounded = Double.isFinite(enclosure.radius());
    if (bounded && recurrence.size() >= 8 && enclosure.radius() > 4 * recurrence.norm()) {
      enclosure = operator.tightEnclosure(work);
    }
    Probes probes =
        new Probes(recurrence, ritz, function, enclosure, 1 / operator.faintestWeight());
    probes.tolerance = tolerance;
    probes.found.addAll(operator.foundEigenvalues());
    return probes;
  }

  /** Adds places at which eigenvalues are suspected, whatever the enclosure says. */
  public Probes with(List<Complex> suspects) {
    for (Complex z : recurrence.coupling() == 0 ? Collections.<Complex>emptyList() : suspects) {
      add(z, polynomialLimit);
    }
    found.addAll(suspects);
    return this;
  }

  /** Whether the enclosure reaches a singularity of f. */
  public boolean nearsSingularity() {
    return nearsSingularity;
  }

  /** Whether an eigenvalue within rounding of a singularity has not been ruled out. */
  public boolean touchesSingularity() {
    return touchesSingularity;
  }

  /**
   * Bounds the error of V c as an approximation of f(A) q_0, for normal A.
   *
   * <p>V c is p(A) q_0 with p the sum of c_j p_j, so the error is (f - p)(A) q_0. Any mean of the
   * squares of the p_j has the integral 1 over the spectrum's weights, so the largest |f - p| over
   * the root of that mean is a bound. Half the mean's weight goes to the last polynomial.
   */
  public double error(ScalarFunction f, double logScale, Coefficients c) {
    return Math.max(errorWithinLimit(f, logScale, c), errorBeyondLimit(f, logScale));
  }

  /** At eigenvalues that a search has found, f and the polynomials may both exceed any double. */
  private double errorBeyondLimit(ScalarFunction f, double logScale) {
    List<Complex> far = new ArrayList<>(found);
    far.removeIf(z -> recurrence.coupling() == 0 || !isClear(z) || isWithinLimit(z));
    double largest = 0;
    for (Complex z : far) {
      double logOfWeight = -recurrence.logOfPolynomialsAt(z);
      largest = Math.max(largest, f.value(z, logScale - logOfWeight).abs());
    }
    return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
  }

  private double errorWithinLimit(ScalarFunction f, double logScale, Coefficients c) {
    if (f.mayJump()) {
      return errorOfBlackBox(f, logScale, c.norm(), (at, values) -> bounds(at, values, c));
    }
    double largest = 0;
    Coefficients values = f.values(points, logScale);
    for (int i = 0; i < points.size(); i++) {
      largest = Math.max(largest, bound(values.get(i), polynomials.get(i), c));
    }
    return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
  }

  /** Thousands of points on the real line are far cheaper side by side than one by one. */
  private IntToDoubleFunction bounds(
      List<Complex> at, IntFunction<Complex> values, Coefficients c) {
    double limit = 1e4 * polynomialLimit;
    Coefficients z = Coefficients.of(at.toArray(new Complex[0]));
    LanczosSums sums = z.isReal() ? recurrence.sumsAt(z.re, c) : null;
    return i -> {
      if (sums != null && Math.sqrt(sums.squares[i]) < limit) {
        return bound(
            values.apply(i), sums.combination.get(i), sums.last[i], Math.sqrt(sums.squares[i]));
      }
      Coefficients p = recurrence.polynomialsAt(at.get(i), limit);
      return p == null ? 0 : bound(values.apply(i), p, c);
    };
  }

  private double bound(Complex value, Coefficients p, Coefficients c) {
    Meter.count(PROBE_COST * p.size());
    return bound(value, c.dot(p), p.modulus(p.size() - 1), p.norm());
  }

  /** From the approximation, the last polynomial, and the norm of all polynomials at a point. */
  private double bound(Complex value, Complex approximation, double last, double norm) {
    return Scalars.distance(value, approximation)
        / Scalars.abs(last, norm / Math.sqrt(recurrence.size() + 1))
        * Math.sqrt(2);
  }

  /** The largest bound for a result of the given size; see {@link BlackBoxProbes}. */
  public double errorOfBlackBox(ScalarFunction f, double logScale, double size, Bounds bounds) {
    Bounds whereClear =
        (at, values) -> {
          IntToDoubleFunction bound = bounds.at(at, values);
          return i -> isClear(at.get(i)) ? bound.applyAsDouble(i) : 0;
        };
    return recurrence.coupling() == 0
        ? 0
        : new BlackBoxProbes(f, logScale, size, whereClear)
            .largest(points, ritzValues, NEARLY_MET * Math.max(tolerance, 1e-11) * size);
  }

  private void addBetween(List<Complex> ritz) {
    int gaps = ritz.size() - 1;
    int stride = 1 + gaps / INNER_POINTS;
    for (int i = 0; i < gaps; i++) {
      if (i % stride == stride / 2 || i == 0 || i == gaps - 1) {
        add(enclosure.clamp(ritz.get(i).add(ritz.get(i + 1)).divide(2)), polynomialLimit);
      }
    }
  }

  private void addRay(List<Complex> ritz, double towardsRe, double towardsIm) {
    Complex start = ritz.get(0);
    for (Complex z : ritz) {
      double gain =
          (z.getReal() - start.getReal()) * towardsRe
              + (z.getImaginary() - start.getImaginary()) * towardsIm;
      start = gain > 0 ? z : start;
    }
    start = enclosure.clamp(start);
    Complex direction = Complex.ofCartesian(towardsRe, towardsIm);
    double length = Math.min(lengthInside(start, direction), polynomialLimit * recurrence.norm());
    if (length > closest && !isWithinLimit(start.add(direction.multiply(length)))) {
      double near = closest;
      while (length > 1.1 * near) {
        double middle = Math.sqrt(near) * Math.sqrt(length);
        if (isWithinLimit(start.add(direction.multiply(middle)))) {
          near = middle;
        } else {
          length = middle;
        }
      }
    }
    for (double share : SHARES_OF_RAY) {
      add(start.add(direction.multiply(share * length)), Double.POSITIVE_INFINITY);
    }
    for (double near = length / 1024; near > recurrence.norm() / 256; near /= 8) {
      add(start.add(direction.multiply(near)), polynomialLimit);
    }
  }

  private double lengthInside(Complex start, Complex direction) {
    double length = Double.POSITIVE_INFINITY;
    if (direction.getReal() != 0) {
      length =
          Math.abs((direction.getReal() > 0 ? enclosure.right : enclosure.left) - start.getReal());
    }
    if (direction.getImaginary() != 0) {
      double side = direction.getImaginary() > 0 ? enclosure.top : enclosure.bottom;
      length = Math.min(length, Math.abs(side - start.getImaginary()));
    }
    return length;
  }

  /** Adds points from the nearest Ritz value on each side of the singularities. */
  private void addTowardsSingularities(List<Complex> ritz) {
    Map<Integer, Complex> nearest = new TreeMap<>();
    for (Complex z : ritz) {
      Complex singularity = function.nearestSingularity(z);
      if (singularity == null) {
        return;
      }
      Complex offset = z.subtract(singularity);
      int side = (offset.getReal() < 0 ? 2 : 0) + (offset.getImaginary() < 0 ? 1 : 0);
      Complex other = nearest.get(side);
      if (!(gapAtZero > 0 && Scalars.isZero(z))
          && (other == null || offset.abs() < Domain.clearance(function, other))) {
        nearest.put(side, z);
      }
    }
    for (Complex z : nearest.values()) {
      addTowards(z, Objects.requireNonNull(function.nearestSingularity(z)));
    }
  }

  private void addTowards(Complex start, Complex singularity) {
    Complex offset = start.subtract(singularity);
    double last = 1.01 * Math.max(closest, gapAtZero) / offset.abs();
    Complex previous = start;
    nearsSingularity |= enclosure.contains(singularity);
    for (double share = 0.5; ; share *= share > 0.1 ? 0.5 : 1.0 / 16) {
      Complex z = enclosure.clamp(singularity.add(offset.multiply(Math.max(share, last))));
      if (z.equals(previous)) {
        return;
      }
      add(z, Double.POSITIVE_INFINITY);
      if (!isWithinLimit(z)) {
        return;
      }
      if (!(share > last)) {
        touchesSingularity |= Domain.clearance(function, z) < 2 * Math.max(closest, gapAtZero);
        // f may jump at the singularity, while the polynomial goes smoothly through it.
        add(enclosure.clamp(singularity.subtract(offset.multiply(last))), polynomialLimit);
        return;
      }
      previous = z;
    }
  }

  private boolean isWithinLimit(Complex z) {
    return recurrence.polynomialsAt(z, polynomialLimit) != null;
  }

  private boolean isClear(Complex z) {
    return Domain.clearance(function, z) >= closest && (gapAtZero == 0 || z.abs() >= gapAtZero);
  }

  private void add(Complex z, double limit) {
    if (isClear(z)) {
      Coefficients p = recurrence.polynomialsAt(z, limit);
      if (p != null) {
        points.add(z);
        polynomials.add(p);
      }
    }
  }
}
