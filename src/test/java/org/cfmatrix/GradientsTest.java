package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Counted;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Gradients of large forms, which the dense routes do not reach. */
class GradientsTest {
  /** Along A itself, the derivative of u' f(A) v is u' A f'(A) v. */
  @ParameterizedTest
  @CsvSource({"exp, -2, 1", "inv, 1, -1", "sqrt, 1, 0.5"})
  void theGradientCostsAFewProducts(String name, double sign, double slope) {
    Assembly grid = Assembly.rough(60).plusIdentity(0.01);
    SquareMatrix a = grid.matrix(sign);
    double[] u = Samples.realParts(Samples.random(a.size(), false, 1));
    Columns v = Samples.columns(Samples.random(a.size(), false, 2));
    MatrixFunction f = MatrixFunction.named(name);
    double product = Counted.work(() -> CFMatrixFunction.solve(a, v, f, Options.defaults()));
    Result g =
        Counted.within(
            20 * product,
            () -> CFMatrixFunction.prepare(a, f, Options.defaults()).gradient(Columns.of(u), v));
    assertTrue(g.converged(), g::message);

    double[] entries = grid.compressed(sign).re;
    double along = Kernels.dot(g.value().real(0), entries, 0, entries.length);
    double[] left =
        name.equals("exp") ? Arrays.stream(grid.times(u)).map(x -> sign * x).toArray() : u;
    double exact =
        slope
            * CFMatrixFunction.prepare(a, f, Options.defaults())
                .form(Columns.of(left), v)
                .asDouble();
    assertEquals(
        exact,
        along,
        1e-10
            * (Math.abs(exact)
                + Vec.wrap(entries, null).norm() * Vec.wrap(g.value().real(0), null).norm()));
  }
}
