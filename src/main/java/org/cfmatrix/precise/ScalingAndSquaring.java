package org.cfmatrix.precise;

import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;

/**
 * phi_k of a dense matrix in double precision, where phi_0 is exp: a Taylor series at a / 2^s, and
 * s doublings. The norms of powers of a decide s, since each needless doubling doubles the error.
 */
final class ScalingAndSquaring {
  /** With its spare terms, the series takes seven products and reaches a norm of about 1. */
  private static final int MOST_DEGREE = 18;

  private static final int BLOCK = 4;

  /** More would leave no digit. */
  private static final int MOST_SQUARINGS = 50;

  final DenseMatrix value;
  final int squarings;

  /** Throws an {@link ArithmeticException} if the norm is too large. */
  ScalingAndSquaring(DenseMatrix a, int k, Perturbation perturbation, Threads threads) {
    PatersonStockmeyer powers = new PatersonStockmeyer(a, BLOCK, threads);
    int s = 0;
    while (!isAccurate(powers, MOST_DEGREE, s)) {
      if (++s > MOST_SQUARINGS) {
        throw new ArithmeticException("Overflow");
      }
    }
    squarings = s;
    int degree = MOST_DEGREE;
    while (degree > BLOCK && isAccurate(powers, degree - BLOCK, s)) {
      degree -= BLOCK;
    }
    double step = Math.scalb(1.0, -s);
    double[] c = new double[degree + perturbation.spareTerms() + 1];
    for (int j = 0; j < c.length; j++) {
      c[j] = Math.scalb(1 / factorial(j + k), -s * j);
    }
    DenseMatrix[] phis = new DenseMatrix[k + 1];
    phis[k] = perturbation.addNoise(powers.evaluate(c));
    for (int j = k - 1; j >= 0; j--) {
      DenseMatrix lower = phis[j + 1].times(a, threads).times(step);
      phis[j] = perturbation.addNoise(lower.addToDiagonal(1 / factorial(j)));
    }
    for (int i = 0; i < s; i++) {
      doubleArgument(phis, threads);
    }
    value = phis[k];
  }

  private static boolean isAccurate(PatersonStockmeyer powers, int degree, int squarings) {
    double tail = 0;
    for (int j = degree + 1; j <= degree + BLOCK; j++) {
      tail += Math.scalb(powers.normOfPower(j), -squarings * j) / factorial(j);
    }
    return tail <= Scalars.EPSILON / 4;
  }

  /** phi_j(2z) is (exp(z) phi_j(z) + the sum of phi_i(z) / (j - i)!) / 2^j. */
  private static void doubleArgument(DenseMatrix[] phis, Threads threads) {
    for (int j = phis.length - 1; j >= 0; j--) {
      DenseMatrix sum = phis[0].times(phis[j], threads);
      for (int i = 1; i <= j; i++) {
        sum.add(1 / factorial(j - i), phis[i]);
      }
      phis[j] = j == 0 ? sum : sum.times(Math.scalb(1.0, -j));
    }
  }

  private static double factorial(int j) {
    return j < 2 ? 1 : j * factorial(j - 1);
  }
}
