package org.cfmatrix.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.Random;
import org.cfmatrix.sweep.Scalar.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the references against known digits, identities, closed forms and each other. */
class ReferenceTest {
  private static void assertDigits(String expected, Quad actual) {
    BigDecimal truth = new BigDecimal(expected);
    BigDecimal error = new BigDecimal(actual.hi).add(new BigDecimal(actual.lo)).subtract(truth);
    assertEquals(0, error.doubleValue() / truth.doubleValue(), 1e-29, expected);
  }

  private static void assertClose(
      WideMatrix expected, WideMatrix actual, double tolerance, String what) {
    assertEquals(0, expected.minus(actual).norm() / expected.norm(), tolerance, what);
  }

  private static Reference reference(Oracle oracle, Scalar f, WideMatrix v) {
    Random random = new Random(1);
    Oracle.Action action = oracle.act(f, v);
    return new Reference(action.value(), action.noisyValue(random), action.sensitivity(random), 0);
  }

  private static WideMatrix matrix(int rows, double... entries) {
    return WideMatrix.vector(entries.length, i -> Wide.of(entries[i]))
        .reshape(entries.length / rows);
  }

  @Test
  void scalarsHaveTheKnownDigits() {
    assertDigits("2.718281828459045235360287471352662", Wide.ONE.exp().re);
    assertDigits("0.5403023058681397174009366074429766", Wide.I.exp().re);
    assertDigits("0.8414709848078965066525023216302990", Scalar.of(Family.SIN, 0).at(Wide.ONE).re);
    assertDigits("2.302585092994045684017991454684364", Wide.of(10).log().re);
    assertDigits("3.141592653589793238462643383279503", Wide.of(-1).log().im);
    assertDigits("1.414213562373095048801688724209698", Wide.of(2).power(0.5).re);
    assertDigits("0.7615941559557648881194582826047936", Wide.ONE.tanh().re);
    assertDigits("0.7182818284590452353602874713526625", Wide.ONE.phi(2).re);
    assertDigits("1.097264024732662556807606865143752", Wide.of(2).phi(2).re);
  }

  @Test
  void theExponentialOfAShiftIsItsSeries() {
    WideMatrix shift = WideMatrix.of(12, 12, (i, j) -> Wide.of(i == j + 1 ? 30 : 0));
    WideMatrix series =
        WideMatrix.of(
            12,
            12,
            (i, j) ->
                i < j ? Wide.ZERO : Wide.of(30).toThe(i - j).times(Wide.inverseFactorial(i - j)));
    assertClose(series, DenseFunctions.evaluate(Scalar.of(Family.EXP, 0), shift), 1e-29, "exp");
  }

  @Test
  void denseFunctionsSatisfyTheirIdentities() {
    Random random = new Random(2);
    WideMatrix a = WideMatrix.of(7, 7, (i, j) -> Wide.gaussian(random, true));
    WideMatrix identity = WideMatrix.identity(7);
    WideMatrix root = DenseFunctions.evaluate(Scalar.of(Family.POWER, 0.5), a);
    WideMatrix log = DenseFunctions.evaluate(Scalar.of(Family.LOG, 0), a);
    WideMatrix sign = DenseFunctions.evaluate(Scalar.of(Family.SIGN, 0), a);
    WideMatrix cos = DenseFunctions.evaluate(Scalar.of(Family.COS, 0), a);
    WideMatrix sin = DenseFunctions.evaluate(Scalar.of(Family.SIN, 0), a);
    assertClose(identity, a.times(a.inverse()), 1e-29, "inverse");
    assertClose(a, root.times(root), 1e-27, "sqrt");
    assertClose(a, DenseFunctions.evaluate(Scalar.of(Family.EXP, 0), log), 1e-27, "log");
    assertClose(identity, sign.times(sign), 1e-27, "sign");
    assertClose(identity, cos.times(cos).plus(sin.times(sin)), 1e-25, "cos and sin");
  }

