package org.cfmatrix.basis;

import java.util.Arrays;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Meter;
import org.cfmatrix.scalar.Coefficients;

/** Sums over the polynomials of a Lanczos process at many real points, which run side by side. */
public final class LanczosSums {
  /** The cost of one polynomial at one point. */
  private static final double TERM_COST = 1.5;

  /** The sum of c_j p_j. */
  public final Coefficients combination;

  /** The sum of the squares of all p_j, which may overflow. */
  public final double[] squares;

  /** The last polynomial. */
  public final double[] last;

  LanczosSums(double[] alpha, double[] beta, Coefficients c, double[] points) {
    int count = points.length;
    Meter.count(TERM_COST * count * alpha.length);
    combination = new Coefficients(count);
    squares = new double[count];
    double[] before = new double[count];
    double[] current = new double[count];
    Arrays.fill(current, 1);
    Arrays.fill(squares, 1);
    for (int j = 0; j < alpha.length; j++) {
      Interruption.check();
      Kernels.add(c.re[j], current, combination.re, 0, count);
      Kernels.add(c.im[j], current, combination.im, 0, count);
      double[] next = before;
      advance(points, alpha[j], j == 0 ? 0 : beta[j - 1], beta[j], current, next);
      addSquares(next, squares);
      before = current;
      current = next;
    }
    last = current;
  }

  /** Overwrites the polynomial before the current one with the next. */
  private static void advance(
      double[] z, double alpha, double above, double below, double[] current, double[] other) {
    for (int i = 0; i < z.length; i++) {
      other[i] = ((z[i] - alpha) * current[i] - above * other[i]) / below;
    }
  }

  private static void addSquares(double[] x, double[] sums) {
    for (int i = 0; i < x.length; i++) {
      sums[i] += x[i] * x[i];
    }
  }
}
