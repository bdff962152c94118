package org.cfmatrix.fraction;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.numbers.complex.Complex;

/** An immutable polynomial in extended precision. */
final class PrecisePolynomial {
  /** Ascending powers, the last one nonzero. */
  private final Precise[] coefficients;

  private PrecisePolynomial(Precise[] ascending) {
    int length = ascending.length;
    while (length > 0 && ascending[length - 1].isZero()) {
      length--;
    }
    coefficients = Arrays.copyOf(ascending, length);
  }

  static PrecisePolynomial measured(Polynomial p, SplittableRandom random) {
    Precise[] ascending = new Precise[p.degree() + 1];
    Arrays.setAll(ascending, j -> Precise.measured(p.coefficient(j), random));
    return new PrecisePolynomial(ascending);
  }

  static PrecisePolynomial monomial(Precise factor, int degree) {
    Precise[] ascending = zeros(degree + 1);
    ascending[degree] = factor;
    return new PrecisePolynomial(ascending);
  }

  private static Precise[] zeros(int length) {
    Precise[] zeros = new Precise[Math.max(0, length)];
    Arrays.fill(zeros, Precise.ZERO);
    return zeros;
  }

  int degree() {
    return coefficients.length - 1;
  }

  boolean isZero() {
    return coefficients.length == 0;
  }

  Precise leading() {
    return coefficients[degree()];
  }

  /** Returns z^degree p(1/z), for a degree that is at least this one's. */
  PrecisePolynomial reversed(int degree) {
    Precise[] reversed = zeros(degree + 1);
    for (int j = 0; j < coefficients.length; j++) {
      reversed[degree - j] = coefficients[j];
    }
    return new PrecisePolynomial(reversed);
  }

  /** Returns this + first * second. */
  PrecisePolynomial plusProduct(PrecisePolynomial first, PrecisePolynomial second) {
    Precise[] sum = zeros(Math.max(degree(), first.degree() + second.degree()) + 1);
    System.arraycopy(coefficients, 0, sum, 0, coefficients.length);
    for (int i = 0; i <= first.degree(); i++) {
      second.addTo(sum, first.coefficients[i], i);
    }
    return new PrecisePolynomial(sum);
  }

  PrecisePolynomial times(PrecisePolynomial other) {
    return new PrecisePolynomial(zeros(0)).plusProduct(this, other);
  }

  static final class Division {
    final PrecisePolynomial quotient;
    final PrecisePolynomial remainder;

    private Division(Precise[] quotient, Precise[] remainder) {
      this.quotient = new PrecisePolynomial(quotient);
      this.remainder = new PrecisePolynomial(remainder);
    }
  }

  /** Long division, in which noise does not raise the degree of the remainder. */
  Division dividedBy(PrecisePolynomial divisor) {
    Precise[] remainder = coefficients.clone();
    Precise[] quotient = zeros(degree() - divisor.degree() + 1);
    Precise scale = divisor.leading().reciprocal();
    for (int i = quotient.length - 1; i >= 0; i--) {
      quotient[i] = remainder[i + divisor.degree()].times(scale);
      divisor.addTo(remainder, quotient[i].negate(), i);
      remainder[i + divisor.degree()] = Precise.ZERO;
    }
    // Only leading coefficients are dropped: to touch the others would cost accuracy for nothing.
    for (int j = Math.min(degree(), divisor.degree() - 1); j >= 0; j--) {
      Precise terms = coefficients[j].size();
      for (int i = 0; i <= j && i < quotient.length; i++) {
        terms = terms.plus(quotient[i].times(divisor.coefficients[j - i]).size());
      }
      if (!remainder[j].isZero() && !remainder[j].isNoiseBeside(terms)) {
        break;
      }
      remainder[j] = Precise.ZERO;
    }
    return new Division(quotient, remainder);
  }

  private void addTo(Precise[] sum, Precise factor, int shift) {
    for (int j = 0; j < coefficients.length && !factor.isZero(); j++) {
      sum[shift + j] = sum[shift + j].plus(factor.times(coefficients[j]));
    }
  }

  Precise value(Precise z) {
    Precise sum = Precise.ZERO;
    for (int j = degree(); j >= 0; j--) {
      sum = sum.times(z).plus(coefficients[j]);
    }
    return sum;
  }

  /** The polynomial of the coefficients' sizes. */
  PrecisePolynomial sizes() {
    return new PrecisePolynomial(
        Arrays.stream(coefficients).map(Precise::size).toArray(Precise[]::new));
  }

  Polynomial rounded() {
    return Polynomial.ofComplex(
        Arrays.stream(coefficients).map(Precise::rounded).toArray(Complex[]::new));
  }
}
