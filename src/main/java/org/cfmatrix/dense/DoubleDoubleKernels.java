package org.cfmatrix.dense;

import java.util.Arrays;

/**
 * Unchecked loops over unevaluated sums of two doubles, with Dekker's exact product and Knuth's
 * exact sum. See Ogita, Rump and Oishi, "Accurate sum and dot product", 2005.
 */
public final class DoubleDoubleKernels {
  /** Splits a double into two halves whose products are exact. */
  private static final double SPLITTER = 0x1p27 + 1;

  /** Rows from this length on repay several passes. */
  private static final int SHORT = 32;

  /** Two rows for each thread, which grow as needed. */
  private static final ThreadLocal<double[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[2][0]);

  private DoubleDoubleKernels() {}

  /** y += (a + aLow) x. */
  public static void add(
      double a, double aLow, double[] xHigh, double[] xLow, double[] yHigh, double[] yLow) {
    // The rows of a triangular matrix begin or end with zeros.
    int from = 0;
    int to = yHigh.length;
    while (from < to && xHigh[from] == 0) {
      from++;
    }
    while (from < to && xHigh[to - 1] == 0) {
      to--;
    }
    if (to - from < Math.max(SHORT, yHigh.length / 2)) {
      addInOnePass(a, aLow, xHigh, xLow, yHigh, yLow, from, to);
    } else {
      addInPasses(a, aLow, xHigh, xLow, yHigh, yLow);
    }
  }

  private static void addInOnePass(
      double a,
      double aLow,
      double[] xHigh,
      double[] xLow,
      double[] yHigh,
      double[] yLow,
      int from,
      int to) {
    double a1 = SPLITTER * a - (SPLITTER * a - a);
    double a2 = a - a1;
    for (int i = from; i < to; i++) {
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

  /** The same steps, in loops whose bodies are short enough for the JIT to vectorise. */
  private static void addInPasses(
      double a, double aLow, double[] xHigh, double[] xLow, double[] high, double[] low) {
    double[][] scratch = SCRATCH.get();
    if (scratch[0].length < high.length) {
      Arrays.setAll(scratch, i -> new double[high.length]);
    }
    double[] heads = scratch[0];
    double[] rest = scratch[1];
    double a1 = SPLITTER * a - (SPLITTER * a - a);
    split(xHigh, heads);
    startRest(a, a1, xHigh, heads, rest);
    addTail(a - a1, xHigh, heads, rest);
    addLowParts(a, aLow, xHigh, xLow, rest);
    addRounded(a, xHigh, high, rest);
    normalize(rest, high, low);
  }

  private static void split(double[] x, double[] heads) {
    for (int i = 0; i < x.length; i++) {
      heads[i] = SPLITTER * x[i] - (SPLITTER * x[i] - x[i]);
    }
  }

  private static void startRest(double a, double a1, double[] x, double[] heads, double[] rest) {
    for (int i = 0; i < x.length; i++) {
      rest[i] = (a1 * heads[i] - a * x[i]) + a1 * (x[i] - heads[i]);
    }
  }

  private static void addTail(double a2, double[] x, double[] heads, double[] rest) {
    for (int i = 0; i < x.length; i++) {
      rest[i] = rest[i] + a2 * heads[i] + a2 * (x[i] - heads[i]);
    }
  }

  private static void addLowParts(double a, double aLow, double[] x, double[] xLow, double[] rest) {
    for (int i = 0; i < x.length; i++) {
      rest[i] += a * xLow[i] + aLow * x[i];
    }
  }

  private static void addRounded(double a, double[] x, double[] y, double[] rest) {
    for (int i = 0; i < x.length; i++) {
      double product = a * x[i];
      double before = y[i];
      double sum = before + product;
      double taken = sum - before;
      rest[i] += (before - (sum - taken)) + (product - taken);
      y[i] = sum;
    }
  }

  private static void normalize(double[] rest, double[] yHigh, double[] yLow) {
    for (int i = 0; i < yHigh.length; i++) {
      double small = rest[i] + yLow[i];
      double sum = yHigh[i];
      double total = sum + small;
      yLow[i] = small - (total - sum);
      yHigh[i] = total;
    }
  }
}
