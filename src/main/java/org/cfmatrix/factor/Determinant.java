package org.cfmatrix.factor;

import java.util.Arrays;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Scalars;

/** A determinant as a growing product, whose powers of two are exact and cannot overflow. */
public final class Determinant {
  /** The product so far is mantissa 2^exponent. */
  private Complex mantissa = Complex.ONE;

  private long exponent;

  /** The sign of the order of the pivots. */
  Determinant(Factorization factors) {
    multiply(Scalars.real(factors.permuted && isOdd(factors) ? -1 : 1));
  }

  /** The product of the pivots, with the sign of their order. */
  public static Determinant of(Factorization factors) {
    Determinant product = new Determinant(factors);
    for (Panel panel : factors.panels) {
      panel.forEachPivot(!factors.isReal(), product::multiply);
    }
    return product;
  }

  /** The principal logarithm; its imaginary part is exactly 0 or pi if the factors are real. */
  public Complex logarithm() {
    // Adding zero turns -0 into 0, which puts a negative number above the cut.
    return mantissa.add(Complex.ZERO).log().add((double) exponent * Math.log(2));
  }

  public void multiply(Complex factor) {
    Complex unit = withoutExponent(factor);
    mantissa = withoutExponent(mantissa.multiply(unit));
  }

  public void multiplyByPowerOfTwo(long twos) {
    exponent += twos;
  }

  public void divide(Determinant other) {
    multiply(Complex.ONE.divide(other.mantissa));
    exponent -= other.exponent;
  }

  private Complex withoutExponent(Complex z) {
    int twos = Math.getExponent(Math.max(Math.abs(z.getReal()), Math.abs(z.getImaginary())));
    exponent += twos;
    return z.multiply(Math.scalb(1.0, -twos));
  }

  /** The parity of the permutation that takes the row of each pivot to its column. */
  private static boolean isOdd(Factorization factors) {
    int[] columnOf = new int[factors.symbolic.size];
    Arrays.setAll(columnOf, i -> i);
    for (Panel panel : factors.panels) {
      for (int p = panel.rest; p < panel.size; p++) {
        columnOf[panel.rows[p]] = panel.columns[p];
      }
    }
    boolean odd = false;
    for (int i = 0; i < columnOf.length; i++) {
      while (columnOf[i] != i) {
        int j = columnOf[i];
        columnOf[i] = columnOf[j];
        columnOf[j] = j;
        odd = !odd;
      }
    }
    return odd;
  }
}
