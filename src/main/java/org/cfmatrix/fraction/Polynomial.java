package org.cfmatrix.fraction;

import java.util.Arrays;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Scalars;

/** An immutable polynomial with complex coefficients. */
public final class Polynomial {
  public static final Polynomial ZERO = of();
  public static final Polynomial ONE = of(1);
  public static final Polynomial Z = of(0, 1);

  /** Ascending powers, the last one nonzero. */
  private final Complex[] coefficients;

  private Polynomial(Complex[] ascending) {
    int length = ascending.length;
    while (length > 0 && Scalars.isZero(ascending[length - 1])) {
      length--;
    }
    coefficients = Arrays.copyOf(ascending, length);
  }

  public static Polynomial of(double... ascending) {
    Complex[] coefficients = new Complex[ascending.length];
    for (int j = 0; j < ascending.length; j++) {
      coefficients[j] = Scalars.real(ascending[j]);
    }
    return new Polynomial(coefficients);
  }

  public static Polynomial ofComplex(Complex... ascending) {
    return new Polynomial(ascending);
  }

  public static Polynomial monomial(int degree) {
    double[] ascending = new double[degree + 1];
    ascending[degree] = 1;
    return of(ascending);
  }

  /** The degree, which is -1 for the zero polynomial. */
  public int degree() {
    return coefficients.length - 1;
  }

  public boolean isZero() {
    return coefficients.length == 0;
  }

  private boolean isOne() {
    return degree() == 0 && coefficients[0].getReal() == 1 && coefficients[0].getImaginary() == 0;
  }

  public Complex coefficient(int power) {
    return power < coefficients.length ? coefficients[power] : Complex.ZERO;
  }

  /** The coefficient of the highest power, for a polynomial that is not zero. */
  public Complex leading() {
    return coefficients[degree()];
  }

  /** The multiplicity of the root 0; for the zero polynomial, 0. */
  public int lowestPower() {
    int power = 0;
    while (power < degree() && Scalars.isZero(coefficients[power])) {
      power++;
    }
    return power;
  }

  /** The largest modulus of a coefficient. */
  public double largest() {
    return Arrays.stream(coefficients).mapToDouble(Complex::abs).max().orElse(0);
  }

  public boolean isFinite() {
    return Arrays.stream(coefficients).allMatch(Complex::isFinite);
  }

  /** The coefficients of ascending powers; the zero polynomial has none. */
  public Complex[] coefficients() {
    return coefficients.clone();
  }

  /** Drops the powers below the given one, and divides by it. */
  public Polynomial overPower(int power) {
    return new Polynomial(
        Arrays.copyOfRange(
            coefficients, Math.min(power, coefficients.length), coefficients.length));
  }

  public Complex value(Complex z) {
    Complex sum = Complex.ZERO;
    for (int j = degree(); j >= 0; j--) {
      sum = sum.multiply(z).add(coefficients[j]);
    }
    return sum;
  }

  public Polynomial plus(Polynomial other) {
    Complex[] sum = new Complex[Math.max(degree(), other.degree()) + 1];
    for (int j = 0; j < sum.length; j++) {
      sum[j] = coefficient(j).add(other.coefficient(j));
    }
    return new Polynomial(sum);
  }

  public Polynomial negate() {
    return times(Scalars.real(-1));
  }

  public Polynomial times(Complex factor) {
    Complex[] product = new Complex[coefficients.length];
    for (int j = 0; j < product.length; j++) {
      product[j] = coefficients[j].multiply(factor);
    }
    return new Polynomial(product);
  }

  public Polynomial times(Polynomial other) {
    if (isZero() || other.isZero()) {
      return ZERO;
    }
    if (isOne() || other.isOne()) {
      return isOne() ? other : this;
    }
    Complex[] product = new Complex[degree() + other.degree() + 1];
    Arrays.fill(product, Complex.ZERO);
    for (int i = 0; i <= degree(); i++) {
      for (int j = 0; j <= other.degree(); j++) {
        product[i + j] = product[i + j].add(coefficients[i].multiply(other.coefficients[j]));
      }
    }
    return new Polynomial(product);
  }

  /** The largest binary exponent of a coefficient of p(2^twos z); minus infinity for 0. */
  double exponentAt(int twos) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int j = 0; j <= degree(); j++) {
      if (!Scalars.isZero(coefficients[j])) {
        largest = Math.max(largest, Math.getExponent(coefficients[j].abs()) + (double) j * twos);
      }
    }
    return largest;
  }

  /** Returns p(2^twos z) / 2^exponent, which rounds nothing unless it underflows. */
  Polynomial rescaled(int twos, int exponent) {
    Complex[] scaled = new Complex[coefficients.length];
    for (int j = 0; j < scaled.length; j++) {
      int shift = j * twos - exponent;
      scaled[j] =
          Complex.ofCartesian(
              Math.scalb(coefficients[j].getReal(), shift),
              Math.scalb(coefficients[j].getImaginary(), shift));
    }
    return new Polynomial(scaled);
  }

  /** Returns p(inner(z)). */
  public Polynomial compose(Polynomial inner) {
    Polynomial sum = ZERO;
    for (int j = degree(); j >= 0; j--) {
      sum = sum.times(inner).plus(ofComplex(coefficients[j]));
    }
    return sum;
  }
}
