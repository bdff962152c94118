package org.cfmatrix.fraction;

import static org.cfmatrix.testing.Dense.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;

class PolynomialTest {
  private static final Polynomial P = Polynomial.of(1, -2, 3);
  private static final Polynomial Q = Polynomial.ofComplex(Complex.I, Complex.ONE);

  @Test
  void degreeIgnoresLeadingZerosOfEitherSign() {
    assertEquals(1, Polynomial.of(1, 2, 0, -0.0).degree());
    assertEquals(-1, Polynomial.ZERO.degree());
    assertTrue(P.plus(P.negate()).isZero() && P.times(Polynomial.ZERO).isZero());
    assertEquals(Complex.ZERO, P.coefficient(9));
  }

  @Test
  void arithmeticAgreesWithValues() {
    Complex z = Complex.ofCartesian(2, 1);
    Complex p = Complex.ofCartesian(6, 10);
    Complex q = Complex.ofCartesian(2, 2);
    assertClose(p, P.value(z), 0);
    assertClose(p.add(q), P.plus(Q).value(z), 0);
    assertClose(p.multiply(q), P.times(Q).value(z), 0);
    assertClose(P.value(q), P.compose(Q).value(z), 0);
  }

  @Test
  void powersOfTheVariableComeOut() {
    Polynomial shifted = P.times(Polynomial.monomial(3));
    assertEquals(3, shifted.lowestPower());
    assertEquals("1 - 2 z + 3 z^2", FractionText.of(shifted.overPower(3)));
    assertEquals(3, shifted.largest());
    assertTrue(P.overPower(7).isZero());
    assertFalse(Polynomial.of(1, Double.NaN).isFinite());
  }
}
