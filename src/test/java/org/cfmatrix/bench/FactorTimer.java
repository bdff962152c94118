package org.cfmatrix.bench;

import java.io.IOException;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.factor.Factorization;
import org.cfmatrix.factor.Ordering;
import org.cfmatrix.factor.Pivoting;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.sparse.Compressed;

/**
 * Times the Cholesky factorisation of I - A for a negative semidefinite A. Prints the unknowns, the
 * factor's entries and multiply-adds, and the seconds of the ordering, the factors and a solve.
 */
public final class FactorTimer {
  private static final int RUNS = 3;

  private FactorTimer() {}

  public static void main(String[] args) throws IOException {
    Compressed a = new Workload(Paths.get(args[0])).transposed();
    Compressed shifted = Compressed.identity(a.size).plus(a.times(Complex.ONE.negate()));
    Vec x = Vec.random(a.size, false, 1);
    double[] best = new double[3];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    Ordering ordering = null;
    try (Threads threads = new Threads(0)) {
      for (int run = 0; run < RUNS; run++) {
        long start = System.nanoTime();
        ordering = new Ordering(shifted, true, threads);
        start = lap(start, best, 0);
        Factorization factors = Factorization.of(shifted, ordering, Pivoting.definite(1), threads);
        start = lap(start, best, 1);
        for (int solve = 0; solve < RUNS; solve++) {
          factors.solve(x, x, threads);
          start = lap(start, best, 2);
        }
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%d %.1e %.1e %.3g %.3g %.3g%n",
        a.size,
        ordering.fill,
        ordering.operations,
        best[0],
        best[1],
        best[2]);
  }

  private static long lap(long start, double[] best, int phase) {
    long now = System.nanoTime();
    best[phase] = Math.min(best[phase], (now - start) / 1e9);
    return now;
  }
}
