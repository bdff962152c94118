package org.cfmatrix.route.polynomial;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Scalars;

/**
 * The image of the unit circle under w to centre + p (w + g / w), with its polynomials P_0 = 1 and
 * P_k = (w^k + (g / w)^k) / 2. They are Faber's, halved; for g = 1 the ellipse is an interval and
 * they are Chebyshev's. None has a norm above 1 at a matrix whose numerical range lies inside.
 */
public final class Ellipse {
  public final double centre;
  final double p;
  final double g;

  /** The imaginary part of the centre. */
  public final double lift;

  /** The tip is the end of the horizontal axis at which w = 1. */
  public Ellipse(double otherEnd, double tip, double height, double lift) {
    this.lift = lift;
    double halfWidth = Math.abs(tip - otherEnd) / 2;
    centre = (otherEnd + tip) / 2;
    p = Math.copySign((halfWidth + height) / 2, tip - otherEnd);
    g = (halfWidth - height) / (halfWidth + height);
  }

  /** How many times as tall as a box an ellipse must be, if it passes the sides by the bulge. */
  public static double stretchForCorners(double halfWidth, double bulge) {
    return 1 / Math.sqrt(1 - Math.pow(halfWidth / (halfWidth + bulge), 2));
  }

  /** P_j(z) = scale(j) (z - centre - i lift) P_(j-1)(z) + back(j) P_(j-2)(z), for j from 1. */
  public double scale(int j) {
    return (j == 1 ? 0.5 : 1) / p;
  }

  public double back(int j) {
    return j == 1 ? 0 : -g;
  }

  /** The image of a point of the unit circle. */
  Complex at(double cosine, double sine) {
    return Complex.ofCartesian(centre + p * (1 + g) * cosine, lift + p * (1 - g) * sine);
  }

  /** The real part of the image of a real w. */
  double at(double w) {
    return centre + p * (w + g / w);
  }

  /** No point of the ellipse has a larger modulus. */
  double radius() {
    return Scalars.abs(centre, lift) + Math.abs(p) * (1 + Math.abs(g));
  }
}
