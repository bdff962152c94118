package org.cfmatrix.bridge;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.PreparedFunction;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.runtime.Interruption;

/**
 * Small problems with default options, in one call from the host: a dozen calls would take longer
 * than the solver. The matrix comes as the output of {@code find}.
 *
 * <p>Each method returns the result as a {@code double[]} if it is converged and soon there, with
 * any imaginary parts below the real ones. Otherwise it returns the {@link Job}, which the host
 * finishes in the usual way.
 */
public final class SmallCalls {
  /**
   * A call first runs on the host's own thread for so long; waking a worker takes a millisecond.
   */
  private static final long BRIEF_NANOSECONDS = 30_000_000;

  private SmallCalls() {}

  /** Computes exp(tA)b. */
  public static Object expmv(double[] i, double[] j, double[] x, double[] b, double t) {
    Complex[] times = {Complex.ofCartesian(t, 0)};
    return run(
        listener ->
            new HostResult(
                CFMatrixFunction.expmv(
                    matrix(b.length, i, j, x), column(b), times, Options.defaults())));
  }

  /** Computes f(A)v. */
  public static Object funmv(double[] i, double[] j, double[] x, double[] v, MatrixFunction fn) {
    return run(
        listener ->
            new HostResult(
                CFMatrixFunction.solve(
                    matrix(v.length, i, j, x), column(v), fn, Options.defaults())));
  }

  /** Multiplies by a prepared function of a matrix whose entries Java holds. */
  public static Object multiply(PreparedFunction f, double[] re, double[] im) {
    // Zeros stand for a real vector, which spares the host a test.
    boolean real = Kernels.largest(im, 0, im.length) == 0;
    Columns v = Columns.adopt(new double[][] {re}, real ? null : new double[][] {im});
    return run(listener -> new HostResult(f.solve(v, listener)));
  }

  /** The tolerance of a call that sets none. */
  public static double defaultTolerance() {
    return new Settings().tolerance;
  }

  private static Object run(Job.Task task) {
    Object outcome;
    try {
      outcome =
          Interruption.briefly(BRIEF_NANOSECONDS, () -> task.run((method, count, error) -> {}));
    } catch (RuntimeException | OutOfMemoryError e) {
      throw Workers.forHost(e);
    }
    if (outcome == null) {
      return new Job(task);
    }
    HostResult result = (HostResult) outcome;
    return result.converged() ? stacked(result.details().value()) : new Job(listener -> result);
  }

  private static double[] stacked(Columns y) {
    double[] parts = new double[y.isReal() ? y.rows() : 2 * y.rows()];
    y.copyReal(0, parts, 0);
    if (!y.isReal()) {
      y.copyImaginary(0, parts, y.rows());
    }
    return parts;
  }

  private static SquareMatrix matrix(int size, double[] i, double[] j, double[] x) {
    CompressedColumns columns = new CompressedColumns(size, x.length, false);
    columns.append(0, i, j, x, null);
    return columns.toMatrix();
  }

  private static Columns column(double[] v) {
    return Columns.adopt(new double[][] {v}, null);
  }
}
