package org.cfmatrix.precise;

import org.apache.commons.numbers.core.DD;

/**
 * Unevaluated sums of two doubles, with Dekker's exact product and Knuth's exact sum. See Ogita,
 * Rump and Oishi, "Accurate sum and dot product", 2005.
 */
final class DoubleDoubles extends Numbers {
  static final int BITS = 106;

  /** Splits a double into two halves whose products are exact. */
  private static final double SPLITTER = 0x1p27 + 1;

  private final double[] high;
  private final double[] low;

  DoubleDoubles(int length) {
    high = new double[length];
    low = new double[length];
  }

  @Override
  int bits() {
    return BITS;
  }

  @Override
  Numbers zeros(int length) {
    return new DoubleDoubles(length);
  }

  @Override
  double get(int i) {
    return high[i];
  }

  @Override
  int exponent(int i) {
    return exponentOf(high[i]);
  }

  @Override
  void set(int i, double value) {
    high[i] = value;
    low[i] = 0;
  }

  @Override
  void copy(int i, Numbers x, int j) {
    high[i] = ((DoubleDoubles) x).high[j];
    low[i] = ((DoubleDoubles) x).low[j];
  }

  @Override
  void addMultiple(Numbers factors, int k, Numbers x) {
    double a = ((DoubleDoubles) factors).high[k];
    if (a != 0) {
      DoubleDoubles row = (DoubleDoubles) x;
      add(a, ((DoubleDoubles) factors).low[k], row.high, row.low, high, low);
    }
  }

  private static void add(
      double a, double aLow, double[] xHigh, double[] xLow, double[] yHigh, double[] yLow) {
    double a1 = SPLITTER * a - (SPLITTER * a - a);
    double a2 = a - a1;
    for (int i = 0; i < yHigh.length; i++) {
      double b = xHigh[i];
      double b1 = SPLITTER * b - (SPLITTER * b - b);
      double b2 = b - b1;
      double product = a * b;
      double rest = ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2 + (a * xLow[i] + aLow * b);
      double sum = yHigh[i] + product;
      double taken = sum - yHigh[i];
      rest += (yHigh[i] - (sum - taken)) + (product - taken) + yLow[i];
      double total = sum + rest;
      yLow[i] = rest - (total - sum);
      yHigh[i] = total;
    }
  }

  @Override
  Numbers reciprocal(int i) {
    DD inverse = DD.ofSum(high[i], low[i]).reciprocal();
    DoubleDoubles one = new DoubleDoubles(1);
    one.high[0] = inverse.hi();
    one.low[0] = inverse.lo();
    return one;
  }
}
