package org.cfmatrix.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.TridiagonalEigen;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Exponential;
import org.cfmatrix.route.polynomial.ChebyshevSeries;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Gershgorin;
import org.cfmatrix.sparse.RowRuns;
import org.cfmatrix.sparse.SlicedRows;

/** The benchmark's floor for large matrices: the library's kernels, with no check or bound. */
public final class BareSparse {
  private static final double TOLERANCE = 1e-10;
  private static final int CHUNK = 1024;
  private static final Threads THREADS = new Threads(0);

  private final Complex time;
  private final List<Vec> basis = new ArrayList<>();
  private final double[] alpha = new double[100];
  private final double[] beta = new double[100];
  private final double norm;
  private double[] result;

  /** Starts Lanczos steps for exp(tA)v, whose products the host takes on its own thread. */
  public BareSparse(double[] re, double[] im, double[] t) {
    time = Complex.ofCartesian(t[0], t[1]);
    basis.add(Vec.wrap(re, im));
    norm = basis.get(0).norm();
    basis.get(0).scale(1 / norm);
  }

  /** Takes A times the latest vector, and returns the next; null once there is a result. */
  public double[] step(double[] re, double[] im) {
    int j = basis.size() - 1;
    Vec w = Vec.wrap(re, im);
    w.add(j == 0 ? 0 : -beta[j - 1], 0, basis.get(Math.max(0, j - 1)));
    alpha[j] = basis.get(j).dotRe(w, 0, re.length);
    w.add(-alpha[j], 0, basis.get(j));
    beta[j] = Math.sqrt(w.dotRe(w, 0, re.length));
    w.scale(1 / beta[j]);
    TridiagonalEigen eigen = new TridiagonalEigen(alpha, beta, j + 1);
    Vec c = Vec.zeros(j + 1, true);
    for (int i = 0; i <= j; i++) {
      Complex value = time.multiply(eigen.values[i]).exp().multiply(eigen.firstRow[i]);
      c.re()[i] = value.getReal();
      c.part(1)[i] = value.getImaginary();
    }
    eigen.multiply(Arrays.asList(c.re(), c.part(1)));
    if (c.modulus(j) > TOLERANCE) {
      basis.add(w);
      return stacked(w);
    }
    w.clear();
    for (int i = 0; i <= j; i++) {
      w.add(norm * c.re()[i], norm * c.part(1)[i], basis.get(i));
    }
    result = stacked(w);
    return null;
  }

  public double[] result() {
    return result;
  }

  /** phi_k(tA)v by Chebyshev's series, for the output of find on a real A with a real spectrum. */
  public static double[] series(
      double[] i,
      double[] j,
      double[] x,
      double[] re,
      double[] im,
      double[] t,
      int k,
      boolean symmetric) {
    int n = re.length;
    Compressed columns = new Compressed(n, new int[n + 1], new int[x.length], x, null);
    for (int at = 0; at < x.length; at++) {
      columns.indices[at] = (int) i[at] - 1;
      columns.starts[(int) j[at]] = at + 1;
    }
    RowRuns rows = new RowRuns(symmetric ? columns : columns.transpose());
    SlicedRows sliced =
        rows.cost() < 0.85 * x.length ? null : new SlicedRows(rows.a, null, null, THREADS);
    Box discs = new Gershgorin(rows).discs();
    ScalarFunction f = ChangedVariable.scaled(Exponential.phi(k), Complex.ofCartesian(t[0], t[1]));
    ChebyshevSeries series =
        new ChebyshevSeries(f, discs, ChebyshevSeries.points(f, discs, TOLERANCE), 0);
    Vec[] terms = {Vec.wrap(re, im), Vec.zeros(n, im != null), Vec.zeros(n, im != null)};
    Vec y = terms[0].zerosLike();
    double gain = Math.exp(series.logScale);
    y.add(gain * series.weights.re[0], gain * series.weights.im[0], terms[0]);
    for (int term = 1, count = series.termsFor(TOLERANCE / 4); term < count; term++) {
      Vec next = terms[term % 3];
      Vec now = terms[(term + 2) % 3];
      Vec before = terms[(term + 1) % 3];
      double scale = (term == 1 ? 2 : 4) / (discs.right - discs.left);
      double shift = -scale * (discs.right + discs.left) / 2;
      THREADS.forEach(
          n,
          CHUNK,
          (from, to) -> {
            if (sliced == null) {
              rows.multiply(now, next, from, to);
            } else {
              sliced.multiply(now, now, next, from, to);
            }
            for (int p = 0; p < next.partCount(); p++) {
              Kernels.recur(scale, next.part(p), shift, now.part(p), -1, before.part(p), from, to);
            }
          });
      y.add(gain * series.weights.re[term], gain * series.weights.im[term], next);
    }
    return stacked(y);
  }

  private static double[] stacked(Vec y) {
    double[] entries = Arrays.copyOf(y.re(), y.partCount() * y.size());
    if (y.isComplex()) {
      System.arraycopy(y.part(1), 0, entries, y.size(), y.size());
    }
    return entries;
  }
}
