package org.cfmatrix.dense;

import org.cfmatrix.runtime.Meter;

/** A mutable real or complex vector of unevaluated sums of two doubles. */
public final class DoubleDoubleVec {
  /** The cost of a multiply-add. */
  public static final double MULTIPLY_ADD = 1;

  /** The nearest doubles. */
  public final Vec high;

  final Vec low;

  DoubleDoubleVec(Vec high, Vec low) {
    this.high = high;
    this.low = low;
  }

  /** Shares the arrays. */
  public static DoubleDoubleVec of(Vec x) {
    return new DoubleDoubleVec(x, x.zerosLike());
  }

  static DoubleDoubleVec zeros(int size, boolean complex) {
    return of(Vec.zeros(size, complex));
  }

  /** Shares the arrays, as {@link Vec#as} does. */
  public DoubleDoubleVec as(boolean complex) {
    return new DoubleDoubleVec(high.as(complex), low.as(complex));
  }

  /** Adds (a + aLow) x, or i times that. This vector has to be complex if the term is. */
  void add(double a, double aLow, boolean imaginary, DoubleDoubleVec x) {
    for (int q = 0; q < x.high.partCount() && a != 0; q++) {
      int p = imaginary ? 1 - q : q;
      double sign = imaginary && q == 1 ? -1 : 1;
      Meter.count(MULTIPLY_ADD * high.size());
      DoubleDoubleKernels.add(
          sign * a, sign * aLow, x.high.part(q), x.low.part(q), high.part(p), low.part(p));
    }
  }

  /** Multiplies each entry by its own power of two, or by zero. */
  void scale(double[] factors) {
    high.scale(factors);
    low.scale(factors);
  }

  /** The 2-norm of the difference. */
  public double distance(DoubleDoubleVec other) {
    return minus(other).norm();
  }

  public Vec minus(DoubleDoubleVec other) {
    Vec difference = high.copy();
    difference.add(-1, 0, other.high);
    difference.add(1, 0, low);
    difference.add(-1, 0, other.low);
    return difference;
  }
}
