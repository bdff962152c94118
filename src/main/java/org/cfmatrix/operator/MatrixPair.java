package org.cfmatrix.operator;

import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.factor.Factorization;
import org.cfmatrix.factor.Ordering;
import org.cfmatrix.factor.Pivoting;
import org.cfmatrix.ordering.Graph;
import org.cfmatrix.ordering.LevelStructure;
import org.cfmatrix.runtime.ShortRanges;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/**
 * The stored matrices A and M behind the operator inv(M) A; M is the identity unless it was given.
 * It factorises their combinations, all in one order that is found once. Safe to share.
 */
public final class MatrixPair {
  public final SparseMatrix matrix;
  private final @Nullable MassOperator quotient;
  public final @Nullable SparseMatrix mass;

  private @Nullable Ordering ordering;
  private int separatorSize = -1;

  /** Pairs A with the mass matrix of the operator inv(M) A, if there is one. */
  public MatrixPair(SparseMatrix matrix, @Nullable MassOperator quotient) {
    this.matrix = matrix;
    this.quotient = quotient;
    mass = quotient == null ? null : quotient.mass;
  }

  /** The operator inv(M) A. */
  public Operator operator() {
    return quotient == null ? matrix : quotient;
  }

  /** An estimate of the norm of inv(M). */
  public double inverseMassNorm() {
    return quotient == null ? 1 : quotient.inverseNorm;
  }

  public int size() {
    return matrix.size();
  }

  /** Whether A is Hermitian and M is Hermitian positive definite. */
  public boolean isHermitian() {
    return operator().isHermitian();
  }

  public boolean isReal() {
    return matrix.isReal() && (mass == null || mass.isReal());
  }

  public DenseMatrix denseQuotient(Threads threads) {
    return matrix.dense().over(mass == null ? null : mass.dense(), threads);
  }

  /** The rows of M, which are made up if it is the identity. */
  public Compressed massRows() {
    return mass == null ? Compressed.identity(size()) : mass.rows;
  }

  /** Returns M x, with an error that is small relative to it; x itself if M is the identity. */
  public Vec timesMass(Vec x, Threads threads) {
    if (mass == null) {
      return x;
    }
    Vec y = x.zerosLike();
    mass.multiplyAccurately(x, y, threads);
    return y;
  }

  public synchronized Ordering ordering(Threads threads) {
    if (ordering == null) {
      ordering = new Ordering(combination(Complex.ONE, Complex.ONE), isHermitian(), threads);
    }
    return ordering;
  }

  /** The size of a set of rows that parts A about evenly, from a quick search. */
  public synchronized int separatorSize() {
    if (separatorSize < 0) {
      separatorSize = LevelStructure.fromPeriphery(Graph.ofRows(matrix.rows)).separatorSize();
    }
    return separatorSize;
  }

  /** The rows of a M - b A. */
  private Compressed combination(Complex a, Complex b) {
    return mass == null
        ? matrix.rows.timesAndShifted(b.negate(), a)
        : mass.rows.times(a).plus(matrix.rows.times(b.negate()));
  }

  /** Factorises a M - b A if it is Hermitian positive definite, else returns null. */
  public @Nullable Factorization factorDefinite(double a, double b, Threads threads) {
    if (!isHermitian()) {
      return null;
    }
    Compressed rows = combination(Scalars.real(a), Scalars.real(b));
    return signOfDiagonal(rows) > 0
        ? Factorization.of(rows, ordering(threads), Pivoting.definite(1), threads)
        : null;
  }

  /** Factorises a M - b A, in one triangle if that is stable. Null if it is exactly singular. */
  public @Nullable Factorization factor(
      Complex a, Complex b, double pivotThreshold, Threads threads) {
    Compressed rows = combination(a, b);
    Ordering order = ordering(threads);
    Factorization factors = null;
    if (isHermitian() && a.getImaginary() == 0 && b.getImaginary() == 0) {
      double sign = signOfDiagonal(rows);
      factors = sign == 0 ? null : Factorization.of(rows, order, Pivoting.definite(sign), threads);
    } else if (isHermitian() && isReal()) {
      factors = Factorization.of(rows, order, Pivoting.symmetric(pivotThreshold), threads);
    }
    return factors != null
        ? factors
        : Factorization.of(rows, order, Pivoting.general(pivotThreshold), threads);
  }

  /** 0 unless all entries have one sign. */
  private static double signOfDiagonal(Compressed rows) {
    double sign = Math.signum(rows.diagonal(0));
    ShortRanges.Condition agree =
        (from, to) -> IntStream.range(from, to).allMatch(i -> sign * rows.diagonal(i) > 0);
    return ShortRanges.all(rows.size, agree) ? sign : 0;
  }
}
