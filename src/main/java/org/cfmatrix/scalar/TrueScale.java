package org.cfmatrix.scalar;

/**
 * The factor exp(logScale) 2^exponent that gives a result its true size, as rest 2^shift. The
 * factor itself may lie outside the range of doubles.
 */
public final class TrueScale {
  public static final double LN2_HIGH = 0x1.62e42feep-1;
  public static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  public final double rest;
  public final int shift;

  public TrueScale(double logScale, int exponent) {
    double log = Math.max(-1e5, Math.min(1e5, logScale));
    long twos = Math.abs(log) < 300 && exponent == 0 ? 0 : Math.round(log / LN2_HIGH);
    rest = Math.exp(log - (double) twos * LN2_HIGH - (double) twos * LN2_LOW);
    shift = (int) twos + exponent;
  }

  public double times(double value) {
    return Math.scalb(rest * value, shift);
  }

  /** Below the normal range there is no relative accuracy to be had: zeros are the answer. */
  public double relativeError(double norm, double error) {
    double relative = error == 0 || Double.isInfinite(error) ? error : error / norm;
    return times(norm) < Double.MIN_NORMAL
        ? Math.min(relative, Math.scalb(rest * error, shift + 1022))
        : relative;
  }
}
