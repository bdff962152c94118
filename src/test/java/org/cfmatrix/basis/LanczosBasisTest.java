package org.cfmatrix.basis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Collections;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.sparse.Compressed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LanczosBasisTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 9, 22, 23})
  void recomputedVectorsAreTheSameBitForBit(int capacity) {
    assertArrayEquals(combination(500, false, 100), combination(500, false, capacity));
  }

  @ParameterizedTest
  @CsvSource({"false, 10", "false, 21", "false, 100", "true, 6", "true, 100"})
  void archivedVectorsAreTheSameBitForBit(boolean complex, int capacity) {
    assertArrayEquals(combination(400_000, complex, 2), combination(400_000, complex, capacity));
  }

  @Test
  void recomputedVectorsDoNotCountForDecisions() {
    Work roomy = newWork();
    Work tight = newWork();
    combination(500, false, 100, roomy);
    combination(500, false, 3, tight);
    assertArrayEquals(new long[] {23, 43}, new long[] {roomy.products(), tight.products()});
    assertEquals(roomy.spent(), tight.spent());
  }

  /** With these coefficients the polynomials are Chebyshev's of the second kind. */
  @Test
  void sumsOverThePolynomialsMatchTheirClosedForm() {
    int steps = 40;
    Recurrence recurrence = new Recurrence();
    for (int j = 0; j < steps; j++) {
      recurrence.appendSymmetric(3, 0.5);
    }
    Coefficients weights =
        new Coefficients(Vec.random(steps, false, 1).re(), Vec.random(steps, false, 2).re());
    double[] angles = {0.1, 1, 2.5};
    LanczosSums sums =
        recurrence.sumsAt(Arrays.stream(angles).map(x -> 3 + Math.cos(x)).toArray(), weights);
    for (int i = 0; i < angles.length; i++) {
      Coefficients p = new Coefficients(steps + 1);
      double angle = angles[i];
      Arrays.setAll(p.re, j -> Math.sin((j + 1) * angle) / Math.sin(angle));
      assertEquals(0, weights.dot(p).subtract(sums.combination.get(i)).abs(), 1e-10);
      assertEquals(p.norm(), Math.sqrt(sums.squares[i]), 1e-10);
      assertEquals(p.re[steps], sums.last[i], 1e-10);
    }
  }

  private static Work newWork() {
    return new Work(new Threads(1), 0, (method, iterations, residual) -> {});
  }

  private static double[] combination(int size, boolean complex, int capacity) {
    return combination(size, complex, capacity, newWork());
  }

  private static double[] combination(int size, boolean complex, int capacity, Work work) {
    Compressed identity = Compressed.identity(size);
    double[] diagonal = Vec.random(size, false, 1).re();
    SparseMatrix a =
        SparseMatrix.ofRows(
            new Compressed(size, identity.starts, identity.indices, diagonal, null));
    LanczosBasis basis = new LanczosBasis(a, Vec.random(size, complex, 2), false, capacity, work);
    while (basis.size() < 23) {
      basis.step();
    }
    Coefficients weights = new Coefficients(Vec.random(23, false, 3).re(), new double[23]);
    Vec y = Vec.zeros(size, complex);
    basis.combine(Collections.singletonList(weights), Collections.singletonList(y));
    return y.part(y.partCount() - 1);
  }
}
