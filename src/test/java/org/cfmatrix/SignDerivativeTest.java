package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.cfmatrix.testing.Assembly;
import org.junit.jupiter.api.Test;

/** A direction that moves only the eigenvalues leaves the sign as it is. */
class SignDerivativeTest {
  @Test
  void aShiftOrAScalingHasTheDerivativeZero() {
    Assembly a = Assembly.laplacian(12).plusIdentity(-2.25);
    PreparedFunction sign =
        CFMatrixFunction.prepare(a.matrix(), MatrixFunction.named("sign"), Options.defaults());
    Columns v = Columns.of(new Random(1).doubles(144).toArray());
    for (Assembly d : new Assembly[] {a, new Assembly(144).plusIdentity(1)}) {
      Result slope = sign.frechet(d.matrix(-3), v);
      assertTrue(slope.converged(), slope.message());
      assertArrayEquals(new double[144], slope.value().real(0), 0);
    }
  }
}
