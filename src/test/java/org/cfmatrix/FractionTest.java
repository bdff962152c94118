package org.cfmatrix;

import static org.cfmatrix.testing.Dense.assertClose;
import static org.cfmatrix.testing.Dense.real;
import static org.cfmatrix.testing.Failures.assertFails;
import static org.cfmatrix.testing.Failures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.fraction.Polynomial;
import org.cfmatrix.testing.Dense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FractionTest {
  private static final Complex Z = Complex.ofCartesian(0.4, 0.3);

  /** The first Taylor coefficients of exp. */
  static double[] expSeries(int length) {
    double[] series = new double[length];
    series[0] = 1;
    for (int j = 1; j < length; j++) {
      series[j] = series[j - 1] / j;
    }
    return series;
  }

  /** The numerator of the (k, l) approximant of exp(sign z), in closed form. */
  private static double[] expNumerator(int k, int l, int sign) {
    double[] p = new double[k + 1];
    p[0] = 1;
    for (int j = 1; j <= k; j++) {
      p[j] = sign * p[j - 1] * (k - j + 1) / ((k + l - j + 1.0) * j);
    }
    return p;
  }

  private static Complex ratio(double[] p, double[] q, Complex z) {
    return Polynomial.of(p).value(z).divide(Polynomial.of(q).value(z));
  }

  @ParameterizedTest
  @CsvSource({"0,0", "3,0", "0,3", "1,1", "2,1", "1,2", "5,2", "2,5", "4,4"})
  void padeIsTheClosedFormOnAndOffTheDiagonal(int k, int l) {
    Fraction g = Fraction.pade(expSeries(12), k, l);
    Complex z = Complex.ofCartesian(-2, 1);
    for (int j = 0; j <= Math.min(k, l); j++) {
      Complex expected = ratio(expNumerator(k - j, l - j, 1), expNumerator(l - j, k - j, -1), z);
      assertClose(expected, g.approximant(g.length() - j).value(z), 1e-12);
    }
  }

  @Test
  void padeKeepsCoefficientsThatDoublePrecisionLoses() {
    // The Catalan numbers are exact, and their Hankel matrix has a condition number beyond 1e18.
    double[] catalan = new double[29];
    long number = 1;
    for (int j = 0; j < catalan.length; j++) {
      catalan[j] = (double) number;
      number = number * (4 * j + 2) / (j + 2);
    }
    Fraction g = Fraction.pade(catalan, 14, 14);
    assertEquals(14, g.length());
    for (int i = 2; i <= 14; i++) {
      assertClose(real(-2), g.denominators()[i][1], 0);
      assertClose(real(-1), g.numerators()[i - 1][2], 0);
    }
    assertEquals(1, CFMatrix.of(g).degree());
  }

  @ParameterizedTest
  @CsvSource({"16", "20", "40"})
  void padeOfLongRoundedSeriesStaysAccurate(int n) {
    Fraction g = Fraction.pade(expSeries(2 * n + 1), n, n);
    assertClose(real(Math.exp(-2)), g.value(real(-2)), 1e-15);
    // In rational arithmetic, the approximants of these doubles miss by 8.6e-14.
    assertEquals(Math.exp(-10), g.value(real(-10)).getReal(), 2e-13);
  }

  @Test
  void padeTakesComplexSeriesAndGaps() {
    Complex[] series = new Complex[13];
    Arrays.setAll(series, j -> Complex.I.pow(j).multiply(expSeries(13)[j]));
    assertClose(Z.multiplyImaginary(1).exp(), Fraction.pade(series, 6, 6).value(Z), 1e-14);
    double[] cos = {1, 0, -0.5, 0, 1.0 / 24};
    Complex expected = ratio(new double[] {12, 0, -5}, new double[] {12, 0, 1}, Z);
    assertClose(expected, Fraction.pade(cos, 2, 2).value(Z), 1e-15);
    double[] tan = {0, 1, 0, 1.0 / 3, 0, 2.0 / 15};
    expected = ratio(new double[] {0, 15, 0, -1}, new double[] {15, 0, -6}, Z);
    assertClose(expected, Fraction.pade(tan, 3, 2).value(Z), 1e-15);
    assertClose(Complex.ZERO, Fraction.pade(new double[5], 1, 3).value(Z), 0);
  }

  @Test
  void padeOfRationalSeriesEndsInSpiteOfRounding() {
    double[] series = new double[21];
    Arrays.setAll(series, j -> Math.pow(1.0 / 3, j) + 0.1 * Math.pow(-0.7, j));
    Fraction g = Fraction.pade(series, 10, 10);
    assertEquals(2, g.length());
    assertClose(real(1 / (1 - 10.0 / 3) + 0.1 / 8), g.value(real(10)), 1e-13);
  }

  @Test
  void padeReportsBreakdowns() {
    assertRefused("such as (2, 2)", () -> Fraction.pade(new double[] {1, 0, -0.5}, 1, 1));
    assertRefused("up to z^1", () -> Fraction.pade(new double[] {0, 1, 0}, 0, 2));
    double[] nearGap = {1, 1e-9, -0.5, 0.3, 1.0 / 24};
    assertRefused("nearly breaks down", () -> Fraction.pade(nearGap, 2, 2));
  }

  @Test
  void euclidGivesUnitNumeratorsAndDropsCommonFactors() {
    Polynomial common = Polynomial.of(0.3, 0.7, 1.1);
    Fraction g =
        Fraction.ofRatio(
            Polynomial.of(1, 2, 0, 1).times(common).coefficients(),
            Polynomial.of(1, 0, 1).times(common).coefficients());
    assertEquals(2, g.length());
    Complex[] expected = {Z, Z.subtract(1), Z.add(1).divide(2)};
    for (int i = 0; i <= 2; i++) {
      assertClose(expected[i], Polynomial.ofComplex(g.denominators()[i]).value(Z), 1e-14);
    }
    assertClose(Complex.ONE, Polynomial.ofComplex(g.numerators()[1]).value(Z), 0);
  }

  @Test
  void euclidMatchesRandomRatios() {
    Random random = new Random(7);
    for (int trial = 0; trial < 60; trial++) {
      Complex[] p = new Complex[1 + random.nextInt(9)];
      Complex[] q = new Complex[1 + random.nextInt(9)];
      boolean complex = trial % 2 == 0;
      Arrays.setAll(p, j -> Dense.number(complex, random));
      Arrays.setAll(q, j -> Dense.number(complex, random));
      Complex expected = Polynomial.ofComplex(p).value(Z).divide(Polynomial.ofComplex(q).value(Z));
      assertClose(expected, Fraction.ofRatio(p, q).value(Z), 1e-11);
    }
  }

  @Test
  void euclidAvoidsLevelsThatCancel() {
    double[] p = {1, 1};
    double[] q = {1, 1e-12};
    assertClose(ratio(p, q, Z), Fraction.ofRatio(p, q).value(Z), 1e-14);
    Fraction exp = Fraction.ofRatio(expNumerator(14, 14, 1), expNumerator(14, 14, -1));
    assertClose(Z.exp(), exp.value(Z), 1e-13);
    assertClose(Complex.ZERO, Fraction.ofRatio(new double[0], q).value(Z), 0);
    double[] top = {1, 3, 1};
    double[] smallAtBothEnds = {1e-12, 1, 1e-12};
    assertClose(
        ratio(top, smallAtBothEnds, Z), Fraction.ofRatio(top, smallAtBothEnds).value(Z), 1e-14);
  }

  @Test
  void quadraticNumeratorsLeaveTheMatrixLinear() {
    Fraction tanh =
        Fraction.of(
            new double[][] {{0}, {1}, {3}, {5}, {7}, {9}, {11}, {13}},
            new double[][] {
              {0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}
            });
    assertClose(Z.tanh(), tanh.value(Z), 1e-13);
    assertEquals(1, CFMatrix.of(tanh).degree());
  }

  @Test
  void showsTheEndsOfLongFractions() {
    String text = Fraction.pade(expSeries(31), 15, 15).toString().replaceAll("\\s+", " ");
    assertTrue(text.startsWith("b0 + c1/(b1 + ... + c15/b15), where b0 = 1 c1 = z b1 = 1 - 0.5 z"));
    assertTrue(text.contains("c2 = 0.0833333 z^2") && text.contains("... c15 ="), text);
    Complex[][] b = {{real(100), Complex.ofCartesian(0, -2.5), real(1e-20)}};
    assertEquals(
        "b0, where\n  b0 = 100 + (0-2.5i) z + 1e-20 z^2",
        Fraction.of(b, new Complex[0][]).toString());
  }

  @Test
  void keepsNoArrayOfTheCallers() {
    Complex[][] b = {{Complex.ONE}};
    Fraction g = Fraction.of(b, new Complex[0][]);
    b[0][0] = Complex.I;
    g.denominators()[0][0] = Complex.I;
    assertClose(Complex.ONE, g.value(Z), 0);
  }

  @Test
  @SuppressWarnings("NullAway")
  void refusesBadInput() {
    double[][] one = {{1}};
    Fraction g = Fraction.of(new double[][] {{1}, {1}, {0}}, new double[][] {{1}, {1}});
    assertRefused("one term more", () -> Fraction.of(one, one));
    assertRefused("c is null", () -> Fraction.of(one, null));
    assertRefused(
        "z^1 in b0 is NaN", () -> Fraction.of(new double[][] {{1, Double.NaN}, {1}}, one));
    assertRefused("needs 4 Taylor", () -> Fraction.pade(new double[3], 1, 2));
    assertRefused("degree k is -1", () -> Fraction.pade(new double[3], -1, 2));
    assertRefused("q is zero", () -> Fraction.ofRatio(one[0], new double[2]));
    assertRefused("n is 3", () -> g.approximant(3));
    assertRefused("each of the 2 levels", () -> g.equivalent(Complex.ONE));
    assertRefused("d(2) is 0", () -> g.equivalent(Complex.ONE, Complex.ZERO));
    assertRefused("b2 is zero", g::contracted);
    assertRefused("z is NaN", () -> g.value(real(Double.NaN)));
    assertFails(Kind.OVERFLOW, () -> g.equivalent(real(1e200), real(1e200)));
  }
}
