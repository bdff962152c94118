package org.cfmatrix.precise;

import java.util.Arrays;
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
  private static final int MOST_SQUARINGS = 44;

  /** phi_k(a / 2^deferred). */
  final DenseMatrix value;

  final int squarings;

  /** The last of those squarings, which are left to the caller. */
  final int deferred;

  /** The bound on the error of the unperturbed exp(a); infinite if there is none. */
  final double errorBound;

  /** Throws an {@link ArithmeticException} if the norm is too large. */
  ScalingAndSquaring(
      DenseMatrix a, int k, int mostDeferred, Perturbation perturbation, Threads threads) {
    PatersonStockmeyer powers = new PatersonStockmeyer(a, BLOCK, threads);
    squarings = leastSquarings(powers);
    deferred = Math.min(squarings, mostDeferred);
    double step = Math.scalb(1.0, -squarings);
    double[] c = new double[leastDegree(powers, squarings) + perturbation.spareTerms() + 1];
    Arrays.setAll(c, j -> Math.scalb(1 / factorial(j + k), -squarings * j));
    DenseMatrix[] phis = new DenseMatrix[k + 1];
    phis[k] = perturbation.addNoise(powers.evaluate(c));
    for (int j = k - 1; j >= 0; j--) {
      DenseMatrix lower = phis[j + 1].times(a, threads).times(step);
      phis[j] = perturbation.addNoise(lower.addToDiagonal(1 / factorial(j)));
    }
    SquaringBound bound = k == 0 && perturbation.isExact() ? new SquaringBound(a, step) : null;
    for (int i = deferred; i < squarings; i++) {
      if (bound != null) {
        bound.square(phis[0], 1);
      }
      doubleArgument(phis, threads);
    }
    value = phis[k];
    errorBound = bound == null ? Double.POSITIVE_INFINITY : bound.square(value, deferred);
  }

  private static int leastSquarings(PatersonStockmeyer powers) {
    for (int s = 0; s <= MOST_SQUARINGS; s++) {
      if (isAccurate(powers, MOST_DEGREE, s)) {
        return s;
      }
    }
    throw new ArithmeticException("Overflow");
  }

  private static int leastDegree(PatersonStockmeyer powers, int squarings) {
    int degree = MOST_DEGREE;
    while (degree > BLOCK && isAccurate(powers, degree - BLOCK, squarings)) {
      degree -= BLOCK;
    }
    return degree;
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
