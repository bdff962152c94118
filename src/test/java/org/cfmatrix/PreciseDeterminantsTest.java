package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.cfmatrix.testing.Assembly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Determinants to which the rounding of a factorisation in doubles leaves too few digits. */
class PreciseDeterminantsTest {
  private static void assertLogarithm(double re, double im, Assembly a) {
    Result result = Diagonals.logDeterminant(a.matrix(), Options.defaults());
    assertTrue(result.converged(), result.message());
    double allowed = (result.errorEstimate() + 1e-15) * Math.max(1, Math.hypot(re, im));
    assertEquals(re, result.value().real(0)[0], allowed);
    assertEquals(im, result.value().imaginary(0)[0], allowed);
  }

  /** The entries beside the diagonal have the product 1, so the determinant is size + 1. */
  private static Assembly chain(int size, double re, double im) {
    Assembly a = new Assembly(size).plusIdentity(2);
    for (int i = 1; i < size; i++) {
      a.add(i, i - 1, re, im);
      a.add(i - 1, i, re / (re * re + im * im), -im / (re * re + im * im));
    }
    return a;
  }

  @ParameterizedTest
  @CsvSource({"100000, -1, 0", "20000, -2, 0", "20000, 1, 1"})
  void aLongChain(int size, double re, double im) {
    assertLogarithm(Math.log(size + 1), 0, chain(size, re, im));
  }

  @Test
  void aBeam() {
    assertLogarithm(2 * Math.log(3001), 0, chain(3000, -1, 0).squared());
  }

  /** Shuffled rows leave few entries on the diagonal, so most pivots are moved or delayed. */
  @Test
  void aBeamWithItsRowsExchanged() {
    int size = 1500;
    int[] place = new int[size];
    Random random = new Random(3);
    int exchanges = 0;
    for (int i = 0; i < size; i++) {
      int j = Math.max(0, i - random.nextInt(9));
      place[i] = place[j];
      place[j] = i;
      exchanges += j == i ? 0 : 1;
    }
    Assembly a = new Assembly(size);
    double[] stencil = {1, -4, 6, -4, 1};
    for (int i = 0; i < size; i++) {
      for (int j = Math.max(0, i - 2); j < Math.min(size, i + 3); j++) {
        boolean corner = i == j && (i == 0 || i == size - 1);
        a.add(place[i], j, corner ? 5 : stencil[j - i + 2], 0);
      }
    }
    assertLogarithm(2 * Math.log(size + 1), exchanges % 2 * Math.PI, a);
  }
}
