package org.cfmatrix.quantity.evolution;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Combination;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.factor.Ordering;
import org.cfmatrix.operator.MassOperator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/** The matrices of M y' = (c_1 A_1 + ... + c_m A_m) y. */
final class Generator {
  /** What a pass over vectors costs however short they are. */
  private static final double OVERHEAD = 300;

  final List<SparseMatrix> matrices;
  final @Nullable MassOperator quotient;

  /** About the norm of each inv(M) A_k, from above. */
  final double[] norms;

  /** Of a product with all of them, for a real vector. */
  final double cost;

  final Work work;
  private @Nullable Ordering ordering;

  Generator(List<SparseMatrix> matrices, @Nullable SparseMatrix mass, Work work) {
    this.matrices = matrices;
    this.work = work;
    quotient = mass == null ? null : new MassOperator(matrices.get(0), mass);
    if (quotient != null && quotient.isSingularToRounding()) {
      throw new MassOperator.Singular();
    }
    norms =
        matrices.stream()
            .mapToDouble(a -> a.normBound() * (quotient == null ? 1 : 2 * quotient.inverseNorm))
            .toArray();
    cost =
        matrices.stream().mapToDouble(a -> a.cost() + a.size() + OVERHEAD).sum()
            + (quotient == null ? 0 : quotient.cost());
  }

  boolean isReal() {
    return matrices.stream().allMatch(SparseMatrix::isReal)
        && (quotient == null || quotient.isReal());
  }

  /** Whether no entry off the diagonal is negative, for any of these coefficients. */
  boolean keepsNonnegative(Collection<double[]> samples) {
    return quotient == null
        && IntStream.range(0, norms.length)
            .allMatch(
                k ->
                    samples.stream()
                        .map(
                            c ->
                                Complex.ofCartesian(
                                    Math.signum(c[2 * k]) + 0.0, Math.signum(c[2 * k + 1]) + 0.0))
                        .distinct()
                        .allMatch(matrices.get(k)::keepsNonnegative));
  }

  /** Exactly, in each matrix. */
  boolean hasZeroColumnSums() {
    Vec ones = Vec.zeros(matrices.get(0).size(), !isReal());
    Arrays.fill(ones.re(), 1);
    Vec sums = ones.zerosLike();
    return matrices.stream()
        .allMatch(
            a -> {
              a.transpose().multiplyAccurately(ones, sums, work);
              return sums.isZero();
            });
  }

  boolean isHermitian() {
    return matrices.stream().allMatch(SparseMatrix::isHermitian)
        && (quotient == null || quotient.isHermitian());
  }

  /** About the norm of the generator in the middle of a piece. */
  double normAt(Piece piece) {
    Coefficients c = piece.at(piece.length / 2, 1);
    return IntStream.range(0, norms.length).mapToDouble(k -> c.modulus(k) * norms[k]).sum();
  }

  /** Overwrites y with a combination of other vectors. */
  void combine(Combination terms, Vec y) {
    work.spend(OVERHEAD + terms.cost(y));
    work.threads.forEach(y.size(), (from, to) -> terms.writeTo(y, from, to));
  }

  /** Returns M x; x itself without a mass matrix. */
  Vec timesMass(Vec x) {
    if (quotient == null) {
      return x;
    }
    Vec y = x.zerosLike();
    quotient.mass.multiply(x, y, work.threads);
    return y;
  }

  Compressed massRows() {
    return quotient == null ? Compressed.identity(matrices.get(0).size()) : quotient.mass.rows;
  }

  /** For every combination of the matrices with M. */
  Ordering ordering() {
    if (ordering == null) {
      ordering =
          new Ordering(
              massRows().plus(sum(new Coefficients(matrices.size()))), false, work.threads);
    }
    return ordering;
  }

  /** The sum of c_k A_k. Its pattern is the same for all c. */
  Compressed sum(Coefficients c) {
    Compressed sum = matrices.get(0).rows.times(c.get(0));
    for (int k = 1; k < matrices.size(); k++) {
      sum = sum.plus(matrices.get(k).rows.times(c.get(k)));
    }
    return sum;
  }
}
