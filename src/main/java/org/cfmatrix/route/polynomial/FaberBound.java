package org.cfmatrix.route.polynomial;

import java.util.Collections;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.scalar.Scalars;

/**
 * Bounds the truncation error of a Faber series for exp(t A), and so for its averages over t,
 * whether or not the ellipse holds the numerical range.
 *
 * <p>The first n terms of exp(s A) v solve y' = A y but for a defect in the two last basis vectors.
 * Cauchy's estimate on the circle |w| = R bounds the defect's weights, and exp((t - s) A) carries
 * it to the end. That grows no faster than the numerical range allows, and by no more than the root
 * of the matrix's size beyond what the Gershgorin discs allow.
 */
public final class FaberBound {
  /** The series allow for a result that is this share of the largest |f| times the vector. */
  private static final double SMALLEST_RESULT = 1e-3;

  /**
   * The logarithms of the radii start at the first of these, and rise by the second as a factor.
   */
  private static final double FIRST_RATE = 1e-3;

  private static final double SPACING = 1.15;
  private static final int RADII = 68;

  private final double[] rates = new double[RADII];
  private final double[] logFactors = new double[RADII];

  /** Errors are those of f / exp(logScale). */
  final double logScale;

  /** The largest |f| on the ellipse, which is at its tip. */
  final double gain;

  /**
   * Prepares the bounds.
   *
   * @param ellipse one whose tip is the end of the Gershgorin discs or of the numerical range
   * @param rangeEnd the end of the numerical range, at the tip or beyond it
   */
  public FaberBound(ScalarFunction function, Ellipse ellipse, double rangeEnd, double size) {
    double tip = ellipse.at(1);
    logScale = function.logScale(new Region(Collections.singletonList(Scalars.real(tip)), true));
    gain = function.value(Scalars.real(tip), logScale).abs();
    for (int i = 0; i < RADII; i++) {
      rates[i] = i == 0 ? FIRST_RATE : SPACING * rates[i - 1];
      double radius = Math.exp(rates[i]);
      double z = ellipse.at(radius);
      double carrying = Math.sqrt(size) * ellipse.p / (z - tip);
      double byRange = ellipse.p / (z - rangeEnd);
      carrying = byRange > 0 ? Math.min(carrying, byRange) : carrying;
      double defect = 2 * (radius + Math.abs(ellipse.g));
      double logFactor =
          Math.log(carrying * defect * function.value(Scalars.real(z), logScale).getReal());
      logFactors[i] = Double.isFinite(logFactor) ? logFactor : Double.POSITIVE_INFINITY;
    }
  }

  /** The error of the first so many terms, two or more, for basis vectors of norm 1. */
  double truncation(int terms) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < RADII; i++) {
      least = Math.min(least, logFactors[i] - terms * rates[i]);
    }
    return Math.exp(least);
  }

  /** The terms for which a series needs weights; may be infinite. */
  public double termsToPrepare(double tolerance) {
    return termsFor(tolerance * SMALLEST_RESULT * gain / 4);
  }

  /** The fewest terms with at most this error; may be infinite. */
  double termsFor(double error) {
    double logError = Math.log(error);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < RADII; i++) {
      least = Math.min(least, (logFactors[i] - logError) / rates[i]);
    }
    return Math.max(2, Math.ceil(least));
  }
}
