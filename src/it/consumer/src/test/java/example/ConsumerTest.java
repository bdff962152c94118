package example;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.util.Collections;
import no.uib.cipr.matrix.Matrix;
import no.uib.cipr.matrix.sparse.FlexCompRowMatrix;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.core.Precision;
import org.cfmatrix.CFMatrixFunction;
import org.junit.jupiter.api.Test;
import org.netlib.blas.Dgemv;

class ConsumerTest {
  @Test
  void diffusesSineWaves() {
    int n = 400;
    Matrix a = new FlexCompRowMatrix(n, n);
    double[] v = new double[n];
    double[] exact = new double[n];
    for (int i = 0; i < n; i++) {
      a.set(i, i, -2);
      if (i > 0) {
        a.set(i, i - 1, 1);
        a.set(i - 1, i, 1);
      }
      for (int mode : new int[] {3, 50, 333}) {
        double angle = mode * Math.PI / (n + 1);
        v[i] += Math.sin((i + 1) * angle);
        exact[i] += Math.sin((i + 1) * angle) * Math.exp(2 * Math.cos(angle) - 2);
      }
    }
    assertArrayEquals(exact, CFMatrixFunction.apply(a, v, "exp"), 1e-9);
    assertArrayEquals(exact, CFMatrixFunction.apply(a, v, "exp", 20), 1e-9);
  }

  @Test
  void hasOneCopyOfEachPartOfCommonsNumbers() throws IOException {
    for (Class<?> type : new Class<?>[] {Complex.class, Precision.class}) {
      String name = type.getName().replace('.', '/') + ".class";
      assertEquals(1, Collections.list(type.getClassLoader().getResources(name)).size(), name);
    }
  }

  @Test
  void survivesAnIllegalArgumentToBlas() throws IOException {
    ClassLoader loader = getClass().getClassLoader();
    assertEquals(1, Collections.list(loader.getResources("org/netlib/err/Xerbla.class")).size());
    double[] x = {1};
    assertThrows(
        RuntimeException.class, () -> Dgemv.dgemv("N", -1, 1, 1, x, 0, 1, x, 0, 1, 0, x, 0, 1));
  }
}
