package org.cfmatrix.route.dense;

import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.EigenRemainder;
import org.cfmatrix.dense.Eigenpairs;
import org.cfmatrix.dense.Inverse;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.spectrum.Domain;
import org.jspecify.annotations.Nullable;

/** inv(M) A = X D inv(X), for a matrix that need not be Hermitian but is far from defective. */
public final class Diagonalization {
  /** Beyond this condition of an eigenvalue, the first order of the error is not enough. */
  private static final double MOST_CONDITION = 1e5;

  /** They resolve about forty decades. */
  private static final int MOST_STEPS = 6;

  /** D, X and inv(X). Not to be changed. */
  public final List<Complex> eigenvalues;

  public final DenseMatrix vectors;
  public final DenseMatrix inverse;

  /** The norms of the rows of the inverse; those of the columns of X are 1. */
  public final double[] conditions;

  final MatrixPair pair;
  private final Eigenpairs pairs;
  private @Nullable EigenRemainder remainder;

  private Diagonalization(MatrixPair pair, Eigenpairs pairs, Threads threads) {
    this.pair = pair;
    this.pairs = pairs;
    eigenvalues = pairs.values;
    vectors = pairs.vectors;
    inverse = new Inverse(vectors, threads).matrix;
    conditions = inverse.adjoint().columnNorms();
  }

  /** Null if the matrix is too near a defective one. */
  public static @Nullable Diagonalization of(MatrixPair pair, Threads threads) {
    try {
      DenseMatrix a = pair.denseQuotient(threads);
      double real = pair.isHermitian() ? a.norm() : 8 * Domain.uncertainty(a.norm(), a.size());
      return of(pair, Eigenpairs.of(a, real), threads);
    } catch (ArithmeticException singular) {
      return null;
    }
  }

  /** The same from given eigenpairs. */
  static @Nullable Diagonalization of(MatrixPair pair, Eigenpairs pairs, Threads threads) {
    try {
      Diagonalization result = new Diagonalization(pair, pairs, threads);
      return Vec.wrap(result.conditions, null).largest() <= MOST_CONDITION ? result : null;
    } catch (ArithmeticException singular) {
      return null;
    }
  }

  /** Null if the mass matrix is singular to rounding. */
  @Nullable EigenRemainder remainder(Threads threads) {
    if (remainder == null) {
      DenseMatrix mass = pair.mass == null ? null : pair.mass.dense();
      try {
        remainder = new EigenRemainder(pair.matrix.dense(), mass, pairs, inverse, threads);
      } catch (ArithmeticException singular) {
        return null;
      }
    }
    return remainder;
  }

  /** With each eigenvalue accurate for its own size; null if that cannot be had. */
  @Nullable Diagonalization refined(Threads threads) {
    Diagonalization latest = this;
    for (int step = 0; latest != null; step++) {
      EigenRemainder left = latest.remainder(threads);
      if (left != null && left.isSettled() && step > 0) {
        return latest;
      }
      if (left == null || step == MOST_STEPS) {
        return null;
      }
      latest = of(pair, left.refined(threads), threads);
    }
    return null;
  }
}
