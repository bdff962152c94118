package org.cfmatrix.basis;

import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.scalar.Scalars;

/**
 * Continues a Krylov process after a breakdown. An exact zero may be an accident of rounding that
 * hides an eigenvector which f would amplify, so the next vector is set to random entries of the
 * size of rounding. Entries that are zero by structure stay zero.
 */
public final class Breakdown {
  /** Squares of smaller norms would underflow. */
  public static final double TINY = 1e-140;

  /** The size of the noise, as a share of the terms in A x. */
  public static final double NOISE = Scalars.EPSILON / 8;

  private Breakdown() {}

  /** Overwrites next with noise of the size of the rounding in A x, for x of norm 1. */
  static void fillWithNoise(Operator operator, Vec x, double norm, int step, Vec next) {
    Vec noise = Vec.random(x.size(), x.isComplex(), step);
    for (int i = 0; i < x.size(); i++) {
      if (x.re()[i] == 0 && x.part(x.partCount() - 1)[i] == 0) {
        noise.re()[i] = 0;
        noise.part(x.partCount() - 1)[i] = 0;
      }
    }
    double size = NOISE * Math.max(norm, operator.magnitudeOn(x));
    next.clear();
    next.add(size / noise.norm(), 0, noise);
  }

  public static void requireFinite(double norm) {
    if (!Double.isFinite(norm)) {
      throw new CFMatrixException(
          CFMatrixException.Kind.OVERFLOW,
          "A product with A is not finite. Check the entries of A, or scale it.");
    }
  }
}
