package org.cfmatrix.quantity.diagonal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Cholesky;
import org.cfmatrix.dense.DenseEigenvalues;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.HermitianEigen;
import org.cfmatrix.dense.Inverse;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Domain;
import org.cfmatrix.spectrum.Scatter;
import org.jspecify.annotations.Nullable;

/**
 * The eigenvalues of a {@link DenseBlock}, and how well they are known. With its eigenvectors, a
 * Hermitian block is X (diag(values) + G) inv(X), where G is the measured rounding.
 */
final class Eigensystem {
  /** The relative error of G. */
  private static final double ERROR_OF_REMAINDER = 1e-5;

  /** The entries of a trial perturbation, in roundings of the norm: far above the QR steps' own. */
  private static final double PERTURBATION = 64;

  /** An eigenvalue is no further off than so many times what the trial has moved it. */
  private static final double MARGIN = 8;

  /** An eigenvalue that moves by so many perturbations may be one of a scattered defective one. */
  private static final double MOST_CONDITION = 1e5;

  final DenseBlock block;
  final List<Complex> values = new ArrayList<>();

  /** The same, but a defective one as the trial has scattered it; none for a Hermitian block. */
  final List<Complex> scattered = new ArrayList<>();

  /** How far each may be from the true one; and the same once the diagonal of G is added. */
  final double[] reach;

  final double[] blur;

  /** The diagonal of G; zeros without eigenvectors. */
  final double[] corrections;

  /** What rounding leaves open of a well-conditioned eigenvalue. */
  final double uncertainty;

  private @Nullable HermitianEigen eigen;

  /** R and its inverse, for a Hermitian block with the mass matrix R' R. */
  private DenseMatrix @Nullable [] factors;

  /**
   * Throws an {@link ArithmeticException} if an eigenvalue is too ill conditioned.
   *
   * @param conditionOfMass by so many times, dividing by the mass matrix raises the rounding
   */
  Eigensystem(DenseBlock block, boolean withVectors, double conditionOfMass, Threads threads) {
    this.block = block;
    int size = block.size();
    reach = new double[size];
    blur = new double[size];
    corrections = new double[size];
    DenseMatrix a = standardForm(threads);
    double unit = Math.scalb(1.0, Math.max(-1000, Math.getExponent(a.oneNorm())));
    if (!Double.isFinite(unit)) {
      throw new ArithmeticException("Out of range");
    }
    a = a.times(1 / unit);
    double[] moves = new double[size];
    if (!block.hermitian) {
      moves = solveGeneral(a, threads);
    } else if (withVectors) {
      eigen = new HermitianEigen(a, null, threads);
      Arrays.stream(eigen.values).forEach(x -> values.add(Scalars.real(x)));
    } else {
      values.addAll(DenseEigenvalues.of(a, true));
    }
    values.replaceAll(z -> z.multiply(unit));
    scattered.replaceAll(z -> z.multiply(unit));
    double norm = block.hermitian ? Box.around(values).radius() : unit;
    boolean exact = size == 1 && block.mass == null;
    uncertainty = exact ? 0 : conditionOfMass * Domain.uncertainty(norm, size);
    double ofSimilarity = block.rounding * block.matrix.enclosure().radius();
    for (int j = 0; j < size; j++) {
      reach[j] = uncertainty + ofSimilarity + conditionOfMass * MARGIN * unit * moves[j];
      blur[j] = reach[j];
      if (eigen != null && block.mass == null) {
        corrections[j] = unit * eigen.remainder.column(j).re()[j];
        blur[j] = ERROR_OF_REMAINDER * uncertainty + ofSimilarity;
      }
    }
  }

