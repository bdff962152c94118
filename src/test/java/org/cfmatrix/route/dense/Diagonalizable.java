package org.cfmatrix.route.dense;

import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Dense;

/**
 * X diag(values) inv(X) of order 64. X is a Hadamard matrix with phases and shears whose entries
 * have few bits, so the product is exact if the values span fewer than 40.
 */
final class Diagonalizable {
  static final int SIZE = 64;

  final Dense vectors;
  private final Dense inverse;
  private final IntFunction<Complex> values;

  /** Without shears, X is unitary. */
  Diagonalizable(boolean complex, boolean sheared, IntFunction<Complex> values) {
    this.values = values;
    Dense unitary =
        Dense.of(
            SIZE,
            SIZE,
            (i, j) ->
                (complex && i % 3 == 0 ? Complex.I : Complex.ONE)
                    .multiply(Integer.bitCount(i & j) % 2 == 0 ? 0.125 : -0.125));
    // Its square is zero.
    Dense shear =
        Dense.of(
            SIZE,
            SIZE,
            (i, j) -> Dense.real(sheared && i < 32 && j >= 32 ? (i * j % 5 - 2) / 8.0 : 0));
    vectors = unitary.times(Dense.identity(SIZE).plus(shear));
    inverse = Dense.identity(SIZE).minus(shear).times(unitary.adjoint());
  }

  Dense apply(UnaryOperator<Complex> f) {
    return Dense.of(SIZE, SIZE, (i, j) -> vectors.get(i, j).multiply(f.apply(values.apply(j))))
        .times(inverse);
  }

  Dense matrix() {
    return apply(z -> z);
  }
}