  /** The two oracles have only their arithmetic in common. */
  @ParameterizedTest
  @EnumSource(Kind.class)
  void closedFormsAgreeWithDenseFunctions(Kind kind) {
    Dice dice = new Dice(kind.name().hashCode());
    for (Family family : Family.values()) {
      for (int variant = 0; variant < 3; variant++) {
        Grid grid = Grids.draw(kind, 12, variant == 1, variant == 2, dice);
        Wide scale = Wide.of(variant == 0 ? -0.75 : 0.75, variant == 1 ? 0.125 : 0);
        if (family.hasCut() && variant == 0) {
          scale = scale.negate();
        }
        Wide shift = Wide.of(0.3125);
        Entries a = grid.moved(scale, shift);
        Scalar f = Scalar.of(family, family == Family.PHI ? 1 + variant : 0.3 - variant * 0.8);
        WideMatrix v = WideMatrix.gaussian(a.size, dice, true);
        Oracle dense = new DenseOracle(grid.mass.rounded().inverse().times(a.rounded()));
        WideMatrix closedForm = grid.oracle(a, scale, shift).act(f, v).value();
        assertClose(dense.act(f, v).value(), closedForm, 1e-18, family + " of " + grid);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void theSquareOfALargeClosedFormIsTwoProducts(Kind kind) {
    Dice dice = new Dice(kind.name().hashCode());
    Grid grid = Grids.draw(kind, 2000, false, false, dice);
    Entries a = grid.moved(Wide.ONE, Wide.ONE);
    WideMatrix v = WideMatrix.gaussian(a.size, dice, false);
    WideMatrix square =
        grid.oracle(a, Wide.ONE, Wide.ONE).act(Scalar.of(Family.POWER, 2), v).value();
    assertClose(multiply(a, multiply(a, v)), square, 1e-18, grid.toString());
  }

  private static WideMatrix multiply(Entries a, WideMatrix x) {
    Wide[] y = Collections.nCopies(a.size, Wide.ZERO).toArray(new Wide[0]);
    a.forEach((i, j, value) -> y[i] = y[i].plus(value.times(x.get(j))));
    return WideMatrix.vector(a.size, i -> y[i]);
  }

  @Test
  void bothOraclesFindTheConditionOfADiagonalMatrix() {
    Axis axis = Axis.diagonal(new Wide[] {Wide.of(-1), Wide.of(-21)});
    Grid grid = Grid.of(Collections.singletonList(axis), 1, 0, 0, false, new Random(0));
    WideMatrix entries = grid.matrix.rounded();
    WideMatrix fastMode = WideMatrix.vector(2, i -> Wide.of(entries.get(i, i).re.hi < -1 ? 1 : 0));
    // |A| exp[-1, -21] + exp(-1), over exp(-21).
    double condition = 21 * Math.expm1(20) / 20 + Math.exp(20);
    for (Oracle oracle :
        new Oracle[] {new DenseOracle(entries), grid.oracle(grid.matrix, Wide.ONE, Wide.ZERO)}) {
      assertEquals(
          1, reference(oracle, Scalar.of(Family.EXP, 0), fastMode).condition / condition, 0.01);
    }
  }

  @Test
  void aReferenceKnowsWhenItCannotVouch() {
    Scalar exp = Scalar.of(Family.EXP, 0);
    WideMatrix fastMode = matrix(2, 1, -1);
    assertTrue(reference(new DenseOracle(matrix(2, -5, 5, 5, -5)), exp, fastMode).vouches());
    assertFalse(reference(new DenseOracle(matrix(2, -50, 50, 50, -50)), exp, fastMode).vouches());
    Oracle nilpotent = new DenseOracle(matrix(2, 0, 1, 0, 0));
    assertFalse(reference(nilpotent, Scalar.of(Family.POWER, 0.5), fastMode).vouches());
  }

  @Test
  void aClosedFormRefusesEntriesThatWouldBeRounded() {
    Grid grid = Grids.draw(Kind.MARKOV, 30, false, false, new Dice(0));
    Wide scale = Wide.of(0.1);
    assertThrows(
        IllegalArgumentException.class,
        () -> grid.oracle(grid.moved(scale, Wide.ZERO), scale, Wide.ZERO));
  }

  @Test
  void errorsAreRelativeAtEveryScale() {
    WideMatrix value = matrix(2, 3, 4);
    for (int scale : new int[] {-900, 0, 900}) {
      double[] real = {Math.scalb(3.0, scale), Math.scalb(4.0, scale)};
      double[] imaginary = {Math.scalb(5e-9, scale), 0};
      assertEquals(1e-9, new Reference(value, value, 1, scale).error(real, imaginary), 1e-20);
    }
    assertEquals(
        0, new Reference(value, value, 1, -2000).error(new double[2], new double[2]), 1e-200);
    assertTrue(new Reference(value, value, 1, 1023).overflows());
    assertFalse(new Reference(value, value, 1, 1000).overflows());
  }
}