  /** A matrix that is similar to inv(M) A, and Hermitian if the block is. */
  private DenseMatrix standardForm(Threads threads) {
    DenseMatrix a = block.matrix.dense();
    DenseMatrix mass = block.denseMass();
    if (mass == null || !block.hermitian) {
      return a.over(mass, threads);
    }
    DenseMatrix factor = Cholesky.of(mass);
    DenseMatrix inverse = new Inverse(factor, threads).matrix;
    factors = new DenseMatrix[] {factor, inverse};
    DenseMatrix half = inverse.adjoint().times(a, threads).times(inverse, threads).times(0.5);
    return half.adjoint().add(1, half);
  }

  /** Finds the eigenvalues, and returns how far a random perturbation moves each. */
  private double[] solveGeneral(DenseMatrix a, Threads threads) {
    int size = a.size();
    double noise = size == 1 ? 0 : PERTURBATION * Scalars.EPSILON;
    DenseMatrix trial = a.withNoise(noise);
    List<Complex> computed = new ArrayList<>();
    List<Complex> moved = new ArrayList<>();
    threads.forEach(
        2,
        1,
        (run, end) ->
            (run == 0 ? computed : moved).addAll(DenseEigenvalues.of(run == 0 ? a : trial, false)));
    values.addAll(Scatter.gather(a, computed));
    List<Complex> others =
        values.equals(computed) ? new ArrayList<>(moved) : Scatter.gather(trial, moved);
    double[] moves = new double[size];
    for (int j = 0; j < size; j++) {
      Complex z = values.get(j);
      // Each has a partner of its own, so that a cluster shows its full spread.
      int nearest = 0;
      for (int k = 1; k < others.size(); k++) {
        boolean nearer =
            Scalars.distance(z, others.get(k)) < Scalars.distance(z, others.get(nearest));
        nearest = nearer ? k : nearest;
      }
      moves[j] = Scalars.distance(z, others.remove(nearest));
      Complex partner = moved.remove(nearest);
      if (!(moves[j] <= MOST_CONDITION * noise)) {
        throw new ArithmeticException("Nearly defective");
      }
      // A function of real numbers must not see an imaginary part that is only rounding.
      if (Math.abs(z.getImaginary()) <= Domain.uncertainty(2, size) && size > 1) {
        values.set(j, Scalars.real(z.getReal()));
      }
      scattered.add(z.equals(computed.get(j)) ? values.get(j) : partner);
    }
    return moves;
  }

  /** The diagonal of X diag(f) inv(X). It needs the eigenvectors. */
  Vec diagonal(Vec f, Threads threads) {
    HermitianEigen own = Objects.requireNonNull(eigen);
    DenseMatrix right = factors == null ? own.vectors : factors[1].times(own.vectors, threads);
    DenseMatrix left = factors == null ? own.inverse : own.inverse.times(factors[0], threads);
    return right.diagonalOfProduct(f, left);
  }

  /**
   * The Frobenius norm of L .* G off the diagonal, where L holds the divided differences of f. By
   * Daleckii and Krein's formula, that is what the eigenvectors' errors do to f(A).
   */
  double errorOfVectors(Vec f, double[] slopes) {
    HermitianEigen own = Objects.requireNonNull(eigen);
    int size = block.size();
    double norm = Box.around(values).radius();
    double unit = norm == 0 ? 1 : norm / Math.max(-own.values[0], own.values[size - 1]);
    double[] terms = new double[size];
    double[] columns = new double[size];
    for (int j = 0; j < size; j++) {
      for (int i = 0; i < size; i++) {
        double gap = Scalars.distance(values.get(i), values.get(j));
        double change = Scalars.abs(f.re()[i] - f.re()[j], f.part(1)[i] - f.part(1)[j]);
        double divided = gap <= reach[j] ? Math.max(slopes[i], slopes[j]) : change / gap;
        double entry = unit * own.remainder.column(j).modulus(i) + blur[j] / Math.sqrt(size);
        terms[i] = i == j ? 0 : divided * entry;
      }
      columns[j] = Vec.wrap(terms, null).norm();
    }
    return Vec.wrap(columns, null).norm();
  }
}
