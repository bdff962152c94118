package org.cfmatrix.precise;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A dense matrix in one kind of number, with all that {@link Exponentials}, {@link Roots} and
 * {@link TermSum} ask of it. Matrices that meet are of the same kind. The methods whose names begin
 * with "add" change the matrix and return it.
 */
abstract class NumberMatrix {
  /** Stands for the binary logarithm of zero. */
  static final double LOG_OF_ZERO = -1e6;

  abstract int size();

  abstract int bits();

  /**
   * Whether each entry matters, however small. If not, the methods take the fewest products that
   * serve the norm, and give up long before rounding could put an eigenvalue across a cut.
   */
  abstract boolean isComponentwise();

  abstract NumberMatrix zeros();

  abstract NumberMatrix times(NumberMatrix other);

  /** The product with a matrix that commutes with this one, and whose zeros cost nothing. */
  abstract NumberMatrix timesSparse(NumberMatrix other);

  abstract NumberMatrix times(Complex factor);

  abstract NumberMatrix add(double factor, NumberMatrix other);

  /** Adds other / divisor, with a reciprocal in the full precision. */
  abstract NumberMatrix addOver(double divisor, NumberMatrix other);

  /** Adds I / divisor likewise. */
  abstract NumberMatrix addIdentityOver(double divisor);

  /** Adds each row of the other times its factor, which is 0 or 1. */
  abstract NumberMatrix addRows(double[] factors, NumberMatrix other);

  abstract NumberMatrix addDiagonal(IntToDoubleFunction entry);

  abstract NumberMatrix conjugate();

  /** Throws an {@link ArithmeticException} if the matrix is singular in its precision. */
  abstract NumberMatrix inverse();

  /** Of an inverse, the binary logarithm of |det| of the matrix that was inverted. */
  abstract double log2OfDeterminant();

  /** The binary logarithm of a bound on the norm. */
  abstract double log2OfNorm();

  /** The real part of an entry on the diagonal. */
  abstract double diagonal(int i);

  /** The nearest matrix of doubles, which is not to be changed. */
  abstract DenseMatrix rounded();

  /** Whether so few entries are nonzero that Horner's rule beats any scheme that needs powers. */
  boolean isSparse() {
    return false;
  }

  /** See {@link Perturbation}. */
  NumberMatrix addNoise() {
    return this;
  }

  double detuning() {
    return 1;
  }

  int spareTerms() {
    return Perturbation.SPARE_TERMS;
  }

  /** Starts a bound on the error of exp(step this); null if none is wanted. */
  @Nullable SquaringBound boundOfExp(double step) {
    return null;
  }

  final NumberMatrix addIdentity(double factor) {
    return addDiagonal(i -> factor);
  }

  final NumberMatrix identity() {
    return zeros().addIdentity(1);
  }

  NumberMatrix copy() {
    return times(1);
  }

  final NumberMatrix times(double factor) {
    return zeros().add(factor, this);
  }

  final NumberMatrix over(double divisor) {
    return zeros().addOver(divisor, this);
  }

  /** Multiplies by a power of two, which may itself lie outside the range of doubles. */
  NumberMatrix timesPowerOfTwo(int exponent) {
    NumberMatrix scaled = this;
    for (int left = exponent; left != 0; ) {
      int step = Math.max(-900, Math.min(900, left));
      scaled = scaled.times(Math.scalb(1.0, step));
      left -= step;
    }
    return scaled;
  }

  /** Whether a norm shows an entry that is NaN, or beyond the range of doubles. */
  static boolean overflows(double log2OfNorm) {
    return !(log2OfNorm < Double.MAX_EXPONENT + 2);
  }

  static double log2(double x) {
    return x == 0 ? LOG_OF_ZERO : Math.log(x) / Math.log(2);
  }

  /** Whether this run serves only to show the error of another. */
  abstract boolean isCheck();

  /**
   * In a check, the matrix a few units of rounding larger. exp(a) and exp(-a) round alike in every
   * run, which would hide that their odd parts cancel.
   */
  final NumberMatrix detuned() {
    return isCheck() ? copy().add(Math.scalb(1.0, 2 - bits()), this) : this;
  }
}
