package org.cfmatrix.precise;

import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.runtime.Threads;

/**
 * Polynomials in a dense matrix X by Paterson and Stockmeyer's scheme: Horner's rule in X^p, with
 * coefficients that are combinations of the lower powers.
 */
final class PatersonStockmeyer {
  /** Element k is X^(k+1). */
  private final DenseMatrix[] powers;

  private final double[] norms;
  private final Threads threads;

  PatersonStockmeyer(DenseMatrix x, int p, Threads threads) {
    this.threads = threads;
    powers = new DenseMatrix[p];
    norms = new double[p];
    for (int k = 0; k < p; k++) {
      powers[k] = k == 0 ? x : powers[k - 1].times(x, threads);
      norms[k] = powers[k].oneNorm();
    }
  }

  /** A bound on the norm of X^k; far below the norm of X to that power if X is badly scaled. */
  double normOfPower(int k) {
    int p = powers.length;
    int blocks = k / p;
    return Math.pow(norms[p - 1], blocks) * (k % p == 0 ? 1 : norms[k % p - 1]);
  }

  /** Returns the sum of c[k] X^k. */
  DenseMatrix evaluate(double[] c) {
    int p = powers.length;
    int start = Math.max(0, c.length - 2) / p * p;
    DenseMatrix sum = addBlock(zeros(), c, start, c.length);
    for (start -= p; start >= 0; start -= p) {
      sum = addBlock(sum.times(powers[p - 1], threads), c, start, start + p);
    }
    return sum;
  }

  private DenseMatrix zeros() {
    return DenseMatrix.zeros(powers[0].size(), powers[0].isComplex());
  }

  /** The small terms come first. */
  private DenseMatrix addBlock(DenseMatrix sum, double[] c, int start, int end) {
    for (int k = end - 1; k > start; k--) {
      sum.add(c[k], powers[k - start - 1]);
    }
    return sum.addToDiagonal(c[start]);
  }
}
