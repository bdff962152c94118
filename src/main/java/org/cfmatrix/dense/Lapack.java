package org.cfmatrix.dense;

import com.github.fommil.netlib.BLAS;
import com.github.fommil.netlib.LAPACK;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.netlib.lapack.Dgeev;
import org.netlib.util.intW;

/**
 * The one door to LAPACK. MTJ's GMRES goes through it for a triangular solve, which has no static
 * state. The eigenvalue routines of the Java LAPACK have, so they run one at a time. They are real
 * only and cannot be interrupted, which is why this package has its own too.
 */
public final class Lapack {
  private static boolean loaded;

  private Lapack() {}

  /**
   * Loads netlib-java without its warnings about missing native code, and from one thread only:
   * concurrent first calls can leave it with a wrong machine epsilon.
   */
  public static synchronized void load() {
    if (!loaded) {
      quietly(BLAS.class, BLAS::getInstance);
      quietly(LAPACK.class, LAPACK::getInstance);
      loaded = true;
    }
  }

  /** For a real matrix with finite entries; null if the QR algorithm fails. */
  static synchronized @Nullable List<Complex> eigenvalues(DenseMatrix a) {
    load();
    int n = a.size();
    double[] entries = new double[n * n];
    for (int j = 0; j < n; j++) {
      System.arraycopy(a.column(j).re(), 0, entries, j * n, n);
    }
    double[] re = new double[n];
    double[] im = new double[n];
    double[] work = new double[64 * n];
    intW info = new intW(0);
    Dgeev.dgeev(
        "N",
        "N",
        n,
        entries,
        0,
        n,
        re,
        0,
        im,
        0,
        work,
        0,
        1,
        work,
        0,
        1,
        work,
        0,
        work.length,
        info);
    List<Complex> values = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      values.add(Complex.ofCartesian(re[i], im[i]));
    }
    return info.val == 0 ? values : null;
  }

  private static void quietly(Class<?> library, Runnable load) {
    Logger logger = Logger.getLogger(library.getName());
    Level level = logger.getLevel();
    logger.setLevel(Level.OFF);
    try {
      load.run();
    } finally {
      logger.setLevel(level);
    }
  }
}
