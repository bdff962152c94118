package org.cfmatrix;

import static org.cfmatrix.testing.Dense.assertClose;
import static org.cfmatrix.testing.Dense.real;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Polynomial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartialFractionsTest {
  private static PartialFractions of(Polynomial p, Polynomial q) {
    return CFMatrix.of(Fraction.ofRatio(p.coefficients(), q.coefficients())).partialFractions();
  }

  /** The function 3 + 2 z^2 + 7 / (z - 4) + the sum over j of j / (z - pole)^j. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void findsMultiplePolesAndThePolynomialPart(int multiplicity) {
    for (Complex pole : new Complex[] {Complex.ZERO, real(-0.3), Complex.ofCartesian(1, 2)}) {
      Polynomial q = Polynomial.of(-4, 1);
      Polynomial p = Polynomial.of(3, 0, 2).times(q).plus(Polynomial.of(7));
      Polynomial factor = Polynomial.ofComplex(pole.negate(), Complex.ONE);
      for (int j = 1; j <= multiplicity; j++) {
        p = p.times(factor).plus(Polynomial.of(-4 * j, j));
        q = q.times(factor);
      }
      PartialFractions expansion = of(p, q);
      assertEquals(2, expansion.poles().length, "pole " + pole);
      assertEquals(0, expansion.poles()[0].subtract(pole).abs(), 1e-10);
      assertEquals(multiplicity, expansion.residues(0).length);
      for (int j = 1; j <= multiplicity; j++) {
        assertClose(real(j), expansion.residues(0)[j - 1], 1e-8);
      }
      assertClose(real(7), expansion.residues(1)[0], 1e-9);
      assertEquals(3, expansion.polynomial().length);
      assertClose(real(3), expansion.polynomial()[0], 1e-9);
      assertClose(real(2), expansion.polynomial()[2], 1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e6})
  void doesNotDependOnTheUnitOfZ(double unit) {
    Polynomial pair = Polynomial.of(-1, 1 / unit).times(Polynomial.of(2, 1 / unit));
    PartialFractions expansion = of(Polynomial.ONE, pair.times(pair).times(pair));
    assertEquals(2, expansion.poles().length);
    assertClose(real(unit), expansion.poles()[1], 1e-11);
    assertClose(real(Math.pow(unit / 3, 3)), expansion.residues(1)[2], 1e-10);
  }

  @Test
  void keepsClosePolesApart() {
    PartialFractions expansion =
        of(Polynomial.ONE, Polynomial.of(-1, 1).times(Polynomial.of(-1.001, 1)));
    assertClose(real(-1000), expansion.residues(0)[0], 1e-8);
    assertClose(real(1000), expansion.residues(1)[0], 1e-8);
    assertEquals(0, expansion.polynomial().length);
    assertTrue(expansion.condition(real(0)) >= 1999);
  }

  @Test
  void keepsSmallTermsOfPolynomials() {
    double[] series = FractionTest.expSeries(21);
    PartialFractions expansion = of(Polynomial.of(series), Polynomial.ONE);
    assertEquals(0, expansion.poles().length);
    assertClose(
        Polynomial.of(series).value(real(9)),
        Polynomial.ofComplex(expansion.polynomial()).value(real(9)),
        1e-12);
  }

  @Test
  void invsqrtHasItsClosedForm() {
    int n = 20;
    PartialFractions expansion =
        CFMatrix.pade(MatrixFunction.named("invsqrt"), n).partialFractions();
    assertEquals(n, expansion.poles().length);
    for (int i = 0; i < n; i++) {
      double tangent = Math.tan((n - i - 0.5) * Math.PI / (2 * n + 1));
      assertClose(real(-tangent * tangent), expansion.poles()[i], 1e-11);
      assertClose(real(2 * (1 + tangent * tangent) / (2 * n + 1)), expansion.residues(i)[0], 1e-11);
      assertEquals(0, expansion.poles()[i].getImaginary());
    }
    assertClose(real(1.0 / (2 * n + 1)), expansion.polynomial()[0], 1e-11);
    assertTrue(expansion.condition(real(0.5), real(8)) < 100);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 12, 16, 20})
  void conditionTellsTheDigitsThatExpLoses(int n) {
    PartialFractions expansion = CFMatrix.pade(MatrixFunction.named("exp"), n).partialFractions();
    assertEquals(n, expansion.poles().length);
    Complex[] points = {real(-1), real(-0.7), real(-0.4), real(-0.1), real(0)};
    double error = 0;
    for (Complex z : points) {
      Complex sum = Polynomial.ofComplex(expansion.polynomial()).value(z);
      for (int i = 0; i < n; i++) {
        sum = sum.add(expansion.residues(i)[0].divide(z.subtract(expansion.poles()[i])));
      }
      error = Math.max(error, sum.subtract(z.exp()).abs());
    }
    double predicted = Math.ulp(1.0) * expansion.condition(points);
    assertTrue(error < 3 * predicted && error > predicted / 30, error + " against " + predicted);
    assertTrue(expansion.condition(points) > Math.pow(10, n / 2.0));
  }
}
