package org.cfmatrix.bridge;

import org.cfmatrix.CFMatrix;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.function.BulkSampler;
import org.cfmatrix.scalar.Coefficients;

/**
 * A function handle of the host as the function f. Each batch of points waits, as a {@link
 * Product}, until the host has served it.
 */
public final class HostFunction {
  private HostFunction() {}

  /** Returns the function, which works only within a job. */
  public static MatrixFunction create() {
    return MatrixFunction.vectorized(new BulkSampler(HostFunction::values));
  }

  /** Returns the job whose value is the CF-matrix of a fraction that is fitted to A. */
  public static Job fitted(MatrixSource a, MatrixFunction fn, Options options) {
    return new Job(listener -> CFMatrix.fitted(a.take(), fn, options));
  }

  private static Coefficients values(Coefficients points) {
    Coefficients found = new Coefficients(points.size());
    Job.askHostForValues(
        new Product(
            points.size(),
            false,
            points.re,
            points.isReal() ? null : points.im,
            found.re,
            found.im));
    return found;
  }
}
