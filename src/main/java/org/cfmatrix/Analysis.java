package org.cfmatrix;

import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.MassOperator;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.SparseMatrix;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.solver.multigrid.Multigrid;
import org.jspecify.annotations.Nullable;

/**
 * A matrix, with its mass matrix if any, in the form that the solvers want: inv(M) A is factor
 * times an operator whose norm is far from overflow, and which is Hermitian if it can be made so.
 */
final class Analysis {
  private final Operator matrix;
  private final @Nullable MassOperator quotient;
  private final @Nullable MatrixPair pair;
  private final Complex factor;
  private final boolean real;
  private @Nullable Multigrid multigrid;

  private Analysis(Operator matrix, @Nullable SparseMatrix mass, Complex factor, boolean real) {
    this.matrix = matrix;
    this.factor = factor;
    this.real = real;
    quotient = mass == null ? null : new MassOperator(matrix, mass, new Team(1));
    pair = matrix instanceof SparseMatrix ? new MatrixPair((SparseMatrix) matrix, quotient) : null;
  }

  /** Analyses a matrix that is not empty, for a function and its inverse. */
  static Analysis of(SquareMatrix a, @Nullable SquareMatrix m, ScalarFunction function) {
    boolean real = a.isReal() && (m == null || m.isReal());
    SparseMatrix mass = m == null ? null : m.stored();
    int massExponent = mass == null ? 0 : scalingExponent(mass);
    mass = mass == null ? null : scaled(mass, massExponent);
    // A skew-Hermitian matrix is i times a Hermitian one, and the i can go into a function that is
    // smooth along the imaginary axis, except perhaps at 0.
    Complex singularity = function.nearestSingularity(Complex.I);
    boolean mayTurn = singularity == null || Scalars.isZero(singularity);
    SparseMatrix stored = a.stored();
    if (stored == null) {
      ProbedOperator probed = new ProbedOperator(a.operator(), mayTurn);
      Complex factor = powerOfTwo(probed.exponent() - massExponent);
      return new Analysis(probed, mass, probed.isTurned() ? timesI(factor) : factor, real);
    }
    int exponent = scalingExponent(stored);
    stored = scaled(stored, exponent);
    Complex factor = powerOfTwo(exponent - massExponent);
    if (mayTurn && stored.isSkewHermitian()) {
      SparseMatrix turned = SparseMatrix.ofRows(stored.rows().times(Complex.I.conj()));
      return new Analysis(turned, mass, timesI(factor), real);
    }
    return new Analysis(stored, mass, factor, real);
  }

  private static Complex timesI(Complex realFactor) {
    return Complex.ofCartesian(0, realFactor.getReal());
  }

  /** The power of two to take out of a matrix with this norm; 0 unless the norm is extreme. */
  static int scalingExponent(double norm) {
    return norm == 0 || (norm > 1e-15 && norm < 1e15) ? 0 : Math.min(Math.getExponent(norm), 1023);
  }

  private static int scalingExponent(SparseMatrix matrix) {
    return scalingExponent(matrix.enclosure().radius());
  }

  private static SparseMatrix scaled(SparseMatrix matrix, int exponent) {
    return exponent == 0 ? matrix : SparseMatrix.ofRows(matrix.rows().times(powerOfTwo(-exponent)));
  }

  private static Complex powerOfTwo(int exponent) {
    return Scalars.real(Math.scalb(1.0, exponent));
  }

  /** The analysis of a matrix that is similar to this one, which has no mass matrix. */
  Analysis withMatrix(SparseMatrix similar) {
    return new Analysis(similar, null, factor, real);
  }

  /** The analysis of the transposes of A and M. */
  Analysis transpose() {
    if (operator().isHermitian() && operator().isReal()) {
      return this;
    }
    Operator transposed =
        matrix instanceof SparseMatrix
            ? ((SparseMatrix) matrix).transpose()
            : ((ProbedOperator) matrix).transpose();
    return new Analysis(
        transposed, quotient == null ? null : quotient.mass().transpose(), factor, real);
  }

  Operator operator() {
    return quotient == null ? matrix : quotient;
  }

  @Nullable MassOperator quotient() {
    return quotient;
  }

  /** The stored matrices, or null if A is known only by its products. */
  @Nullable MatrixPair pair() {
    return pair;
  }

  /** Whether the caller's matrices are real; the operator may be complex all the same. */
  boolean isReal() {
    return real;
  }

  /** The multigrid solver of the stored matrices, whose hierarchy all solves share. */
  synchronized Multigrid multigrid() {
    if (multigrid == null) {
      multigrid = new Multigrid(Objects.requireNonNull(pair));
    }
    return multigrid;
  }

  Complex factor() {
    return factor;
  }

  /** The function to apply to the operator for f(t A). */
  ScalarFunction functionAt(ScalarFunction function, Complex time) {
    return ChangedVariable.scaled(function, time.multiply(factor).add(Complex.ZERO));
  }
}
