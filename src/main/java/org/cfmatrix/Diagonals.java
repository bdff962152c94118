package org.cfmatrix;

/**
 * Computes the diagonal and the trace of f(A), and the logarithm of a determinant, without forming
 * f(A) for a large A.
 *
 * <pre>{@code
 * Result estrada = Diagonals.trace(a, MatrixFunction.named("exp"), Options.defaults());
 * double index = estrada.asDouble();
 * }</pre>
 *
 * <p>With a loose tolerance the result may be sampled, from a fixed seed. Its route is then {@code
 * sampling}, and its error estimate holds in at least 99 of 100 cases. A tolerance that would take
 * more than about five minutes is refused as invalid input, in a message that names one that would
 * not. A missed tolerance is reported in the {@link Result}.
 */
public final class Diagonals {
  private Diagonals() {}

  /** Computes the diagonal of f(A), as one column. The tolerance is for its 2-norm. */
  public static Result diagonal(SquareMatrix a, MatrixFunction fn, Options options) {
    return CFMatrixFunction.prepare(a, fn, options).diagonal();
  }

  /** Computes the trace of f(A), as one column of one entry. */
  public static Result trace(SquareMatrix a, MatrixFunction fn, Options options) {
    return CFMatrixFunction.prepare(a, fn, options).trace();
  }

  /**
   * Computes the principal logarithm of det(A), as one column of one entry. Its imaginary part is
   * pi for a negative determinant, and a singular A is outside the domain. The error is relative to
   * the modulus of the result, or to 1 if that is larger.
   */
  public static Result logDeterminant(SquareMatrix a, Options options) {
    return CFMatrixFunction.prepare(a, MatrixFunction.named("log"), options).logDeterminant();
  }
}
